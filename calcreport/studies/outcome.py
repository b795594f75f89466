"""A case's results, checks and cautions. A note and a row of a table both get them here."""

from dataclasses import dataclass, field

from calcreport.case.loading import LoadedCase
from calcreport.engine import progress
from calcreport.engine.prose import listed, plain
from calcreport.engine.trace.entries import Trace
from calcreport.engine.trace.statements import Statements
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.studies.choosing import choose
from calcreport.studies.solution import Solution
from calcreport.studies.solving import search
from calcreport.studies.tolerances import add_tolerances


def solution_of(loaded: LoadedCase) -> Solution | None:
    """None if the case asks for none."""
    request = loaded.case.solve
    if not request:
        return None
    with progress.stage(f"Solving for {request.input}"):
        if request.among:
            return choose(loaded, request, request.among)
        return search(loaded, request, request.between) if request.between else None


def work_at_solution(sheet: Worksheet, loaded: LoadedCase) -> LoadedCase:
    """Work a case, at its solution if it asks for one. Returns the case as it was worked."""
    solution = solution_of(loaded)
    loaded = solution.loaded if solution else loaded
    loaded.work(sheet)
    if solution:
        solution.state(sheet)
    return loaded


def work_out(sheet: Worksheet, loaded: LoadedCase) -> LoadedCase:
    """The same, and then over the ranges of its assumed values and its tolerances."""
    loaded = work_at_solution(sheet, loaded)
    if sheet.trace.results:
        if loaded.method.review:
            loaded.method.review(sheet, loaded.case)
        add_tolerances(sheet, loaded)
    if skipped := sheet.trace.skipped:
        sheet.warn(
            f"To save time, this result was found without {listed(skipped, 'or')}.",
            "For a .csv or .xlsx table, --cross-check runs every second solution.",
            kind="cross-check-skipped",
        )
    return loaded


def results_of(loaded: LoadedCase, *, cross_check: bool = False) -> Trace:
    """The same, with no steps recorded."""
    sheet = Worksheet(recording=False, cross_check=cross_check)
    work_out(sheet, loaded)
    return sheet.trace


@dataclass
class RowOutcome:
    """Plain data, which can pass between processes."""

    results: dict[str, float] = field(default_factory=dict)  # by heading, such as `rating [A]`
    checks: int = 0
    failed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    qualifications: list[str] = field(default_factory=list)
    error: str = ""
    traceback: str = ""  # of an error in the program itself

    @classmethod
    def of(cls, trace: Trace) -> "RowOutcome":
        results = {}
        ranges = trace.studies.get("tolerances", {}).get("results", {})
        for each in trace.results:
            units = each.known.symbol.unit
            results[heading(each.name, units.text)] = units.from_si(each.known.value)
            for end in ("low", "high") if each.name in ranges else ():
                results[heading(f"{each.name}.{end}", units.text)] = ranges[each.name][end]
        failed = [plain(check.description) for check in trace.checks if not check.passed]
        warnings = list(map(plain, trace.warnings))
        qualifications = list(map(plain, Statements(trace.qualifications)))
        return cls(results, len(trace.checks), failed, warnings, qualifications)

    @property
    def verdict(self) -> str:
        if self.failed:
            return f"FAIL: {'; '.join(self.failed)}"
        return "pass" if self.checks else ""


def heading(name: str, units: str) -> str:
    return f"{name} [{units}]" if units else name
