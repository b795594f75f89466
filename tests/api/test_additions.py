"""What a program adds to a worked case follows the case, and the note still verifies."""

from pathlib import Path

import pytest
from pdf_edits import altered, edit_a_digit, verified
from support import as_json, command, example_path, record_of, render

import calcreport

own = calcreport.Standard("Site rules")
I_site = own.symbol("I_site", "kA", "Fault level of the site")
I_next = own.symbol("I_next", "kA", "Fault level after reinforcement")
I_AD = own.symbol("I_AD", "kA", "A namesake of the case's result")
GROWTH = own.equation("(1)", I_next, "1.2 * I_site")


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def calc():
    return calcreport.calculate(example_path("custom"))


def add_everything(calc):
    calc.give(I_site, "30 kA", "Network operator")
    with calc.section("Growth"):
        calc.say("The network will be reinforced.")
        assert calc.evaluate(GROWTH).to("kA").magnitude == pytest.approx(36)
        calc.iterate(I_AD, "1 kA", "1e-6 A", own.equation("(2)", I_AD, "(I_AD + I_site) / 2"))
        calc.decide("I_next > I_site", "It grows.", "It does not.")
    calc.check("I_next <= 35 kA", "The switchgear withstands it")
    calc.warn("Confirm the growth.")


def test_the_case_keeps_its_headline_and_its_steps_and_the_additions_follow(calc):
    before = as_json(calc)
    add_everything(calc)
    after = as_json(calc)
    assert list(calc.results) == ["I_AD", "added_I_AD", "I_next"]
    assert after["results"]["I_AD"] == before["results"]["I_AD"]
    assert [step["symbol"] for step in after["steps"]] == ["I_AD", "I_next", "I_AD"]
    assert [check.passed for check in calc.checks] == [True, False] and not calc.passed
    assert calc.warnings == ["Confirm the growth."]
    page = render(record_of(calc), ".html").decode()
    assert "The network will be reinforced." in page and "Added by a program" in page


@pytest.mark.slow
@pytest.mark.parametrize(
    "add",
    [add_everything, lambda calc: calc.say("Seen on site."), lambda calc: calc.warn("Take care.")],
)
def test_the_note_verifies_and_says_what_cannot_be_worked_again(calc, add):
    add(calc)
    calc.save("note.pdf")
    done = command("verify", "note.pdf")
    assert (done.status, "what a program added" in done.out) == (0, True), done.out
    assert verified(altered(Path("note.pdf").read_bytes(), edit_a_digit)).status == 1
