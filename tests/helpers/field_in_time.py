"""Buried cables in time, by finite elements in two dimensions, on random realistic installations.

Every core, layer, duct and backfill is meshed where it lies. Only the mesher is calcreport's, and the
layered response does not use it. `python tests/helpers/field_in_time.py 12` compares 12 cases of each kind.
"""

import cmath
import math
import random
import sys
from dataclasses import dataclass, field

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from calcreport.case.loading import load
from calcreport.reading.python_case import source_of
from calcreport.solvers.elements.mesh import mesh_of
from calcreport.solvers.elements.section import CrossSection, Material, Rectangle, Round

CABLES = ("single-core", "armoured single-core", "screened cores", "common sheath")
WAYS = ("direct", "duct", "filled duct", "shared duct", "backfill", "duct bank", "two circuits")
KINDS = [
    (cable, way) for cable in CABLES for way in WAYS if way != "shared duct" or "single" in cable
]
EMERGENCIES = {"1 min": 60, "10 min": 600, "1 h": 3600, "6 h": 21_600, "100 h": 360_000}
DAYS = {
    "battery": [0] * 17 + [1, 1] + [0] * 5,
    "solar": [max(round(math.sin(math.pi * (hour - 5.5) / 13), 3), 0) for hour in range(24)],
}
_DAYS_OF_LOAD = 10
_AMBIENT, _LIMIT, _ALPHA = 15, 90, 0.00393
_MATERIALS = {  # K·m/W, J/(m³·K)
    "semiconducting": (2.5, 2.4e6),
    "XLPE": (3.5, 2.4e6),
    "PE": (3.5, 2.4e6),
    "PVC": (5.0, 1.7e6),
    "copper": (0.0026, 3.45e6),
    "aluminium": (0.0045, 2.5e6),
    "lead": (0.028, 1.45e6),
    "steel": (0.02, 3.8e6),
}
_METALS = ("copper", "aluminium", "lead", "steel")


@dataclass
class Part:
    """A region, which covers those before it. A metal's `loss` is a share of its cable's."""

    shape: object
    resistivity: float
    capacity: float
    loss: float = 0.0
    conductors: tuple = ()  # whose loss that share is of
    gap: object = None  # its resistance at a temperature, over that of the mesh


