"""The parts of a note's `results.json` that every release writes, with their types checked."""

import re
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from calcreport.report.record import versions
from calcreport.version import VERSION

_Numeral = Annotated[str, Field(pattern=r"^-?[0-9]{1,40}(\.[0-9]{1,40})?(e-?[0-9]{1,3})?$")]


class _Part(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False, frozen=True)


class StoredResult(_Part):
    value: float
    unit: str


class StoredCheck(_Part):
    description: str
    passed: bool
    utilisation: float | None


class StoredPart(_Part):
    """One part of a project, in one scenario. The record has the steps of the one that `governs`."""

    name: str
    scenario: str | None
    governs: bool
    results: dict[str, StoredResult]
    checks: list[StoredCheck]

    @property
    def label(self) -> str:
        return f"{self.name} ({self.scenario})" if self.scenario else self.name


class Value(_Part):
    part: str | None = None
    symbol: str
    description: str = ""
    value: float
    unit: str


class StoredInput(Value):
    typed: str | None = None


class StoredStep(Value):
    formula: str = ""
    substituted: str | None
    printed: _Numeral | None
    printed_unit: str | None = None  # if that is not SI


class StoredTable(_Part):
    part: str | None = None
    rows: list[list[float | str]]


class Range(_Part):
    low: float
    high: float
    unit: str


class Tolerances(_Part):
    results: dict[str, Range] = {}


class Point(_Part):
    results: dict[str, float]


class ListedValue(_Part):
    typed: str
    results: dict[str, StoredResult]


class StoredChoice(_Part):
    among: list[ListedValue] = []


class StoredAdditions(_Part):
    """What a program added to a worked case. Its checks follow those of the case."""

    results: list[str]
    checks: int


class StoredOrigin(_Part):
    versions: dict[str, str]
    sha256: dict[str, str]
    own_templates: bool
    added: StoredAdditions | None = None
    detail: str = "full"

    @property
    def release(self) -> str:
        return f"calcreport {self.versions.get('calcreport')}, build {self.versions.get('build')}"

    @property
    def is_this_build(self) -> bool:
        return all(self.versions.get(key) == versions()[key] for key in ("calcreport", "build"))

    @property
    def is_newer(self) -> bool:
        return _numbers(self.versions.get("calcreport", "")) > _numbers(VERSION)


class StoredRecord(_Part):
    method: str
    results: dict[str, StoredResult]
    shown: dict[str, StoredResult] = {}  # those that the pages give in another unit
    checks: list[StoredCheck]
    warnings: list[str]
    conclusions: list[str] = []
    parts: list[StoredPart] = []
    inputs: list[StoredInput]
    steps: list[StoredStep]
    stated: list[Value]
    tables: list[StoredTable]
    tolerances: Tolerances = Tolerances()
    sweep: list[Point] = []
    solve: StoredChoice = StoredChoice()
    record: StoredOrigin

    @property
    def every_result(self) -> dict[str, StoredResult]:
        """All results. Those of a project are keyed by part name, which survives a reordering."""
        own = {n: r for n, r in self.results.items() if not (self.parts and n.startswith("parts["))}
        return own | {f"{p.label}: {n}": r for p in self.parts for n, r in p.results.items()}

    def size_of(self, unit: str) -> float:
        """The largest input in a unit, as the scale for deciding whether a result is negligible."""
        return max((abs(each.value) for each in self.inputs if each.unit == unit), default=0.0)


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall("[0-9]{1,9}", version)[:3]]
