"""A crossing's clearance is to the nearest cable or duct. Expected values are from the geometry."""

import math

import pytest
from support import record_of, refusal, render

import calcreport

CABLE = {
    "cores": 1,
    "conductor": {"material": "copper", "area": "300 mm²"},
    "outer_diameter": "60 mm",
    "max_temperature": "90 °C",
    "ac_resistance": "0.078 Ω/km",
    "dielectric_loss": "0 W/m",
    "sheath_loss_factor": 0.05,
    "T1": "0.3 K·m/W",
    "T3": "0.1 K·m/W",
}
SOIL = {"resistivity": "1 K·m/W", "temperature": "20 °C"}
TREFOIL = {"cables": 3, "arrangement": "trefoil", "depth": "1 m"}
DUCTS = {
    **TREFOIL,
    "duct": {"outer_diameter": "160 mm", "inner_diameter": "140 mm", "material": "PE"},
}
ROWS = {
    "arrangement": "flat",
    "rows": 2,
    "columns": 3,
    "spacing": "0.2 m",
    "row_spacing": "0.4 m",
    "depth": "1 m",
}


def crossing(layout, *pipes):
    sources = [
        {
            "heat": "20 W/m",
            "depth": f"{depth} m",
            "outer_diameter": f"{size} m",
            "position": f"{z} m",
        }
        for z, (depth, size) in enumerate(pipes)
    ]
    keys = {"cable": CABLE, "layout": layout, "soil": SOIL, "sources": sources}
    return {"calcreport": 1, "method": "crossing", **keys}


def drawn_clearance(case):
    page = render(record_of(calcreport.calculate(case)), ".html").decode()
    (text,) = [each for each in page.split("<") if each.endswith(" clear")]
    return float(text.split(">")[-1].split()[0])


@pytest.mark.parametrize(
    ("layout", "pipes", "gap"),
    [
        (ROWS, [(1.3, 0.1)], 0.02),
        (ROWS, [(1.0, 0.1)], 0.12),  # between the rows, at the depth of their centre
        (TREFOIL, [(0.7, 0.1)], 0.22 - 0.06 / math.sqrt(3)),
        (TREFOIL, [(1.3, 0.1)], 0.22 - 0.03 / math.sqrt(3)),
        (DUCTS, [(0.7, 0.1)], 0.17 - 0.16 / math.sqrt(3)),
        ({"depth": "1 m"}, [(1.3, 0.05), (1.4, 0.5)], 0.12),  # the farther axis is the nearer pipe
    ],
)
def test_the_drawn_clearance(layout, pipes, gap):
    assert drawn_clearance(crossing(layout, *pipes)) == pytest.approx(gap, abs=1e-3)


def test_between_two_circuits():
    circuits = [
        {"name": "Upper", "cable": CABLE, "layout": ROWS},
        {"name": "Lower", "cable": CABLE, "layout": {**TREFOIL, "depth": "1.5 m"}},
    ]
    case = {"calcreport": 1, "method": "mutual-crossing", "circuits": circuits, "soil": SOIL}
    assert drawn_clearance(case) == pytest.approx(0.24 - 0.06 / math.sqrt(3), abs=1e-3)


def test_a_pipe_through_one_row_collides():
    assert "collides" in refusal(crossing(ROWS, (1.25, 0.1)))
