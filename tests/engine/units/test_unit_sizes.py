"""Expected sizes are pint's."""

import pint
import pytest

from calcreport.engine.units.sizes import LISTED, registry, size_by_pint


def test_every_listed_unit_is_as_pint_has_it_to_the_digit():
    for name, size in LISTED.items():
        by_pint = size_by_pint(1, name, is_one_name=True)
        assert (size, str(size.scale)) == (by_pint, str(by_pint.scale)), name


def test_the_registry_sizes_units_as_the_usual_one_does():
    ours, usual = registry(), pint.UnitRegistry()
    for name in ("kg", "lb", "kcmil", "ohm", "ft", "hour", "W", "degree", "percent", "kV", "Btu"):
        a, b = (each.Quantity(1.0, name).to_base_units() for each in (ours, usual))
        assert (a.magnitude, str(a.units)) == (pytest.approx(b.magnitude, rel=1e-12), str(b.units))
