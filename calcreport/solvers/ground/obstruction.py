"""An estimate of how far close ducts or cables obstruct each other's heat.

The standard's method of images takes every other body to conduct like the ground. A plastic duct with
air in it conducts less well, and reflects a part of its neighbours' heat. This estimate only decides
whether to warn and to work the case by finite elements. No result depends on it.
"""

import math

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.interiors import Interior, has_covering_factor, interior_of
from calcreport.solvers.site import Site


def is_possible(site: Site) -> bool:
    return len(site.cables) > 1 and any(map(_may_obstruct, site.circuits))


def _may_obstruct(circuit: Circuit) -> bool:
    """Not if a metal sheath carries the heat round, or the formulas for touching allow for it."""
    if circuit.layout.duct:
        return True
    is_a_touching_row = circuit.is_touching and circuit.layout.formation == "flat"
    if is_a_touching_row or has_covering_factor(circuit):
        return False
    return not circuit.model.is_sheathed(circuit.sheet.trial(), "flat")


def overrating(site: Site, responses: Array, resistivity: float) -> float:
    """The share by which a rating from these `responses` may be too high, in ground of a resistivity.

    It is the worst for any cable, with equal losses in all the cables or in its own circuit alone.
    """
    interiors = {each: interior_of(each, each.diameter) for each in site.circuits if each.diameter}
    axes = np.array([complex(*body.axis) for body in site.cables])
    added = np.zeros((len(axes), len(axes)))
    for circuit, interior in interiors.items():
        strength = _reflected_share(interior, resistivity) * resistivity / math.tau
        for centre in np.unique(axes[site.places[circuit]]):
            added += strength * _reflection(axes - centre, circuit.diameter / 2)
    shares = [0.0]
    for circuit, interior in interiors.items():
        own, inside = site.places[circuit], interior.counted * circuit.layout.in_duct
        for heated in () if circuit.layout.T4 else (own, range(len(axes))):
            block = np.ix_(own, heated)
            shares += list(added[block].sum(axis=1) / (responses[block].sum(axis=1) + inside))
    return max(shares) / 2  # a rating varies as the square root of a thermal resistance


def _reflected_share(interior: Interior, resistivity: float) -> float:
    """From 1 for an insulator, through 0 for a body like the ground, to −1 for a metal."""
    equivalent, radius = (
        0.0,
        interior.core_radius,
    )  # the uniform cylinder that acts like these rings
    for ring in reversed(interior.rings):
        share = _contrast(equivalent, ring.resistivity) * (radius / ring.radius) ** 2
        equivalent, radius = ring.resistivity * (1 + share) / (1 - share), ring.radius
    return _contrast(equivalent, resistivity)


def _contrast(inner: float, outer: float) -> float:
    return (inner - outer) / (inner + outer)


def _reflection(offsets: Array, radius: float) -> Array:
    """The image in a circle, between each two points. Points inside the circle have none."""
    is_outside = np.abs(offsets) > radius
    scaled = np.divide(radius, offsets, out=np.zeros_like(offsets), where=is_outside)
    return np.asarray(-np.log(np.abs(1 - np.outer(scaled, scaled.conj()))))
