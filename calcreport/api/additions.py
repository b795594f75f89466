"""What a program adds to a case that has been worked. It follows the case, and changes none of it."""

from dataclasses import replace

from calcreport.engine.trace.entries import Section, Trace
from calcreport.engine.trace.scopes import Scope
from calcreport.engine.trace.statements import Statements
from calcreport.report.record import Added, Record

HEADING = "Added by a program"
_CAUTION = (
    "A program added to this note after its case was worked. What it added is not part of the "
    "case, so it cannot be worked again from the case, and no tolerance or study covers it."
)


def with_additions(record: Record, added: Trace) -> Record:
    case = record.trace
    if not (added.inputs or added.entries or added.checks or added.warnings.made):
        return record
    taken, results = {each.name for each in case.results}, []
    for result in added.results:
        name = result.name
        while name in taken:
            name = f"added_{name}"
        taken.add(name)
        results.append(replace(result, name=name))
    sections = [Section(HEADING, Scope(), None, added.entries)] if added.entries else []
    trace = replace(
        case,
        method=[*case.method, _CAUTION],
        inputs=[*case.inputs, *added.inputs],
        entries=[*case.entries, *sections],
        results=[*case.results, *results],
        checks=[*case.checks, *added.checks],
        warnings=Statements([*case.warnings.made, *added.warnings.made]),
    )
    return replace(
        record, trace=trace, added=Added([each.name for each in results], len(added.checks))
    )