@dataclass
class Installation:
    """A random one, both as a `case` and as `parts` to mesh."""

    cable: str
    way: str
    seed: int
    parts: list = field(default_factory=list)
    conductors: list = field(default_factory=list)
    neighbours: list = field(default_factory=list)  # whether each is of the second circuit

    def __post_init__(self):
        self.random = random.Random(f"{self.cable} {self.way} {self.seed}")
        self.rho = self.random.choice([0.7, 1.0, 1.2, 1.5, 2.0, 2.5])
        self.soil_capacity = self.random.uniform(1.5e6, 2.6e6)
        soil = {
            "resistivity": f"{self.rho} K·m/W",
            "temperature": f"{_AMBIENT} °C",
            "diffusivity": f"{1 / (self.rho * self.soil_capacity)} m²/s",
        }
        self.case = {"calcreport": 1, "cable": self._cable(), "soil": soil}
        self._lay()

    def _cable(self):
        pick, self.cores = self.random.choice, 1 if "single" in self.cable else 3
        self.area = pick([50, 150, 300, 630, 1200, 2000] if self.cores == 1 else [35, 95, 240, 500])
        self.core = math.sqrt(4 * self.area / math.pi / 0.88) / 1e3
        is_common, has_armour = self.cable == "common sheath", self.cable != "single-core"
        thickness = pick([1.2, 2, 3.4] if is_common else [3.4, 5.5, 9, 16])
        self.inner = [("insulation", "XLPE", thickness)]
        if not is_common:
            self.inner = [
                ("conductor-screen", "semiconducting", 0.8),
                *self.inner,
                ("insulation-screen", "semiconducting", 1.0),
                ("sheath", *pick([("lead", 2.0), ("aluminium", 1.0), ("copper", 0.5)])),
            ]
        armour = ("armour-tape", "steel" if self.cores > 1 else "aluminium", pick([1.0, 2.5, 4.5]))
        self.outer = [("bedding", pick(["PE", "PVC"]), pick([1.5, 3])), armour] * has_armour
        self.outer.append(("oversheath", pick(["PE", "PVC"]), pick([2, 3, 4.5])))
        self.insulated = self.core + 2e-3 * sum(t for *_, t in self.inner)
        self.laid_up = self.insulated * (1 + 2 / math.sqrt(3) if self.cores > 1 else 1)
        self.diameter = self.laid_up + 2e-3 * sum(t for *_, t in self.outer)
        self.factors = {
            "sheath": pick([0, 0.1, 0.4]) * (not is_common),
            "armour-tape": pick([0.05, 0.2, 0.4]) * has_armour,
        }
        self.resistance = 0.0176 / self.area * (1 + _ALPHA * 70)
        self.filler = "XLPE" if is_common else self.outer[0][1]
        joint = [("laid-up", self.filler, 0)] * (self.cores > 1)
        conductor = {"material": "copper", "area": f"{self.area} mm²", "diameter": f"{self.core} m"}
        return {
            "cores": self.cores,
            "max_temperature": f"{_LIMIT} °C",
            "conductor": conductor,
            "layers": [_layer(*each) for each in (*self.inner, *joint, *self.outer)],
            "ac_resistance": f"{self.resistance} Ω/m",
            "dielectric_loss": "0 W/m",
            "sheath_loss_factor": self.factors["sheath"],
            "armour_loss_factor": self.factors["armour-tape"],
        }

    def _lay(self):
        pick, uniform, way = self.random.choice, self.random.uniform, self.way
        depth, outside, layout = uniform(0.8, 2.5), self.diameter, {}
        sharers, self.bore = 3 if way == "shared duct" else 1, 0
        if "duct" in way:
            self.bore = self.diameter * uniform(1.4, 2) * (2 if sharers > 1 else 1)
            outside, self.wall = self.bore * uniform(1.07, 1.2), pick(["PE", "PVC"])
            self.fill = uniform(0.7, 1.5) if way == "filled duct" else 0
            layout["duct"] = {
                "material": self.wall,
                "thermal_resistivity": f"{_MATERIALS[self.wall][0]} K·m/W",
                "inner_diameter": f"{self.bore} m",
                "outer_diameter": f"{outside} m",
                "cables": sharers,
                "fill": {"resistivity": f"{self.fill} K·m/W"} if self.fill else None,
            }
        places = [0j]
        if self.cores == 1 and sharers == 1 and self.random.random() < 0.5:
            layout |= {"cables": 3, "arrangement": "trefoil"}
            places = _trefoil(outside)
        elif sharers == 1 and (self.cores == 1 or way == "duct bank"):
            spacing = outside * uniform(1.3, 3)
            layout |= {"cables": 3, "arrangement": "flat", "spacing": f"{spacing} m"}
            places = [-spacing, 0j, spacing]
        layout["depth"] = f"{depth} m"
        self.case |= {"layout": layout, "system": {"voltage": "33 kV", "frequency": "50 Hz"}}
        span = 2 * max(map(abs, places)) + outside
        if way in ("backfill", "duct bank"):
            width, height = span + uniform(0.15, 0.8), 2.3 * outside + uniform(0.15, 0.6)
            rho = pick([0.5, 0.7, 1.0, 1.2])
            sizes = {"width": f"{width} m", "height": f"{height} m"}
            layout["backfill"] = sizes | {"resistivity": f"{rho} K·m/W"}
            box = Rectangle(depth - height / 2, depth + height / 2, -width / 2, width / 2)
            self.parts.append(Part(box, rho, self.soil_capacity * uniform(0.85, 1.15)))
        self.beside = complex(span + uniform(0.1, 0.6), uniform(-0.3, 0.3))
        for offset in (0, self.beside) if way == "two circuits" else (0,):
            for place in places:
                self._duct(centre := place + offset + 1j * depth, outside, sharers)
                for within in _trefoil(self.diameter) if sharers > 1 else [0]:
                    self._one_cable(centre + within, is_neighbour=bool(offset))
        self.depth = depth

    def _duct(self, centre, outside, sharers):
        """Air is at one temperature, and the standard's resistance is a film on the duct's wall."""
        if not self.bore:
            return
        self.parts.append(Part(_round(centre, outside), *_MATERIALS[self.wall]))
        if self.fill:
            self.parts.append(Part(_round(centre, self.bore), self.fill, self.soil_capacity))
            return
        size = 1e3 * self.diameter * (2.15 if sharers > 1 else 1)

        def gap(temperature):
            return 1.87 / (1 + 0.1 * (0.312 + 0.0037 * temperature) * size)

        film = 2 * math.pi * gap(50) / math.log(1.04)
        self.parts.append(
            Part(_round(centre, self.bore), film, 1e3, gap=lambda t: gap(t) / gap(50))
        )
        self.parts.append(Part(_round(centre, self.bore / 1.04), 1e-3, 1e3))

    def _one_cable(self, centre, is_neighbour):
        own = tuple(range(len(self.conductors), len(self.conductors) + self.cores))
        self._rings(centre, self.diameter, self.outer, own)
        if self.cores > 1:
            self.parts.append(Part(_round(centre, self.laid_up), *_MATERIALS[self.filler]))
        for n, within in zip(own, _trefoil(self.insulated) if self.cores > 1 else [0], strict=True):
            self._rings(centre + within, self.insulated, self.inner, (n,))
            self.conductors.append(_round(centre + within, self.core))
            self.neighbours.append(is_neighbour)

    def _rings(self, centre, diameter, layers, conductors):
        for role, material, thickness in reversed(layers):
            loss = self.factors.get(role, 0)
            self.parts.append(
                Part(_round(centre, diameter), *_MATERIALS[material], loss, conductors)
            )
            diameter -= 2e-3 * thickness

    def rated(self, method, neighbour, **keys):
        """By calcreport. Any second circuit carries the constant current `neighbour`."""
        case = self.case | {"method": method, **keys}
        if self.way == "two circuits":
            layout = case.pop("layout")
            moved = {"lateral_offset": f"{self.beside.real} m"}
            moved["depth"] = f"{self.depth + self.beside.imag} m"
            second = {"layout": layout | moved, "operating_current": f"{neighbour} A"}
            case["circuits"] = [{"layout": layout}, second]
        return load(source_of(case)).tried().results[0].known.value


