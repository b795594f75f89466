"""Realistic cables. Each function draws one, with its voltage and a bound on its diameter."""

import math
from typing import NamedTuple

from laws.cases import amount, between

METALS = ("copper", "aluminium")


class Cable(NamedTuple):
    keys: dict
    voltage: str
    diameter: float  # in m, and never less than the true one

    @property
    def light_load(self):
        """A current in A that is well below the rating in any of the installations."""
        conductor = self.keys["conductor"]
        area = float(conductor["area"].split()[0])
        return round((4.4 if conductor["material"] == "copper" else 3.5) * area**0.58)


def _conductor(rng, areas, **more):
    area = rng.choice(areas)
    return {"material": rng.choice(METALS), "area": amount(area, "mm²"), **more}, area


def _diameter_in_mm(area):
    return round(math.sqrt(4 * area / (0.9 * math.pi)), 1)


def _layer(role, material, thickness):
    return {"role": role, "material": material, "thickness": amount(thickness, "mm")}


def _wires(role, material, count, diameter):
    keys = {"count": count, "wire_diameter": amount(diameter, "mm")}
    return {"role": role, "material": material, **keys}


def _screened_core(insulation):
    return [
        _layer("conductor-screen", "semiconducting", 1),
        _layer("insulation", "XLPE", insulation),
        _layer("insulation-screen", "semiconducting", 1),
    ]


def low_voltage_single_core(rng):
    conductor, area = _conductor(rng, (95, 185, 300, 500))
    return Cable({"cores": 1, "conductor": conductor}, "400 V", (_diameter_in_mm(area) + 11) / 1e3)


def single_core_by_size(rng):
    conductor, area = _conductor(rng, (95, 150, 240, 400, 630))
    voltage = rng.choice(("11 kV", "20 kV", "33 kV"))
    return Cable({"cores": 1, "conductor": conductor}, voltage, (_diameter_in_mm(area) + 31) / 1e3)


def single_core_by_layers(rng):
    conductor, area = _conductor(rng, (400, 630, 800, 1200))
    inside = _diameter_in_mm(area)
    conductor |= {
        "diameter": amount(inside, "mm"),
        "type": "milliken" if area > 800 else "stranded",
    }
    voltage, insulation = rng.choice((("66 kV", 10), ("132 kV", 15.5), ("220 kV", 21)))
    metal = rng.choice(
        (
            [_layer("sheath", "aluminium", 1.2)],
            [_layer("sheath", "lead", 2.5)],
            [_wires("screen-wires", "copper", 60, 1.4), _layer("foil", "aluminium", 0.2)],
        )
    )
    layers = [*_screened_core(insulation), *metal, _layer("oversheath", "PE", 4)]
    keys = {"cores": 1, "conductor": conductor, "layers": layers}
    return Cable(keys, voltage, (inside + 2 * insulation + 17) / 1e3)


def armoured_single_core(rng):
    conductor, area = _conductor(rng, (185, 300, 500))
    layers = [
        {"role": "insulation", "material": "XLPE"},
        _layer("screen-tape", "copper", 0.1),
        {"role": "armour-wires", "material": "aluminium"},
        {"role": "oversheath", "material": "PVC"},
    ]
    keys = {"cores": 1, "conductor": conductor, "layers": layers}
    return Cable(keys, "11 kV", (_diameter_in_mm(area) + 23) / 1e3)


def single_core_by_parameters(rng):
    """About a 132 kV cable of 630 mm², with the heat capacities that a transient needs."""
    capacities = {"conductors": 2170, "insulation": 6700, "sheath": 425, "oversheath": 1900}
    keys = {
        "cores": 1,
        "conductor": {"material": "copper", "area": "630 mm²", "diameter": "30.3 mm"},
        "max_temperature": "90 °C",
        "outer_diameter": "75.5 mm",
        "ac_resistance": between(rng, 0.038, 0.042, "Ω/km"),
        "dielectric_loss": between(rng, 0.2, 0.6, "W/m"),
        "sheath_loss_factor": round(rng.uniform(0.03, 0.3), 3),
        "T1": between(rng, 0.38, 0.46, "K·m/W"),
        "T3": between(rng, 0.05, 0.09, "K·m/W"),
        "heat_capacities": {
            **{part: amount(value, "J/(K·m)") for part, value in capacities.items()},
            "diameter_under_sheath": "66.9 mm",
            "diameter_under_oversheath": "68.5 mm",
        },
    }
    return Cable(keys, "132 kV", 0.0755)


def three_core_by_size(rng):
    conductor, area = _conductor(rng, (50, 95, 185, 300))
    keys = {"cores": 3, "conductor": conductor}
    return Cable(keys, rng.choice(("11 kV", "20 kV")), (2.4 * _diameter_in_mm(area) + 45) / 1e3)


def three_core_by_layers(rng):
    """A submarine cable, with a lead sheath on each core and steel armour."""
    conductor, area = _conductor(rng, (150, 300, 500))
    inside = _diameter_in_mm(area)
    layers = [
        *_screened_core(8),
        _layer("sheath", "lead", 2),
        _layer("core-jacket", "PE", 2),
        {"role": "laid-up"},
        _layer("bedding", "polypropylene yarn", 2),
        {"role": "armour-wires", "material": "steel", "wire_diameter": "5 mm"},
        _layer("oversheath", "jute", 4),
    ]
    conductor["diameter"] = amount(inside, "mm")
    keys = {"cores": 3, "conductor": conductor, "layers": layers}
    return Cable(keys, "33 kV", (2.16 * (inside + 28) + 23) / 1e3)


def three_core_by_parameters(rng):
    """About the cable of IEC 60853-3:2002 Annex A, with its two-loop network."""
    keys = {
        "cores": 3,
        "conductor": {"material": "copper", "area": "400 mm²"},
        "max_temperature": "85 °C",
        "outer_diameter": "109 mm",
        "ac_resistance": between(rng, 0.06, 0.065, "Ω/km"),
        "dielectric_loss": between(rng, 0.5, 2, "W/m"),
        "sheath_loss_factor": 0.135,
        "T1": "0.835 K·m/W",
        "T3": "0.09 K·m/W",
        "thermal_network": {
            "TA": "0.278 K·m/W",
            "TB": "0.1021 K·m/W",
            "QA": "11352 J/(K·m)",
            "QB": "6700 J/(K·m)",
        },
    }
    return Cable(keys, "132 kV", 0.109)


def four_core_with_sectors(rng):
    conductor, area = _conductor(rng, (50, 95, 185, 240), type="sector")
    layers = [
        {"role": "insulation", "material": rng.choice(("XLPE", "PVC"))},
        {"role": "armour-wires", "material": "steel"},
        {"role": "oversheath", "material": "PVC"},
    ]
    keys = {"cores": 4, "loaded_cores": 3, "conductor": conductor, "layers": layers}
    return Cable(keys, "400 V", (2.4 * _diameter_in_mm(area) + 22) / 1e3)
