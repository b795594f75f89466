"""Random realistic cases that leave an order of the phases open, and every order that they allow."""

import copy
import itertools
import random

from calcreport.case.loading import load
from calcreport.reading.python_case import dump
from calcreport.reading.text.source import Source

BONDINGS = ("both-ends", "both-ends", "single-point", "cross-bonded")
SOIL = {"resistivity": "1.0 K·m/W", "temperature": "20 °C"}


def tried(case):
    return load(Source("case", dump(case), None, {})).tried()


def values(trace):
    return {each.name: each.known.value for each in trace.results}


def cable(draw):
    metal = draw.choice(
        [
            {"role": "screen-wires", "material": "Cu", "area": f"{draw.choice([16, 35, 95])} mm²"},
            {"role": "sheath", "material": "lead", "thickness": "2 mm"},
            {"role": "sheath", "material": "aluminium", "thickness": "1.2 mm"},
        ]
    )
    area = draw.choice([150, 300, 630, 1000])
    return {
        "cores": 1,
        "conductor": {"material": draw.choice(["Cu", "Al"]), "area": f"{area} mm²"},
        "layers": [{"role": "insulation", "material": "XLPE", "thickness": "5.5 mm"}, metal],
    }


def system(draw):
    return {"voltage": "20 kV", "frequency": "50 Hz", "bonding": draw.choice(BONDINGS)}


def layout(draw, threes):
    """Under 0.5 m wide for each three cables."""
    form = draw.choice(["flat", "flat", "trefoil", "vertical", "ducts", "shared ducts", "rows"])
    spacing = f"{draw.randint(80, 160)} mm"
    found = {"cables": 3 * threes, "depth": f"{draw.uniform(1, 1.6):.2f} m"}
    apart = {"circuit_spacing": f"{draw.randint(220, 450)} mm"} if threes > 1 else {}
    duct = {"material": "PE", "outer_diameter": "110 mm", "inner_diameter": "100 mm"}
    if form == "trefoil":
        return found | apart | {"arrangement": form}
    if form == "vertical":
        return found | apart | {"arrangement": form, "spacing": spacing}
    if form == "ducts":
        return found | {"arrangement": "flat", "spacing": "160 mm", "duct": duct}
    if form == "shared ducts":
        duct |= {"outer_diameter": "200 mm", "inner_diameter": "180 mm", "cables": 3}
        return found | apart | {"arrangement": "trefoil", "duct": duct}
    rows = {"rows": threes} if form == "rows" and threes > 1 else {}
    return found | rows | {"arrangement": "flat", "spacing": spacing}


def parallel_case(seed, per_phase=2):
    draw = random.Random(seed)
    case = {"calcreport": 1, "method": "steady-state", "soil": dict(SOIL)}
    case |= {"system": system(draw), "cable": cable(draw)}
    case["layout"] = layout(draw, per_phase) | {"cables_per_phase": per_phase}
    if draw.random() < 0.3:
        case["sources"] = [_pipe(draw, 0.3 * per_phase + 0.3)]
    if draw.random() < 0.2:
        case["soil"]["dry_resistivity"] = "2.5 K·m/W"
    return case


def listed_case(seed, count=2):
    draw = random.Random(seed)
    case = {"calcreport": 1, "method": "steady-state", "soil": dict(SOIL), "circuits": []}
    for n in range(count):
        circuit = {"system": system(draw), "cable": cable(draw), "layout": layout(draw, 1)}
        circuit["layout"]["lateral_offset"] = f"{0.55 * n} m"
        if draw.random() < 0.4:
            circuit["operating_current"] = f"{draw.choice([0 if n else 60, 120, 200])} A"
        case["circuits"].append(circuit)
    if draw.random() < 0.4:
        case["sources"] = [_pipe(draw, -0.6)]
    return case


def _pipe(draw, offset):
    return {"heat": f"{draw.randint(10, 50)} W/m", "depth": "1 m", "lateral_offset": f"{offset} m"}


def in_every_order(case):
    """The first cable is R, since turning R to S, S to T and T to R everywhere changes nothing."""

    def layouts(data):
        return [each["layout"] for each in data.get("circuits", [data])]

    choices = [
        sorted(set(itertools.permutations("RST" * (each["cables"] // 3)))) for each in layouts(case)
    ]
    for orders in itertools.product(*choices):
        if orders[0][0] == "R":
            stated = copy.deepcopy(case)
            for each, order in zip(layouts(stated), orders, strict=True):
                each["phase_order"] = "".join(order)
            yield stated
