"""A standard as the engine sees it: a name, symbols, equations, conditions and tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from calcreport.engine.citation import Citation, Edition
from calcreport.engine.equation import Condition, Equation
from calcreport.engine.errors import FormulaError
from calcreport.engine.formula.symbols import Symbol, symbol
from calcreport.engine.units.practice import usual
from calcreport.engine.units.unit import Unit


@dataclass(frozen=True, eq=False)
class LookUpTable:
    """Values by row, as numerals in coherent SI with the digits that the standard prints."""

    citation: Citation
    columns: tuple[Symbol, ...]
    rows: Mapping[str, tuple[str | None, ...]]

    def numeral(self, row: str, column: Symbol) -> str | None:
        return self.rows[row][self.columns.index(column)]


class Standard(Edition):
    """The declarations of one edition of one standard.

    `uses` lists symbols declared elsewhere that its formulas may name, unless it declares the name again.
    A case needs few of the formulas, so each is read and proved when it is first used.
    """

    def __init__(self, name: str, title: str, uses: Iterable[Symbol] = ()) -> None:
        super().__init__(name, title)
        self.symbols = {each.name: each for each in uses}
        self.declared: list[Symbol] = []
        self.equations: list[Equation] = []
        self.conditions: list[Condition] = []
        self.tables: list[LookUpTable] = []

    def __repr__(self) -> str:
        return f"<Standard {self.name}>"

    def part(self, *others: "Standard") -> "Standard":
        """A new namespace of the same standard, which can use its symbols and those of `others`."""
        uses = [each for source in (self, *others) for each in source.symbols.values()]
        part = Standard(self.name, self.title, uses)
        part.is_second_hand = self.is_second_hand
        return part

    def symbol(self, name: str, unit: str | Unit, description: str, form: str = "") -> Symbol:
        """Declare a symbol for its formulas. A unit given as text is shown as cable engineers do."""
        if any(each.name == name for each in self.declared):
            raise FormulaError(f"{self.name} already has a symbol {name}")
        units = usual(unit) if isinstance(unit, str) else unit
        self.symbols[name] = symbol(name, units, description, form)
        self.declared.append(self.symbols[name])
        return self.symbols[name]

    def equation(
        self, number: str, target: Symbol, formula: str, description: str = "", *, caveat: str = ""
    ) -> Equation:
        """Declare an equation under its number or clause, if known."""
        return self._declare(Citation(self, number, caveat), target, formula, description)

    def derived(
        self, target: Symbol, formula: str, description: str = "", *, basis: str = ""
    ) -> Equation:
        """Declare an equation that the standard does not print. `basis` is what it follows from."""
        citation = Citation(self if basis else None, basis, "derived")
        return self._declare(citation, target, formula, description)

    def geometry(self, target: Symbol, formula: str, description: str = "") -> Equation:
        """Declare plain geometry or a definition, which needs no authority."""
        return self._declare(Citation(), target, formula, description)

    def condition(self, number: str, formula: str, question: str = "") -> Condition:
        """Declare a comparison, under its clause if it has one. A branch is headed by its `question`."""
        citation = Citation(self, number) if number else Citation()
        self.conditions.append(
            Condition(
                formula, self.symbols, citation, question=question, trusted=True, deferred=True
            )
        )
        return self.conditions[-1]

    def table(
        self, number: str, columns: Sequence[Symbol], rows: Mapping[str, str], *, caveat: str = ""
    ) -> LookUpTable:
        """Declare a table. A row is its numerals with spaces between, and `-` for a gap."""
        cells = {
            name: tuple(None if cell == "-" else cell for cell in row.split())
            for name, row in rows.items()
        }
        if any(len(row) != len(columns) for row in cells.values()):
            raise FormulaError(f"each row of {self.name} {number} needs {len(columns)} values")
        self.tables.append(LookUpTable(Citation(self, number, caveat), tuple(columns), cells))
        return self.tables[-1]

    def _declare(self, citation: Citation, target: Symbol, formula: str, title: str) -> Equation:
        self.equations.append(
            Equation(target, formula, self.symbols, citation, title, deferred=True)
        )
        return self.equations[-1]
