"""Reads CSV in any dialect. It detects the encoding, the separator and unbalanced quotes."""

import csv
import io
import itertools
import re
from collections.abc import Iterator
from typing import IO

from calcreport.reading.tables.rows import FileRow, TableFile, tidied, trimmed
from calcreport.reading.text.source import encoding_of

_SAMPLE = 50  # lines, to find the separator in
_DECLARATION = re.compile(r"sep=(.?)", re.IGNORECASE)
# The usual differences between consecutive times written as numbers. From 0030 to 0100 is 70.
_STEPS_OF_TIME = (1, 5, 10, 15, 30, 45, 50, 55, 60, 70, 100, 300, 600, 900, 1800, 3600)
_NOT_TEXT = "it is neither xlsx nor text in UTF-8, UTF-16 or Windows-1252"
_UNDECODED = re.compile("[\udc80-\udcff]")
_VALUE = re.compile(r"[-+−]?\d[\d.,:/ -]*")


class DelimitedText(TableFile):
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        file.seek(0)
        self.encoding = encoding_of(_encoding_sample(file))
        self.separator = _separator(list(itertools.islice(self._lines(), _SAMPLE)))

    def __iter__(self) -> Iterator[FileRow]:
        has_ended = False

        def lines() -> Iterator[str]:
            nonlocal has_ended
            yield from self._lines()
            has_ended = True

        separator, line = self.separator or "\x1f", 1
        reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
        try:
            for cells in reader:
                # The reader asks for a line after the last only if a quotation is still open.
                if has_ended or _swallows_cells(cells, separator, reader.line_num > line):
                    raise ValueError(
                        f'line {line} has a stray quotation mark ("), which swallows what follows '
                        "it. Close it or delete it; if it means ditto, write the value again"
                    )
                kept = trimmed([tidied(cell) for cell in cells], line)
                if kept and not (line == 1 and _DECLARATION.fullmatch(kept[0])):
                    yield FileRow(line, kept, len(cells))
                line = reader.line_num + 1
        except csv.Error as error:
            raise ValueError(
                f'line {line} is not valid CSV: {error}. Is a quotation mark (") left open?'
            ) from None

    def _lines(self) -> Iterator[str]:
        self._file.seek(0)
        text = io.TextIOWrapper(self._file, self.encoding, "surrogateescape", newline="")
        try:
            for number, line in enumerate(text, start=1):
                if "\0" in line or (not line.isascii() and _UNDECODED.search(line)):
                    raise ValueError(f"{_NOT_TEXT}, as line {number} shows; save it as UTF-8")
                yield line
        except UnicodeError:
            raise ValueError(f"{_NOT_TEXT}; save it as UTF-8") from None
        finally:
            if not self._file.closed:
                text.detach()


def _swallows_cells(cells: list[str], separator: str, has_line_breaks: bool) -> bool:
    """Whether two stray quotes made one cell of several. A cell may rightly hold line breaks."""
    for cell in cells:
        if cell.startswith(separator) and cell.rstrip(" ").endswith(separator):
            return True
        if has_line_breaks and len(lines := re.split(r"\r\n?|\n", cell)) > 1:
            is_ditto = not lines[0].split(separator)[0].strip()
            later = (part.strip() for line in lines[1:] for part in line.split(separator))
            is_as_wide_as_a_row = cell.count(separator) >= len(cells) - 1
            if is_as_wide_as_a_row and (is_ditto or any(map(_VALUE.fullmatch, later))):
                return True
            if is_ditto and separator in cell:
                return True
    return False


def _encoding_sample(file: IO[bytes]) -> bytes:
    """Returns enough to detect the encoding: the start, and each distinct run of non-ASCII bytes."""
    start = file.read(200) + file.readline()
    beyond = (line for line in file if not line.isascii())
    return b" ".join(
        (start, *{run for line in beyond for run in re.findall(rb"[\x80-\xff]+", line)})
    )


def _separator(lines: list[str]) -> str:
    """The separator, or nothing for a single column, whose commas are then decimal."""
    lines = [re.sub(r'"[^"]*"', "q", line).strip("\r\n") for line in lines if line.strip()]
    if lines and (declared := _DECLARATION.fullmatch(lines[0])) and declared[1]:
        return declared[1]
    lines = [line for line in lines if not line.startswith("# ")] or lines
    for candidate in "\t;|":
        if 2 * sum(candidate in line for line in lines) >= len(lines) > 0:
            return candidate
    numbers = [line for line in lines if re.fullmatch(r"\s*[-+]?\d+(,\d+)?\s*[^\d,]{0,12}", line)]
    if 2 * len(numbers) >= len(lines) > 1:
        above = lines[: lines.index(numbers[0])]
        if not (above and "," in above[-1]) and not _hold_times(numbers):
            return ""
    return ","


def _hold_times(lines: list[str]) -> bool:
    """Whether lines such as `7,600` and `8,1000` are each a time and a load, and not one number."""
    pairs = [
        found.groups() for line in lines if (found := re.match(r"\s*(\d{1,20}),(\d{1,20})", line))
    ]
    if len(pairs) < max(2, 0.8 * len(lines)):
        return False
    for numbers in zip(*pairs, strict=True):
        steps = [int(b) - int(a) for a, b in itertools.pairwise(numbers)]
        even = max(sum(sign * step in _STEPS_OF_TIME for step in steps) for sign in (1, -1))
        if even > 0.8 * len(steps):
            return True
    return all(len(first) >= 8 for first, _ in pairs)
