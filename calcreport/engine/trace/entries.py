"""The record of a calculation: what a worksheet writes, and all that a note may read."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from calcreport.engine.citation import Citation
from calcreport.engine.equation import Condition, Equation
from calcreport.engine.errors import KeyPath
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.standard import Standard
from calcreport.engine.trace.authored import Authored
from calcreport.engine.trace.figures import Bars, Figure
from calcreport.engine.trace.scopes import Known, Scope
from calcreport.engine.trace.statements import Statement, Statements
from calcreport.engine.units.unit import Unit


@dataclass(frozen=True, slots=True)
class Given:
    """A value from a case."""

    value: float  # in coherent SI
    typed: str  # as the user wrote it
    numeral: str | None = None  # the SI value in the digits typed, where that is exact
    source: str = ""
    doubt: str = ""  # why it is probably a slip
    tolerance: float = 0.0  # either way, in SI
    unit: Unit | None = None  # of its key; none for a count, which cannot vary smoothly
    description: str = ""  # of its key


@dataclass(eq=False)
class Input(Known):
    typed: str
    origin: str
    group: str
    row: str = ""  # in a group of like things, such as layers, the one that it belongs to
    topic: Hashable = None  # see Section


@dataclass(eq=False)
class Setting:
    """An input that is not a quantity, such as an arrangement."""

    description: str
    text: str
    origin: str
    group: str
    scope: Scope
    topic: Hashable = None


@dataclass(eq=False)
class Step(Known):
    equation: Equation
    operands: Mapping[Symbol, Known]


@dataclass(eq=False)
class Relation:
    """An equation that a numerical solution satisfies, with its known coefficients."""

    equation: Equation
    operands: Mapping[Symbol, Known]


@dataclass(eq=False)
class LookUp(Known):
    citation: Citation
    row: str


@dataclass(eq=False)
class Stated(Known):
    """A value that no formula gives: an estimate, a limit, or the outcome of a search."""

    reason: str
    citation: Citation


@dataclass(eq=False)
class Tabulated(Known):
    """A value that the note shows in a table alone."""

    table: Tabulation | Iteration


@dataclass(eq=False)
class Branch:
    condition: Condition
    operands: Mapping[Symbol, Known]
    holds: bool
    outcome: str


@dataclass(frozen=True)
class Jump:
    """A threshold at which a standard changes formula, so that its result is not continuous."""

    nearby: str  # a sentence which says that a case is close to it
    within: float = 0.1  # how close that is, as a share of the threshold


@dataclass(eq=False)
class DesignCheck:
    """A design check. The utilisation is demand over capacity, where that has a meaning."""

    name: str  # which stays the same when the wording changes
    description: str
    passed: bool
    utilisation: float | None
    margin: float  # grows as the check gets safer
    condition: Condition
    operands: Mapping[Symbol, Known]


@dataclass(eq=False)
class Remark:
    text: str


@dataclass(eq=False)
class Tabulation:
    """A table. A heading is a symbol or a sentence, and a cell a number or a sentence."""

    caption: str
    headings: Sequence[Symbol | str]
    rows: Sequence[Sequence[float | str]]
    values: list[Known] = field(default_factory=list)  # those that only this table shows


@dataclass(frozen=True, eq=False)
class SavedColumn:
    """Of a table that is too long for a note, and can be saved beside it."""

    title: str
    unit: Unit | None  # none for dates
    values: Any  # a numpy array, in coherent SI


@dataclass(eq=False)
class Pass:
    assumed: dict[Symbol, float]
    found: dict[Symbol, float]  # in the order worked


@dataclass(eq=False)
class Iteration:
    """Every pass in brief, and the entries of the last. Its symbols are as they are printed."""

    title: str
    tolerances: Mapping[Symbol, float]
    relaxation: float
    unlisted: int = 0  # how many more unknowns it has
    shown: list[Symbol] = field(default_factory=list)  # those of the found that a note lists
    passes: list[Pass] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)


@dataclass(eq=False)
class Section:
    """Of the sections on one `topic`, such as one kind of cable, a note shows only what is new."""

    title: str
    scope: Scope
    topic: Hashable = None
    entries: list[Entry] = field(default_factory=list)
    is_supporting: bool = False  # worked before the method itself, but shown after it


Entry = (
    Step | Relation | LookUp | Stated | Branch | Remark | Tabulation | Iteration | Section | Figure
)


@dataclass(eq=False)
class Result:
    name: str
    description: str
    known: Known
    is_tabulated: bool = False  # the first page shows it in a table, or under another name
    also: Known | None = None  # the same result in other terms, such as a current as a power
    is_solution: bool = False  # the input that the case asks to be found


@dataclass(eq=False)
class Part:
    """One calculation of a project. Its chapter works the `governing` scenario in full."""

    name: str
    method: str
    subject: str  # the method's title
    traces: dict[str, Trace]  # by scenario, which is "" where the project has none
    governing: str
    comparison: list[Entry] = field(default_factory=list)  # of its scenarios


@dataclass(eq=False)
class Trace:
    """The fields down to `conclusions` are always kept, and the rest only while recording."""

    results: list[Result] = field(default_factory=list)  # the main one first
    checks: list[DesignCheck] = field(default_factory=list)
    warnings: Statements = field(default_factory=Statements)
    unused: list[KeyPath] = field(default_factory=list)  # quantities of the case not needed
    close_calls: list[tuple[Jump, bool]] = field(default_factory=list)  # with the side taken
    wants_second_solution: bool = False  # it used a formula that is known to overrate at times
    headlines: int = 1  # how many results are the answer, and not a detail of it
    assumed: list[Scope] = field(default_factory=list)  # that of each input that is only assumed
    skipped: list[str] = field(default_factory=list)  # the second solutions that were not run
    conclusions: Statements = field(default_factory=Statements)  # always those with a `kind`
    design: dict[str, Statements] = field(default_factory=dict)  # the basis in brief, by heading
    parameters: dict[str, dict[Symbol, Known]] = field(default_factory=dict)  # of each circuit
    standards: list[Standard] = field(default_factory=list)
    method: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    interpretations: list[str] = field(default_factory=list)
    inputs: list[Input | Setting] = field(default_factory=list)
    overview: list[Tabulation] = field(default_factory=list)  # also shown on the first page
    charts: list[Bars] = field(default_factory=list)  # shown only there
    authored: Authored = field(default_factory=Authored)
    parts: list[Part] = field(default_factory=list)
    drawings: list[Section] = field(default_factory=list)  # shown with the inputs
    entries: list[Entry] = field(default_factory=list)
    exhibits: list[Entry] = field(default_factory=list)  # shown with the results
    saved: list[SavedColumn] = field(default_factory=list)
    studies: dict[str, Any] = field(default_factory=dict)  # for the JSON, such as a sensitivity

    @property
    def qualifications(self) -> list[Statement]:
        """The conclusions that qualify a result."""
        return [each for each in self.conclusions.made if each.kind]

    @property
    def cautions(self) -> list[Statement]:
        """The warnings and the qualifications, which are the same with or without recording."""
        return [*self.warnings.made, *self.qualifications]

    @property
    def answers(self) -> list[Result]:
        """The results that a reader came for."""
        return [
            each for n, each in enumerate(self.results) if n < self.headlines or each.is_solution
        ]


def flattened(entries: Sequence[Entry]) -> list[Entry]:
    """Entries in reading order, with those inside sections and iterations."""
    found: list[Entry] = []
    for entry in entries:
        found.append(entry)
        if isinstance(entry, Section | Iteration):
            found += flattened(entry.entries)
    return found
