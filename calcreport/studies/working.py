"""A case worked in full, with any study that it asks for, for its note."""

from pathlib import Path

from calcreport.case.loading import LoadedCase
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.reading.common.house_style import Branding
from calcreport.reading.text.source import Source
from calcreport.report.record import Record
from calcreport.studies.outcome import work_out
from calcreport.studies.sensitivity import add_sensitivity
from calcreport.studies.sweep import add_sweep


def worked(
    loaded: LoadedCase, style: Source | None = None, templates: Path | None = None
) -> Record:
    sheet, case, method = Worksheet(), loaded.case, loaded.method
    branding = Branding.of(case.style, style, templates)
    as_worked = work_out(sheet, loaded)
    sheet.trace.authored = case.authored
    for doubt in branding.doubts:
        sheet.warn(doubt, kind="house-style")
    if sheet.trace.results:
        if case.sweep:
            add_sweep(sheet, loaded, as_worked)
        if case.report.sensitivity:
            add_sensitivity(sheet, as_worked.held())
    title = case.title or method.title
    return Record(
        sheet.trace,
        loaded.method_name,
        title,
        method.title,
        case.document,
        case.report,
        loaded.source,
        branding,
    )
