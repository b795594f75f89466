"""The quality flags beside a load's readings. A reading that is flagged as invalid is missing."""

import re
from collections import defaultdict

import numpy as np

from calcreport.reading.series.cells import CellKind, sample_of
from calcreport.reading.series.model import Floats, LoadColumn, LoadRemarks, Readings
from calcreport.reading.series.words import FLAG_WORDS, heads_flags, words_of

# These words mark a missing reading in any column.
_INVALID = re.compile(
    r"(?:data |value |reading )?(?:invalid\w*|bad(?: ?(?:quality|data|input|value|comm).*)?"
    r"|missing(?: data| value| reading)?|no ?(?:data|reading|value)|not ?(?:valid|available)"
    r"|ungültig|fehlend|fehlt|manquante?|ongeldig|inválid[oa]|non valid[eo])"
)
# These words mark a missing reading only in a column that is headed as flags.
_FAILED = re.compile(
    r"bad.*|invalid.*|missing.*|err(?:or)?|nok|not ok|unavailable|gestört|time ?out"
    r"|(?:\w+ )?fail(?:ed|ure)?|(?:no|lost) ?comm\w*|comm\w* ?(?:fail|los|err|fault|down)\w*"
)
_DOUBTFUL = re.compile(r"(?:suspect|questionable|uncertain|doubtful|unreliable|stale|frozen).*")
_SOUND = re.compile(
    r"|ok(?:ay)?|good.*|valid(?:ated|e)?|gültig|a|actual|measured|real|normal|final|verified"
    r"|on|off|idle|stand ?by|night|sleep\w*|wait\w*|running|stopped|open|closed|(?:dis)?charging"
)
_YES, _NO = ("1", "true", "yes", "y", "x"), ("0", "false", "no", "n")
_SAYS_VALID = {"valid", "validity", "ok", "good"}
_SAYS_INVALID = {"invalid", "bad", "missing", "error"}
_GENERAL_WORDS = {"data", "is", "code", "value", "reading", "meter", "of"}
_MOST_FLAGS = 12  # distinct values; a column with more holds a quantity
_FEWEST_FROZEN = 4  # equal readings, to suggest that a logger held its last value


def flag_columns(body: Readings, load: LoadColumn) -> list[LoadColumn]:
    """Returns the columns that may hold flags for the load, and not for another quantity."""
    headed = [c for c in body.columns if c is not load and _is_headed_as_flags(c)]
    texts = [c for c in body.columns if c.kind is CellKind.TEXT and c not in (load, *headed)]
    return [c for c in headed if _owner(c, headed, body) in (None, load)] + texts


def invalid_readings(columns: list[LoadColumn]) -> dict[int, str]:
    """Each row that is flagged as invalid, with the cause for a message."""
    causes = {}
    for column in columns:
        invalid = _invalid_flags(column)
        for row, flag in enumerate(column.cells if invalid else ()):
            if flag in invalid:
                causes[row] = f"the reading is marked '{flag}' in {column.name}, so it is missing"
    return causes


def warn_of_other_flags(
    columns: list[LoadColumn], values: Floats, lines: list[int], remarks: LoadRemarks
) -> None:
    """Warns of a flag that means "suspect", or an unknown one whose readings are all equal."""
    for column in filter(_is_headed_as_flags, columns):
        rows_of = defaultdict(list)
        for row in np.flatnonzero(~np.isnan(values)).tolist():
            rows_of[column.cells[row]].append(row)
        for flag, rows in rows_of.items():
            marked = values[rows]
            is_frozen = len(rows) >= _FEWEST_FROZEN and marked.min() == marked.max()
            is_suspect = len(rows_of) > 1 and (is_frozen or not marked.any())
            if _DOUBTFUL.fullmatch(_plain(flag)) or (
                is_suspect and not _SOUND.fullmatch(_plain(flag))
            ):
                value = "" if not is_suspect else ", all equal," if marked.any() else ", all zero,"
                remarks.warn(
                    f"The readings that {column.name} marks '{flag}'{value} are used as they stand. "
                    f"There are {len(rows)}, from line {lines[rows[0]]}. If they are not true "
                    "readings, choose the others with load.rows, and set load.gaps."
                )
                break


def _is_headed_as_flags(column: LoadColumn) -> bool:
    return heads_flags(column.heading) and len(set(sample_of(column.cells))) <= _MOST_FLAGS


def _owner(flags: LoadColumn, headed: list[LoadColumn], body: Readings) -> LoadColumn | None:
    """Returns the one column that the flags describe, by their heading or position, or None."""
    values = [c for c in body.columns if c.kind is CellKind.NUMBER and c not in headed]
    if name := _name_in(flags.heading) - FLAG_WORDS - _GENERAL_WORDS:
        named = [column for column in values if name <= _name_in(column.heading)]
        return named[0] if len(named) == 1 else None
    before = body.columns[body.columns.index(flags) - 1]
    follows_values = [c for c in headed if body.columns[body.columns.index(c) - 1] in values]
    return before if flags in follows_values and len(follows_values) > 1 else None


def _name_in(heading: str) -> set[str]:
    return {*words_of(heading), *re.findall(r"\d+", heading)}


def _invalid_flags(column: LoadColumn) -> set[str]:
    texts = {flag: _plain(flag) for flag in set(column.cells)}
    invalid = {flag for flag, text in texts.items() if _INVALID.fullmatch(text)}
    if not _is_headed_as_flags(column):
        return invalid
    words = set(words_of(column.heading))
    if set(texts.values()) <= {"", *_YES, *_NO}:  # a yes/no column: its heading gives the sense
        answers = _YES if words & _SAYS_INVALID else _NO if words & _SAYS_VALID else ()
        return {flag for flag, text in texts.items() if text in answers}
    return invalid | {flag for flag, text in texts.items() if _FAILED.fullmatch(text)}


def _plain(flag: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", flag[:60].lower()))
