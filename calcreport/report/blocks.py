"""A note as a list of blocks, independent of its format. Strings use the markup of `prose`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal

from calcreport.report.figures.scene import Scene
from calcreport.report.formatting.summary import Answer, CheckVerdict
from calcreport.report.formatting.text import Style
from calcreport.report.maths.markup import Markup
from calcreport.report.maths.origins import Origin

PAPER_WIDTHS = {"A4": 595.28, "Letter": 612.0}  # pt
PAPER_HEIGHTS = {"A4": 841.89, "Letter": 792.0}
SIDE_MARGINS = (62.0, 51.0)  # pt; the wider one is for binding
GUTTER = 26.0  # pt, for a step's number


def text_width(paper: str) -> float:
    return PAPER_WIDTHS[paper] - sum(SIDE_MARGINS)


@dataclass(frozen=True)
class Heading:
    kind: ClassVar[str] = "heading"
    level: int
    number: str
    title: str

    @property
    def anchor(self) -> str:
        return f"section-{self.number}"


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: str
    leads: bool = False  # it introduces the next block, so it stays on the same page


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[str]


@dataclass(frozen=True)
class Column:
    heading: str
    share: float  # of the table's width
    align: Literal["left", "right"] = "left"


@dataclass(frozen=True)
class TableRow:
    """A row of cells. A row with a single cell is a heading across the table."""

    cells: Sequence[str]
    anchor: str = ""


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    label: str  # "Table 3", or nothing
    caption: str
    columns: Sequence[Column]
    rows: Sequence[TableRow]
    width: float = 1.0  # as a fraction of the text width

    @property
    def is_short(self) -> bool:
        """Whether it is kept on one page."""
        return len(self.rows) < 12

    @property
    def anchor(self) -> str:
        return self.label.lower().replace(" ", "-")


@dataclass(frozen=True)
class Working:
    """One row of the calculation: a step, a stated value, a branch or a check."""

    kind: ClassVar[str] = "working"
    label: str
    title: str
    reference: str
    maths: Markup
    origins: Sequence[Origin] = ()
    verdict: str = ""  # Yes, No, PASS or FAIL
    remark: str = ""

    @property
    def anchor(self) -> str:
        return f"step-{self.label}"


@dataclass(frozen=True)
class Proof:
    kind: ClassVar[str] = "proof"
    reference: str
    maths: Markup


@dataclass(frozen=True)
class Picture:
    kind: ClassVar[str] = "picture"
    label: str
    caption: str
    scene: Scene


Block = Heading | Paragraph | Bullets | Table | Working | Proof | Picture


@dataclass
class Note:
    title: str
    subtitle: str
    style: Style
    kind: str = "Calculation note"
    history: Table | None = None  # of revisions
    answers: list[Answer] = field(default_factory=list)
    details: list[Answer] = field(default_factory=list)
    also: list[str] = field(
        default_factory=list
    )  # each answer's equivalent, such as MVA beside A, or ""
    design: Table | None = None
    overview: list[Table] = field(default_factory=list)
    charts: list[Picture] = field(default_factory=list)
    conclusions: list[str] = field(default_factory=list)
    verdicts: list[CheckVerdict] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    checks: int = 0  # the total number of checks, since `verdicts` may list only the failures
    blocks: list[Block] = field(default_factory=list)
    contents_depth: int = 2

    @property
    def contents(self) -> list[Heading]:
        headings = (block for block in self.blocks if isinstance(block, Heading))
        return [each for each in headings if each.level <= self.contents_depth]

    @property
    def failed(self) -> int:
        return sum(not verdict.passed for verdict in self.verdicts)
