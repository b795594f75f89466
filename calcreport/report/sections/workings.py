"""The rows of the calculation: each step, branch and check, typeset and with its operands' origins."""

from collections.abc import Iterable
from dataclasses import replace

from calcreport.engine.errors import OutputError
from calcreport.engine.formula import tree
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Branch, DesignCheck, Relation, Stated, Step, Tabulated
from calcreport.engine.trace.scopes import Alias, Known, Scope
from calcreport.report.blocks import Working
from calcreport.report.formatting.text import Style
from calcreport.report.maths.boxes import SIZE, lay_out
from calcreport.report.maths.origins import Origin
from calcreport.report.sections.step_maths import StepMaths

Row = Step | Relation | Stated | Branch | DesignCheck

_MOST_ORIGINS = 30
_TALLEST = 600 / SIZE  # em; a step never splits across pages


def is_a_renaming(entry: object) -> bool:
    """Whether a standard's step only gives a value another name. An author's own is kept."""
    if not isinstance(entry, Step) or not isinstance(entry.equation.tree, tree.Name):
        return False
    return entry.equation.trusted


class Workings:
    """Makes the rows of one note, and remembers where each value is to be found."""

    def __init__(self, style: Style, width: float) -> None:
        self.style, self.width = style, width / SIZE
        self.places: dict[int, tuple[str, str]] = {}  # label and anchor, by an entry's identity
        self.stand_ins: dict[int, object] = {}  # the entry shown for each omitted repeat, by `id`
        self.context: Scope | None = None  # the current scope, whose symbols need no subscript

    def row(self, label: str, entry: Row) -> Working:
        match entry:
            case Step(equation=equation):
                title, maths = self._title(equation.description, entry), self._maths.step(entry)
                row = Working(label, title, equation.citation.marked, maths, self._origins(entry))
            case Relation(equation):
                maths, origins = self._maths.relation(entry), self._origins(entry)
                row = Working(label, equation.title, equation.citation.marked, maths, origins)
            case Stated():
                title = ". ".join(filter(None, (self._title("", entry), entry.reason)))
                row = Working(label, title, entry.citation.marked, self._maths.stated(entry))
            case Branch():
                row = self._test(label, entry.condition.question or "Does this hold?", entry)
                row = replace(row, verdict="Yes" if entry.holds else "No", remark=entry.outcome)
            case DesignCheck():
                verdict = "PASS" if entry.passed else "FAIL"
                row = replace(self._test(label, entry.description, entry), verdict=verdict)
        box = lay_out(row.maths)
        if box.width > self.width + 0.01 or box.height + box.depth > _TALLEST:
            raise OutputError(
                f"the formula of '{row.title}' cannot fit on a page; split it into steps"
            )
        return row

    def place_of(self, known: Known) -> tuple[str, str] | None:
        known = _first_named(known)
        entry = known.table if isinstance(known, Tabulated) else known
        return self.places.get(id(self.stand_ins.get(id(entry), entry)))

    @property
    def _maths(self) -> StepMaths:
        return StepMaths(self.style, self.width, self.context)

    def _title(self, description: str, known: Known) -> str:
        whose = known.scope.title_for(self.context)
        description = description or known.printed().description
        return f"{whose}: {description}" if whose else description

    def _test(self, label: str, title: str, entry: Branch | DesignCheck) -> Working:
        maths = self._maths.test(entry)
        return Working(label, title, entry.condition.citation.marked, maths, self._origins(entry))

    def _origins(self, entry: Step | Relation | Branch | DesignCheck) -> list[Origin]:
        formula = entry.condition if isinstance(entry, Branch | DesignCheck) else entry.equation
        origins = []
        for symbol, known in entry.operands.items():
            here = known.printed(self.context) if symbol in formula.operands else symbol  # an item
            there = _first_named(known).printed(self.context)
            if place := self.place_of(known):
                origins.append(Origin(_with_alias(here, there), *place))
        origins = list(dict.fromkeys(origins))
        return origins if len(origins) <= _MOST_ORIGINS else list(_first_of_each_place(origins))


def _first_named(known: Known) -> Known:
    if isinstance(known, Step) and is_a_renaming(known):
        return _first_named(*known.operands.values())
    return _first_named(known.of) if isinstance(known, Alias) else known


def _with_alias(symbol: Symbol, there: Symbol) -> str:
    """An operand, with the name that it has where the reader will find it."""
    return f"{symbol:m}" if symbol.form == there.form else f"{symbol:m} = {there:m}"


def _first_of_each_place(origins: Iterable[Origin]) -> Iterable[Origin]:
    """Shortens the origins of a long sum to the first two from each step or table."""
    seen: dict[str, int] = {}
    for origin in origins:
        seen[origin.label] = seen.get(origin.label, 0) + 1
        if seen[origin.label] <= 2 and len(seen) <= _MOST_ORIGINS:
            yield origin
