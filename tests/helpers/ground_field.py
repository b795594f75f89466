"""The rating of buried cables by a field solution that shares no code with calcreport.

It assumes less than the product's finite elements do. Nothing is held at one temperature: every
conductor, sheath, gap and wall is meshed with its own resistivity, and the losses arise in the metals.
The mesh is of linear triangles on polar grids. The air in a duct conducts just so well that the mean
drop across the gap is the standard's T4′ at that duct's own temperature.

`python tests/helpers/ground_field.py 40` compares 40 random layouts with calcreport.
"""

import cmath
import math
import random
import sys
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, cKDTree

import calcreport

AMBIENT, LIMIT = 20, 90
RESISTANCE, SHEATH_LOSS = 6e-5, 0.05  # Ω/m at the limit; the sheath's share of the conductor's loss
_SPOKES = 60
_STEP = 2 * math.pi / _SPOKES
_FAR = 400.0  # m
_METAL, _POLYMER = 0.0045, 3.5  # K·m/W, of aluminium and of XLPE or PE
_WALLS = {"PE": 3.5, "PVC": 6.0, "steel": 0.02}
_FLUIDS = {"air": (1.87, 0.312, 0.0037), "steel": (5.2, 1.4, 0.011), "water": (0.1, 0.03, 0.001)}


@dataclass(frozen=True)
class Layout:
    """Lengths are in metres. A point is complex, with the depth as its imaginary part."""

    conductor: float = 0.0234  # its diameter
    insulation: float = 0.0067
    sheath: float = 0.0003
    oversheath: float = 0.0025
    arrangement: str = "flat"
    rows: int = 1
    columns: int = 3
    spacing: float = 0.2
    depth: float = 1.2
    duct: tuple | None = None  # its material, and its outer and inner diameters
    fill: str | float = "air"  # or "water", or the resistivity of a solid
    in_duct: int = 1
    soil: float = 1.0
    layers: tuple = ()  # the thickness and resistivity of each
    bank: tuple | None = None  # its resistivity, width and height
    bore: tuple | None = None  # its resistivity and diameter

    @property
    def radii(self):
        return np.cumsum([self.conductor / 2, self.insulation, self.sheath, self.oversheath])

    @property
    def places(self):
        """Of the ducts, or of the cables if there are none."""
        if self.arrangement == "trefoil" and self.in_duct == 1:
            return _trefoil(1j * self.depth, self.spacing)
        across, down = (np.arange(n) - (n - 1) / 2 for n in (self.columns, self.rows))
        return (1j * self.depth + self.spacing * (across + 1j * down[:, None])).ravel()

    @property
    def axes(self):
        if self.in_duct == 1:
            return self.places
        return np.concatenate([_trefoil(place, 2 * self.radii[-1]) for place in self.places])


def _trefoil(centre, spacing):
    return np.array(
        [centre + cmath.rect(spacing / 3**0.5, math.radians(a)) for a in (150, 270, 30)]
    )


def as_case(layout):
    """The same installation, as calcreport is told of it."""

    def metres(**lengths):
        return {key: f"{value:.9f} m" for key, value in lengths.items()}

    def resistivity(value):
        return {"resistivity": f"{value} K·m/W"}

    keys = {"arrangement": layout.arrangement, **metres(depth=layout.depth)}
    keys["cables"] = len(layout.axes)
    if len(layout.places) > 1:
        keys |= metres(spacing=layout.spacing)
    if layout.rows > 1:
        keys["rows"] = layout.rows
    if layout.duct:
        material, outer, inner = layout.duct
        duct = {"material": material, "cables": layout.in_duct}
        if layout.fill != "air":
            duct["fill"] = "water" if layout.fill == "water" else resistivity(layout.fill)
        keys["duct"] = duct | metres(outer_diameter=outer, inner_diameter=inner)
    if bank := layout.bank:
        keys["backfill"] = resistivity(bank[0]) | metres(width=bank[1], height=bank[2])
    if layout.bore:
        keys["bore"] = resistivity(layout.bore[0]) | metres(diameter=layout.bore[1])
    soil = resistivity(layout.soil) | {"temperature": f"{AMBIENT} °C"}
    if layout.layers:
        soil["layers"] = [resistivity(rho) | metres(thickness=t) for t, rho in layout.layers]
    layers = [
        {"role": "insulation", "material": "XLPE", **metres(thickness=layout.insulation)},
        {"role": "sheath", "material": "aluminium", **metres(thickness=layout.sheath)},
        {"role": "oversheath", "material": "PE", **metres(thickness=layout.oversheath)},
    ]
    cable = {
        "cores": 1,
        "max_temperature": f"{LIMIT} °C",
        "conductor": {"material": "aluminium", **metres(diameter=layout.conductor)},
        "layers": layers,
        "ac_resistance": f"{RESISTANCE} Ω/m",
        "dielectric_loss": "0 W/m",
        "sheath_loss_factor": SHEATH_LOSS,
    }
    return {"calcreport": 1, "method": "steady-state", "cable": cable, "layout": keys, "soil": soil}