def _layer(role, material, thickness):
    rho, capacity = _MATERIALS[material]
    layer = {"role": role, "material": material, "heat_capacity": f"{capacity} J/(m³·K)"}
    layer |= {"thickness": f"{thickness} mm"} if thickness else {}
    return layer | ({} if material in _METALS else {"thermal_resistivity": f"{rho} K·m/W"})


def _trefoil(diameter):
    return [diameter / math.sqrt(3) * cmath.exp(1j * math.pi * (4 * k - 3) / 6) for k in range(3)]


def _round(centre, diameter):
    return Round((centre.real, centre.imag), diameter / 2)


class FieldInTime:
    """Quadratic triangles, reduced to the fields that heat makes at rates from none to quick."""

    def __init__(self, site):
        self.site, count = site, len(site.conductors)
        stiffness, mass = self._assemble(site)
        conduction = stiffness([1 / each.resistivity for each in site.parts] + [1 / site.rho])
        capacity = mass([each.capacity for each in site.parts] + [site.soil_capacity])
        size, only = conduction.shape[0], np.eye(len(site.parts) + 1)
        capacity += sparse.diags(3.45 * site.area * (np.arange(size) < count))

        def mean_over(n):
            weights = mass(only[n]) @ np.ones(size)
            return weights / weights.sum()

        heated = np.eye(size, count)
        for n, part in enumerate(site.parts):
            if part.loss:
                heated[:, list(part.conductors)] += part.loss * mean_over(n)[:, None]
        films = {n: stiffness(only[n] / p.resistivity) for n, p in enumerate(site.parts) if p.gap}
        fields = []
        for rate in (0, 1e-6, 3e-5, 1e-3, 3e-2):
            factors = splu(
                (conduction + rate * capacity).tocsc(),
                "MMD_AT_PLUS_A",
                0.0,
                options={"SymmetricMode": True},
            )
            fields.append(first := factors.solve(heated))
            fields += [factors.solve(film @ first.sum(axis=1))[:, None] for film in films.values()]
            for _ in range(2):
                fields.append(first := factors.solve(capacity @ first))
        fields = np.hstack(fields)
        basis = linalg.orth(fields / np.linalg.norm(fields, axis=0), 1e-9)
        self.times, modes = linalg.eigh(
            basis.T @ (capacity @ basis), basis.T @ (conduction @ basis)
        )
        modes = basis @ modes
        self.heated, self.read = modes.T @ heated, modes[:count]
        self.films = [
            (site.parts[n].gap, mean_over(n) @ modes, modes.T @ (film @ modes))
            for n, film in films.items()
        ]

    @staticmethod
    def _assemble(site):
        """Functions that give the two matrices, from a value for each part and one for the soil."""
        regions = tuple((each.shape, Material(1)) for each in site.parts)
        mesh = mesh_of(CrossSection(Material(1), tuple(site.conductors), regions))
        ends = np.sort(mesh.triangles[:, [[1, 2], [2, 0], [0, 1]]], axis=2).reshape(-1, 2)
        edges, sides = np.unique(ends, axis=0, return_inverse=True)
        nodes = np.hstack((mesh.triangles, len(mesh.points) + sides.reshape(-1, 3)))
        x, y = np.vstack((mesh.points, mesh.points[edges].mean(axis=1))).T
        tied = mesh.on_body[edges]
        body = np.concatenate((mesh.on_body, np.where(tied[:, 0] == tied[:, 1], tied[:, 0], -1)))
        box = mesh.bounds
        is_free = np.min([x - box.left, box.right - x, y, box.bottom - y], axis=0) > 1e-6
        is_free &= (body < 0) & np.isin(np.arange(len(x)), nodes)
        size = len(site.conductors) + is_free.sum()
        number = np.where(body >= 0, body, size)
        number[is_free] = np.arange(len(site.conductors), size)
        corners = np.concatenate((np.ones((len(nodes), 3, 1)), mesh.points[mesh.triangles]), axis=2)
        areas, slopes = np.abs(np.linalg.det(corners)) / 2, np.linalg.inv(corners)[:, 1:]
        k, m = 0, 0
        for a, weight in ((0.445948490916, 0.223381589678), (0.091576213510, 0.109951743655)):
            for at in a + (1 - 3 * a) * np.eye(3):  # Dunavant's six points
                values = np.append(at * (2 * at - 1), 4 * np.roll(at, 1) * np.roll(at, 2))
                by_share = np.hstack(
                    (
                        np.diag(4 * at - 1),
                        4 * at[[[0, 2, 1], [2, 1, 0], [1, 0, 2]]] * (1 - np.eye(3)),
                    )
                )
                gradients = slopes @ by_share
                k = k + weight * gradients.transpose(0, 2, 1) @ gradients
                m = m + weight * np.outer(values, values)

        def matrix(elements):
            def of(values):
                factors = np.array(values)[mesh.regions] * areas
                used = number[nodes[factors > 0]]
                places = np.repeat(used, 6, axis=1).ravel(), np.tile(used, 6).ravel()
                entries = (factors[:, None, None] * elements)[factors > 0].ravel()
                return sparse.csr_matrix((entries, places), (size + 1,) * 2)[:size, :size]

            return of

        return matrix(k), matrix(m)

    def _target(self, state, current, neighbour):
        """The steady state that the losses of a state would lead to."""
        site = self.site
        warm = 1 + _ALPHA * (_AMBIENT + self.read @ state - 20)
        losses = np.where(site.neighbours, neighbour, current) ** 2 * site.resistance * warm
        target = self.heated @ losses / (1 + _ALPHA * 70)
        for gap, mean, film in self.films:
            target -= (1 / gap(_AMBIENT + mean @ state) - 1) * (film @ state)
        return target

    def steady(self, current, neighbour):
        state = np.zeros(len(self.times))
        for _ in range(60):
            state = self._target(state, current, neighbour)
        return state

    def peak(self, preload, currents, step, neighbour):
        """Of any conductor. Each step is exact, for the losses of its middle."""
        state, kept = self.steady(preload, neighbour), np.exp(-step / np.maximum(self.times, 1e-9))
        peak = (self.read @ state).max()
        for current in currents:
            end = kept * state + (1 - kept) * self._target(state, current, neighbour)
            state = kept * state + (1 - kept) * self._target((state + end) / 2, current, neighbour)
            peak = max(peak, (self.read @ state).max())
        return _AMBIENT + peak


