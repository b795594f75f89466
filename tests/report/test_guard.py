"""The guard that works every printed step again from its tree, in case the compiled value differs."""

from dataclasses import replace

import pytest
from support import record_of, run

from calcreport.engine.errors import OutputError
from calcreport.engine.standard import Standard
from calcreport.engine.trace.entries import Step, flattened
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.report.formatting.substitution import work
from calcreport.report.formatting.text import Style


def test_an_error_of_a_millionth_in_any_step_stops_the_note_however_small_the_value():
    steps = [
        e for e in flattened(record_of(run("steady-state")).trace.entries) if isinstance(e, Step)
    ]
    assert any(step.symbol.unit.coherent.text == "F/m" for step in steps)
    for step in (each for each in steps if each.value):
        work(step, Style())
        for factor in (5, 0, 1 + 1e-6):
            with pytest.raises(OutputError, match="its printed formula gives"):
                work(replace(step, value=step.value * factor), Style())


@pytest.mark.parametrize(
    ("formula", "x"),
    [
        ("3*x - 0.3", 0.1),
        ("7*(x - 1000.1)", 1000.1000001),
        ("sqrt(abs(x/3 - 0.1))", 0.3),
        ("ln(x/7*7)", 1 + 1e-12),
    ],
)
def test_terms_that_cancel_do_not_stop_it(formula, x):
    own, sheet = Standard("Own", ""), Worksheet()
    sheet.values[own.symbol("x", "", "")] = x
    value = sheet.evaluate(own.equation("", own.symbol("y", "", ""), formula))
    assert float(work(sheet.trace.entries[0], Style()).printed) == pytest.approx(value, abs=1e-8)