def rating(layout):
    """The current that takes the hottest conductor to its limit, with every cable's losses alike."""
    field = _Field(layout)
    is_fluid = layout.duct and isinstance(layout.fill, str)
    gaps = np.full(len(layout.places), 1.0 if isinstance(layout.fill, str) else layout.fill)
    for _ in range(20):
        rises = field.rises(gaps)
        loss = (LIMIT - AMBIENT) / max(rises[each].mean() for each in field.on_conductors)
        changes = field.gap_errors(rises, loss) if is_fluid else 1.0
        if np.allclose(changes, 1, atol=2e-3):
            return math.sqrt(loss / RESISTANCE)
        gaps *= changes
    raise AssertionError("the air in the ducts did not settle")


class _Field:
    def __init__(self, layout):
        self.layout = layout
        self.points = _points(layout)
        self.triangles = Delaunay(_as_pairs(self.points)).simplices
        corners = self.points[self.triangles]
        sides = np.roll(corners, -1, axis=1) - np.roll(corners, 1, axis=1)
        areas = abs((sides[:, 0] * sides[:, 1].conj()).imag) / 2
        has_area = areas > 1e-9 * abs(sides[:, 0]) ** 2
        self.triangles, sides, areas = self.triangles[has_area], sides[has_area], areas[has_area]
        products = (sides[:, :, None] * sides[:, None].conj()).real
        self.shapes = products / (4 * areas[:, None, None])
        self._take_materials(corners[has_area], areas)
        self.is_free = (self.points.imag > 1e-9) & (abs(self.points) < 0.8 * _FAR)
        self.on_conductors = [self._on(axis, layout.radii[0]) for axis in layout.axes]

    def _on(self, centre, radius):
        return np.flatnonzero(abs(abs(self.points - centre) - radius) < 1e-9)

    def _take_materials(self, corners, areas):
        layout, centres = self.layout, corners.mean(axis=1)

        def within(centre, radius):
            return (abs(corners - centre) < radius + 1e-9).all(axis=1)

        self.resistivities = found = np.full(len(centres), float(layout.soil))
        top = 0.0
        for thickness, resistivity in layout.layers:
            found[(top < centres.imag) & (centres.imag < top + thickness)] = resistivity
            top += thickness
        offsets = centres - 1j * layout.depth
        if bank := layout.bank:
            found[(abs(offsets.real) < bank[1] / 2) & (abs(offsets.imag) < bank[2] / 2)] = bank[0]
        if layout.bore:
            found[abs(offsets) < layout.bore[1] / 2] = layout.bore[0]
        self.gap_of = np.full(len(centres), -1)
        for n, place in enumerate(layout.places if layout.duct else ()):
            found[within(place, layout.duct[1] / 2)] = _WALLS[layout.duct[0]]
            self.gap_of[within(place, layout.duct[2] / 2)] = n
        self.heat = np.zeros(len(self.points))
        for axis in layout.axes:
            conductor, core, sheath, cable = (within(axis, radius) for radius in layout.radii)
            self.gap_of[cable], found[cable] = -1, _POLYMER
            for metal, loss in ((conductor, 1.0), (sheath & ~core, SHEATH_LOSS)):
                found[metal] = _METAL
                shares = loss * areas[metal] / areas[metal].sum() / 3
                np.add.at(self.heat, self.triangles[metal], shares[:, None])

    def rises(self, gaps):
        """For 1 W/m in each conductor."""
        resistivities = np.where(self.gap_of < 0, self.resistivities, gaps[self.gap_of])
        places = np.repeat(self.triangles, 3, axis=1).ravel(), np.tile(self.triangles, 3).ravel()
        shape = (len(self.points),) * 2
        matrix = sparse.csc_matrix(((self.shapes.T / resistivities).T.ravel(), places), shape)
        free, found = self.is_free & (matrix.diagonal() > 0), np.zeros(len(self.points))
        options = {"diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
        found[free] = splu(matrix[free][:, free], "MMD_AT_PLUS_A", **options).solve(self.heat[free])
        return found

    def gap_errors(self, rises, loss):
        """For each duct, the standard's drop across the gap over the drop that the field has."""
        layout, found = self.layout, []
        is_steel_in_air = (layout.duct[0], layout.fill) == ("steel", "air")
        u, v, y = _FLUIDS["steel" if is_steel_in_air else layout.fill]
        millimetres = 2000 * layout.radii[-1] * (2.15 if layout.in_duct == 3 else 1)
        for place, axes in zip(layout.places, layout.axes.reshape(-1, layout.in_duct), strict=True):
            cable = np.mean([rises[self._on(axis, layout.radii[-1])].mean() for axis in axes])
            wall = rises[self._on(place, layout.duct[2] / 2)].mean()
            gap = u / (1 + 0.1 * (v + y * (AMBIENT + loss * (cable + wall) / 2)) * millimetres)
            found.append(layout.in_duct * (1 + SHEATH_LOSS) * gap / (cable - wall))
        return np.array(found)


def _as_pairs(points):
    return np.column_stack((points.real, points.imag))


def _rings(centres, radii):
    """Circles at those radii and between them, with each point kept by its nearest centre."""
    steps = np.ceil(np.diff(np.log(radii)) / _STEP).astype(int)
    spans = zip(radii, radii[1:], steps, strict=False)
    every = np.concatenate(
        [*(np.geomspace(a, b, n, endpoint=False) for a, b, n in spans), radii[-1:]]
    )
    grid = (every[:, None] * np.exp(1j * _STEP * (np.arange(_SPOKES) + 0.5))).ravel()
    tree, found = cKDTree(_as_pairs(centres)), []
    for n, centre in enumerate(centres):
        found.append((centre + grid)[tree.query(_as_pairs(centre + grid))[1] == n])
    return np.concatenate(found)


def _points(layout):
    radii, places = list(layout.radii), layout.places
    duct = [each / 2 for each in layout.duct[:0:-1]] if layout.duct else []
    if layout.in_duct == 1:
        points = _rings(places, [*radii, *duct, _FAR])
    else:
        cables = _rings(layout.axes, [*radii, duct[0] * 2])
        off_axis = abs(cables[:, None] - places).min(axis=1)
        is_a_cable = abs(cables[:, None] - layout.axes).min(axis=1) < radii[-1] + 1e-9
        cables = cables[is_a_cable | (off_axis < duct[0] * (1 - _STEP / 2))]
        points = np.concatenate((cables, _rings(places, [*duct, _FAR])))
    return np.concatenate((layout.axes, _snapped(points, layout, (duct or radii)[-1])))


def _snapped(points, layout, outer_radius):
    """With the points of the ground that lie near a boundary moved on to it."""
    apart = abs(points[:, None] - layout.places).min(axis=1)
    reach = np.where(apart > outer_radius + 1e-9, 0.6 * _STEP * apart, 0)
    x, y = points.real.copy(), points.imag.copy()
    for level in np.cumsum([0, *(thickness for thickness, _ in layout.layers)]):
        y[abs(y - level) < reach] = level
    if layout.bank:
        width, height = (each / 2 for each in layout.bank[1:])
        is_near = (abs(x) < width + reach) & (abs(y - layout.depth) < height + reach)
        for sign in (-1, 1):
            x[is_near & (abs(x - sign * width) < reach)] = sign * width
            edge = layout.depth + sign * height
            y[is_near & (abs(y - edge) < reach)] = edge
    points = x + 1j * y
    if layout.bore:
        offsets, radius = points - 1j * layout.depth, layout.bore[1] / 2
        is_near = abs(abs(offsets) - radius) < reach
        points[is_near] = 1j * layout.depth + offsets[is_near] * radius / abs(offsets[is_near])
    return points[points.imag >= 0]


def random_layout(seed):
    """Cables of 10 to 132 kV in ducts: in plain soil, in a bank, in a bore, or under layers."""
    draw = random.Random(seed)
    ground = ("soil", "bank", "bore", "layers", "soil")[seed % 5]
    layout = Layout(
        conductor=draw.uniform(0.012, 0.045),
        insulation=draw.uniform(0.004, 0.02),
        sheath=draw.uniform(0.0002, 0.002),
        oversheath=draw.uniform(0.002, 0.005),
        soil=round(draw.uniform(0.6, 2.5), 2),
        in_duct=draw.choice((1, 1, 1, 3)),
        fill=draw.choice(("air", "air", "air", "water", round(draw.uniform(0.6, 1.3), 2))),
    )
    inner = 2 * layout.radii[-1] * draw.uniform(1.4, 2.4) * (1.8 if layout.in_duct == 3 else 1)
    outer = inner * draw.uniform(1.06, 1.22)
    material = draw.choice(("PE", "PE", "PVC", "steel" if layout.in_duct == 3 else "PVC"))
    shapes = [("trefoil", 1, 3), ("flat", 1, 3), ("flat", 2, 3), ("flat", 3, 3), ("flat", 1, 6)]
    if layout.in_duct == 3:
        shapes = [("trefoil", 1, 1), ("trefoil", 1, 3), ("trefoil", 2, 2), ("trefoil", 2, 3)]
    arrangement, rows, columns = draw.choice(shapes[:3] if ground == "bore" else shapes)
    can_touch = layout.in_duct == 1 and rows == 1 and columns == 3
    pitch = draw.choice((1.0 if can_touch else 1.03, draw.uniform(1.05, 1.6), draw.uniform(1.6, 3)))
    layout = replace(layout, duct=(material, outer, inner), spacing=pitch * outer)
    layout = replace(layout, arrangement=arrangement, rows=rows, columns=columns)
    offsets = layout.places - 1j * layout.depth
    width, height = (2 * abs(each).max() + outer for each in (offsets.real, offsets.imag))
    depth = height / 2 + draw.uniform(0.7, 1.5)
    if ground in ("bank", "layers"):
        cover = draw.uniform(0.15, 0.4)
        layout = replace(layout, bank=(draw.choice((0.6, 0.8, 1.0)), width + cover, height + cover))
    if ground == "layers":
        layout = replace(layout, layers=((0.15, 1.4), (0.3, round(draw.uniform(0.8, 3), 2))))
    if ground == "bore":
        diameter = (2 * abs(offsets).max() + outer) * draw.uniform(1.1, 1.5)
        layout = replace(layout, bore=(round(draw.uniform(0.6, 1.3), 2), diameter))
        depth = diameter + draw.uniform(2, 10)
    return replace(layout, depth=depth)


if __name__ == "__main__":
    for seed in range(int(sys.argv[1])):
        layout = random_layout(seed)
        case, expected = as_case(layout), rating(layout)
        stated = calcreport.calculate(case)
        by_elements = calcreport.calculate(case | {"options": {"ground": "finite-elements"}})
        over = [100 * (c.results["rating"].magnitude / expected - 1) for c in (stated, by_elements)]
        warned = any("overrate" in text or "unsafe" in text for text in stated.warnings)
        print(f"{seed:3} {over[0]:+5.1f} % {'warned' * warned:6} elements {over[1]:+5.2f} %")
