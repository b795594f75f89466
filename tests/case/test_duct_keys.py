from questions import TREFOIL, asked, outcome
from support import changed, refusal

_DUCT = {"material": "PE", "inner_diameter": "100 mm", "outer_diameter": "110 mm", "fill": "water"}


def in_ducts(**keys):
    return asked(changed(TREFOIL, {"layout.duct": _DUCT | keys}), "steady-state")


def test_water_in_a_duct_whose_type_holds_air_is_refused():
    assert "type: plastic is for a duct with air in it" in refusal(in_ducts(type="plastic"))
    assert outcome(in_ducts(type="water-filled")) == outcome(in_ducts())
