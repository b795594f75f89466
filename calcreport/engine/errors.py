"""The errors that a user can cause. Each says where and why, and needs no traceback."""

from collections.abc import Iterable
from dataclasses import dataclass

from calcreport.engine.prose import plain


class CalcReportError(Exception):
    """The base of every error that calcreport raises on purpose."""

    def __init__(self, message: str) -> None:
        super().__init__(plain(message))

    @property
    def cause(self) -> str:
        """The message on one line, without the place in a file."""
        return " ".join(str(self).split())


class UnitError(CalcReportError, ValueError):
    """A number or a unit cannot be read, or is of the wrong kind."""


class FormulaError(CalcReportError, ValueError):
    """A formula cannot be read."""


class DimensionError(FormulaError):
    """The units of a formula do not agree."""


class CalculationError(CalcReportError):
    """A step has no value, or the calculation has no solution."""


class ConvergenceError(CalculationError):
    """An iteration did not settle."""


class OutputError(CalcReportError):
    """A note cannot be written."""


KeyPath = tuple[str | int, ...]


def key_text(path: KeyPath) -> str:
    """A path as users write it, counting list items from 1: `sources[2].depth`."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).removeprefix(".")


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with a case."""

    path: KeyPath
    message: str
    file: str = ""
    line: int | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        return plain(": ".join(filter(None, (place, key_text(self.path), self.message))))


class CaseError(CalcReportError):
    """A case is refused. `problems` lists every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    @property
    def faults(self) -> tuple[Problem, ...]:
        """The name that releases 0.1.0 and 0.2.0 gave to `problems`."""
        return self.problems

    @property
    def cause(self) -> str:
        problems = (Problem(problem.path, problem.message) for problem in self.problems)
        return " ".join("; ".join(map(str, problems)).split())

    def __reduce__(self) -> tuple[type, tuple[tuple[Problem, ...]]]:
        return type(self), (self.problems,)


def refuse(path: KeyPath, message: str) -> CaseError:
    """The error for a single problem; the caller that knows the file adds the line."""
    return CaseError([Problem(path, message)])