def _excess(rating, peak_at):
    """Of a rating over the current that reaches the limit, in per cent, by the secant method."""
    a, b = rating, 0.97 * rating
    at_a, at_b = peak_at(a), peak_at(b)
    return 100 * (a / math.sqrt(a**2 + (_LIMIT - at_a) * (b**2 - a**2) / (at_b - at_a)) - 1)


def excesses(site):
    """By how many per cent each of calcreport's ratings exceeds that of the finite elements."""
    field = FieldInTime(site)
    neighbour = 0.6 * site.rated("steady-state", 0)
    steady = site.rated("steady-state", neighbour)
    found = {"steady": _excess(steady, lambda i: field.peak(i, [], 1, neighbour))}
    preload = steady / 2
    for name, time in EMERGENCIES.items():
        keys = {"duration": name, "preload": f"{preload} A", "response": "layered"}
        found[name] = _excess(
            site.rated("emergency", neighbour, emergency=keys),
            lambda i, time=time: field.peak(preload, [i] * 100, time / 100, neighbour),
        )
    for name, day in DAYS.items():
        record = {"hourly": day * _DAYS_OF_LOAD, "preload": f"{preload} A"}
        shape = np.repeat(record["hourly"], 10) / max(day)
        found[name] = _excess(
            site.rated("load-history", neighbour, load=record),
            lambda i, shape=shape: field.peak(preload, i * shape, 360, neighbour),
        )
    return found


if __name__ == "__main__":
    for cable, way in KINDS:
        cases = [excesses(Installation(cable, way, seed)) for seed in range(int(sys.argv[1]))]
        spans = (
            f"{n} {min(c[n] for c in cases):+.1f} {max(c[n] for c in cases):+.1f}" for n in cases[0]
        )
        print(f"{cable}, {way}:", " | ".join(spans), flush=True)
