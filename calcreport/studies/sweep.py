"""The design chart of a note: its case worked over a grid of inputs."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from calcreport.case.loading import LoadedCase
from calcreport.engine import progress
from calcreport.engine.errors import CalcReportError
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.entries import Result
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import axis_title, column_title
from calcreport.studies.outcome import RowOutcome, heading, results_of
from calcreport.studies.variants import Grid, Variants

MOST_IN_A_NOTE = 1000
_MOST_CURVES, _CURVES_A_CHART, _MOST_COLUMNS = 25, 5, 4


def add_sweep(sheet: Worksheet, loaded: LoadedCase, as_worked: LoadedCase) -> None:
    grid = Grid(loaded)
    if grid.count > MOST_IN_A_NOTE or grid.count > _MOST_CURVES * grid.variations[0].count:
        raise loaded.refusal(
            ("sweep",),
            f"a note holds at most {MOST_IN_A_NOTE} points and {_MOST_CURVES} curves, with the "
            "first input along the axis; write a larger sweep to .csv or .xlsx",
        )
    outcomes, results = _work_points(sheet, loaded, grid)
    charted, tabulated = _worth_showing(results, outcomes, sheet.trace.headlines)
    sheet.trace.studies["sweep"] = [
        {"inputs": {c.heading: float(x) for c, x in zip(grid.columns, v.cells, strict=True)}}
        | {"results": o.results, "checks": o.verdict, "warnings": o.warnings}
        | {"qualifications": o.qualifications, "error": o.error}
        for v, o in zip(grid, outcomes, strict=True)
    ]
    names = listed([f"“{words}”" for words in grid.words])
    sheet.conclude(f"The results include a design chart of {grid.count} points.")
    if refused := sum(bool(each.error) for each in outcomes):
        sheet.warn(
            f"{refused} of the design chart's {grid.count} points have no result.",
            kind="chart-points-missing",
        )
    with sheet.exhibit("Design chart"):
        sheet.say(
            f"The whole calculation is repeated at {grid.count} points, with other values of {names}. "
            "All else is as in the case worked above. The curves join the points with straight lines."
        )
        for result in charted:
            for chart in _charts(grid, outcomes, result, _marks(sheet, as_worked, grid, result)):
                sheet.show(chart)
        _tabulate(sheet, grid, outcomes, tabulated, results)


def _work_points(
    sheet: Worksheet, loaded: LoadedCase, grid: Grid
) -> tuple[list[RowOutcome], list[Result]]:
    """Each point's outcome, and every result, under a description that is true at all of them."""
    variants, outcomes = Variants(loaded, grid.columns), []
    results = {each.name: each for each in sheet.trace.results}
    kinds = {each.kind for each in sheet.trace.qualifications}
    for variant in progress.counted("Points of the design chart", grid, grid.count):
        try:
            trace = results_of(variants.case(variant.cells))
        except CalcReportError as error:
            outcomes.append(RowOutcome(error=error.cause))
            continue
        outcomes.append(RowOutcome.of(trace))
        for text in variants.cautions(variant.cells, trace):
            sheet.warn(f"Design chart: {text}", kind="chart-warning")
        for caution in (each for each in trace.qualifications if each.kind not in kinds):
            text = f"At some points of the design chart: {caution.brief or caution.text}"
            sheet.conclude(text, text, kind="chart-qualification")
        for each in trace.results:
            if results.setdefault(each.name, each).description != each.description:  # "… for 6 h"
                results[each.name] = replace(each, description=each.known.symbol.description)
    return outcomes, list(results.values())


def _worth_showing(
    results: list[Result], outcomes: list[RowOutcome], headlines: int
) -> tuple[list[Result], list[Result]]:
    """The results to chart and those to tabulate: the answers, unless only others move."""

    def moves(result: Result) -> bool:
        key = _key(result)
        return len({f"{o.results[key]:.6g}" for o in outcomes if key in o.results}) > 1

    answers = [each for each in results if each.name == "solution"] or results[:headlines]
    moving = [each for each in results if moves(each)]
    conductor = [each for each in moving if "conductor" in each.name]
    charted = [each for each in answers if each in moving] or (conductor or moving or answers)[:1]
    return charted[:_MOST_COLUMNS], list(dict.fromkeys((*charted, *answers, *moving)))[
        :_MOST_COLUMNS
    ]


