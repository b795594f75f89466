"""The keys that every case has, whatever its method."""

from typing import Annotated

from pydantic import Field

from calcreport.engine.digits import FIGURES
from calcreport.engine.trace.entries import Given
from calcreport.reading.common.author import AuthorKeys
from calcreport.reading.common.house_style import HouseStyle
from calcreport.reading.common.spans import Solve, Variation, Varied
from calcreport.reading.keys import Keys
from calcreport.reading.values.fields import Count, OneOf, Words, YesNo
from calcreport.version import FORMAT


class Revision(Keys):
    revision: Annotated[str, Words("Revision", 20)]
    date: Annotated[str, Words("Date of issue", 40)] = ""
    description: Annotated[str, Words("What changed", 500)] = ""
    prepared_by: Annotated[str, Words("Who prepared it", 100)] = ""
    checked_by: Annotated[str, Words("Who checked it", 100)] = ""
    approved_by: Annotated[str, Words("Who approved it", 100)] = ""


class Document(Keys):
    """The title block."""

    project: Annotated[str, Words("Project", 200)] = ""
    client: Annotated[str, Words("Client", 200)] = ""
    number: Annotated[str, Words("Document number, printed on every page", 60)] = ""
    revision: Annotated[str, Words("Revision, printed on every page", 20)] = ""
    date: Annotated[str, Words("Date of issue, printed as typed", 40)] = ""
    prepared_by: Annotated[str, Words("Who prepared the note", 100)] = ""
    checked_by: Annotated[str, Words("Who checked it", 100)] = ""
    approved_by: Annotated[str, Words("Who approved it", 100)] = ""
    status: Annotated[str, Words("A mark on every page, such as DRAFT", 30)] = ""
    revisions: list[Revision] = Field(
        default_factory=list, max_length=50, description="The history"
    )


class Report(Keys):
    """How the note is printed."""

    paper: Annotated[str, OneOf("Paper size", "A4", "Letter", also={"US Letter": "Letter"})] = "A4"
    decimal: Annotated[str, OneOf("Decimal mark", "point", "comma")] = "point"
    detail: Annotated[
        str, OneOf("A summary leaves out the calculation and the proofs", "full", "summary")
    ] = "full"
    units: Annotated[str, OneOf("Units of the note", "SI", "as-typed", "US")] = "SI"
    units_in_formulas: Annotated[bool, YesNo("Show each substituted number's unit")] = False
    sensitivity: Annotated[bool, YesNo("Rank the inputs by their effect on the main result")] = (
        False
    )
    significant_figures: Annotated[
        Given | None, Count("Figures of a result; 4 if left out", 3, 12)
    ] = None

    @property
    def figures(self) -> int:
        return int(self.significant_figures.value) if self.significant_figures else FIGURES


class _Heading(Keys):
    calcreport: Annotated[Given, Count("The format version", 1, FORMAT)]
    method: Annotated[str, Words("The kind of calculation")]
    title: Annotated[str, Words("Title of the note", 300)] = ""
    document: Document = Field(default_factory=Document)


class Case(AuthorKeys, _Heading):
    report: Report = Field(default_factory=Report)
    style: HouseStyle = Field(default_factory=HouseStyle)
    solve: Solve | None = None
    sweep: list[Annotated[Variation, Varied()]] = Field(default_factory=list, max_length=10)
