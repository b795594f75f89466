import pytest

from calcreport.engine.errors import ConvergenceError
from calcreport.engine.standard import Standard
from calcreport.engine.trace.entries import Iteration, Step, flattened
from calcreport.engine.trace.worksheet import Worksheet

standard = Standard("Test 1:2026", "A standard for tests")
x = standard.symbol("x", "", "Unknown")
COSINE = standard.equation("(1)", x, "cos(x)")
FLIP = standard.equation("(2)", x, "1 - x")


def iterated(equation, **options):
    sheet = Worksheet(recording=options.pop("recording", True))
    sheet.values[x] = 1.0

    def one_pass():
        sheet.warn(f"x was {sheet[x]}", kind="test")
        sheet.evaluate(equation)

    sheet.iterate("Fixed point", one_pass, {x: 1e-10}, **options)
    return sheet


def test_an_iteration_keeps_every_pass_in_brief_and_the_last_in_full():
    sheet = iterated(COSINE)
    assert sheet[x] == pytest.approx(0.7390851332)  # the Dottie number
    (iteration,) = sheet.trace.entries
    assert isinstance(iteration, Iteration)
    assert iteration.passes[0].assumed == {x: 1.0}
    assert len(iteration.passes) > 20
    assert sum(isinstance(entry, Step) for entry in flattened([iteration])) == 1
    assert len(list(sheet.trace.warnings)) == 1


def test_with_recording_off_the_value_is_the_same_and_no_step_is_kept():
    quiet = iterated(COSINE, recording=False)
    assert quiet[x] == pytest.approx(iterated(COSINE)[x], rel=1e-9)
    assert quiet.trace.entries == []


def test_non_convergence_names_the_iteration_and_its_numbers():
    with pytest.raises(ConvergenceError, match=r"'Fixed point' .* 200 passes.* x from 0 to 1"):
        iterated(FLIP)


def test_relaxation_settles_an_oscillation():
    assert iterated(FLIP, relaxation=0.5)[x] == pytest.approx(0.5, rel=1e-9)