def _marks(sheet: Worksheet, loaded: LoadedCase, grid: Grid, result: Result) -> list[Mark]:
    marks, span, units = [], grid.variations[0].span, result.known.symbol.unit
    designs = [path for path in loaded.givens if path[-1] == "design_current"]
    key = designs[0] if designs in ([("design_current",)], [("common", "design_current")]) else ()
    kind = loaded.givens[key].unit if key else None
    is_like = kind and kind.dimension == units.dimension  # and not a power
    if is_like and result.name == "rating" and all(key not in c.keys for c in grid.columns):
        marks.append(Mark("Design current", None, units.from_si(loaded.givens[key].value)))
    xs = {
        (span.unit.held_like(given.unit) if given.unit else span.unit).from_si(given.value)
        for given in loaded.givens_at(grid.columns[0].keys)
    }
    ys = [units.from_si(r.known.value) for r in sheet.trace.results if r.name == result.name]
    if len(xs) == 1 and ys and min(span.first, span.last) <= min(xs) <= max(span.first, span.last):
        marks.append(Mark("Case worked above", min(xs), ys[0]))
    return marks


def _charts(
    grid: Grid, outcomes: list[RowOutcome], result: Result, marks: list[Mark]
) -> Iterator[Plot]:
    (along, *others), key = grid.variations, _key(result)
    pairs, curves = list(zip(grid, outcomes, strict=True)), dict[str, list[Curve]]()
    for start in range(0, grid.count, along.count):
        run = sorted(pairs[start : start + along.count], key=lambda pair: float(pair[0].cells[0]))
        settings = zip(grid.words[1:], others, run[0][0].cells[1:], strict=True)
        label = ", ".join(f"{w} {_amount(x, e.span.unit.text)}" for w, e, x in settings)
        # A point with no result leaves a gap.
        for has_result, part in itertools.groupby(run, lambda pair: key in pair[1].results):
            xy = [(float(v.cells[0]), o.results[key]) for v, o in part if has_result]
            if len(xy) > 1:
                curves.setdefault(label, []).append(Curve(label, *zip(*xy, strict=True)))
    for start in range(0, len(curves), _CURVES_A_CHART):
        labels = list(curves)[start : start + _CURVES_A_CHART]
        yield Plot(
            f"{result.description} against “{grid.words[0]}”"
            + (f". {labels[0]}" if others and len(labels) == 1 else ""),
            _axis(grid.words[0], along.span.unit.text),
            axis_title(result.description, result.known.symbol.unit),
            [curve for label in labels for curve in curves[label]],
            marks,
        )


def _tabulate(
    sheet: Worksheet,
    grid: Grid,
    outcomes: list[RowOutcome],
    shown: list[Result],
    results: list[Result],
) -> None:
    rows, keys, remarks = [], [_key(each) for each in shown], dict[str, int]()
    for variant, outcome in zip(grid, outcomes, strict=True):
        texts = [f"No result: {outcome.error}"] if outcome.error else outcome.warnings
        numbers = [str(remarks.setdefault(text, len(remarks) + 1)) for text in texts]
        rows.append(
            [
                *(_amount(cell) for cell in variant.cells),
                *(outcome.results.get(key, "–") for key in keys),
                "✗ FAILS" if outcome.failed else outcome.verdict or "–",
                ", ".join(numbers),
            ]
        )
    inputs = zip(grid.words, grid.variations, strict=True)
    headings = [f"{words}\n{amount('', each.span.unit.text)}" for words, each in inputs]
    forms = [each.known.symbol.form for each in results]
    for each in shown:
        symbol = each.known.symbol
        title = f"{symbol:m}" if forms.count(symbol.form) == 1 else each.description
        headings.append(column_title(title, symbol.unit))
    width = len(headings) + 1 + bool(remarks)
    sheet.tabulate(
        "Results at each point",
        [*headings, "Checks", "Remarks"][:width],
        (row[:width] for row in rows),
    )
    for text, number in remarks.items():
        sheet.say(f"Remark {number}. {text}")


def _key(result: Result) -> str:
    return heading(result.name, result.known.symbol.unit.text)


def _amount(number: str, units: str = "") -> str:
    return amount(f"{float(number):.6g}", units)


def _axis(name: str, units: str) -> str:
    return f"{name} ({amount('', units)})" if units else name
