"""A figure as strokes, discs and text, in points with y downwards."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from calcreport.engine.trace.figures import Area, Point
from calcreport.report.fonts import text_width
from calcreport.report.formatting.direction import isolated
from calcreport.report.formatting.text import Style, TextRun

INK, MUTED, GRID = "#1b1f24", "#59616b", "#d9dde2"
TEXT_SIZE, SCRIPT_SIZE = 9.0, 8.0
LINE_HEIGHT = 12.0
_SHIFTS = {"": 0.0, "sub": 2.2, "sup": -3.2}


@dataclass(frozen=True)
class Stroke:
    points: Sequence[Point]
    colour: str = INK  # or "none"
    width: float = 0.6
    dashes: Sequence[float] = ()
    fill: str = "none"  # anything else closes the outline


@dataclass(frozen=True)
class Disc:
    centre: Point
    radius: float
    fill: str
    colour: str = INK
    width: float = 0.5


@dataclass(frozen=True)
class Lettering:
    """One run of text, from the left end of its baseline."""

    at: Point
    text: str
    size: float
    italic: bool
    colour: str


@dataclass(frozen=True)
class Bitmap:
    at: Point  # its top left
    size: Point
    content: bytes  # PNG or JPEG


@dataclass
class Scene:
    width: float
    height: float
    style: Style
    items: list[Stroke | Disc | Lettering] = field(default_factory=list)
    bitmaps: Sequence[Bitmap] = ()  # beneath the items

    def measure(self, sentence: str) -> float:
        runs = self.style.runs(sentence)
        return sum(
            text_width(r.text, r.italic) * (SCRIPT_SIZE if r.shift else TEXT_SIZE) for r in runs
        )

    def shortened(self, sentence: str, room: float) -> str:
        """Truncates a label to fit. This drops its markup, but only plain names are ever too long."""
        if self.measure(sentence) <= room:
            return sentence
        text = "".join(run.text for run in self.style.runs(sentence))
        while text and self.measure(f"{text}…") > room:
            text = text[:-1]
        return f"{text}…"

    def write(self, at: Point, sentence: str, anchor: float = 0.0, colour: str = INK) -> None:
        """Write a line, centred on `at` vertically. `anchor` is 0 for its left end, 1 for its right."""
        x, y = at[0] - anchor * self.measure(sentence), at[1] + 0.33 * TEXT_SIZE
        for run in self._joined_runs(sentence):
            size, text = SCRIPT_SIZE if run.shift else TEXT_SIZE, run.text.strip()
            if text:
                lead = text_width(run.text[: run.text.index(text)], run.italic) * size
                self.items.append(
                    Lettering((x + lead, y + _SHIFTS[run.shift]), text, size, run.italic, colour)
                )
            x += text_width(run.text, run.italic) * size

    def _joined_runs(self, sentence: str) -> Iterator[TextRun]:
        """Merges isolated right-to-left text with its neighbours, since its width is not known."""
        for (italic, shift), runs in groupby(
            self.style.runs(sentence), lambda r: (r.italic, r.shift)
        ):
            text = "".join(run.text for run in runs)
            yield TextRun(isolated(text, self.style.right_to_left), italic, shift)

    def write_over(self, at: Point, sentence: str, anchor: float) -> None:
        """Write a line on a white background, where it may cross other lines."""
        width = self.measure(sentence)
        ground = Area.box((at[0] + (0.5 - anchor) * width, at[1]), width + 3, LINE_HEIGHT, "white")
        self.items.append(Stroke(ground.corners, "none", fill="#ffffff"))
        self.write(at, sentence, anchor)
