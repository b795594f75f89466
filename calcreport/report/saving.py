"""A note in the format that each file's name asks for."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from calcreport.engine import progress
from calcreport.engine.errors import OutputError
from calcreport.engine.prose import listed
from calcreport.report.outputs import blamed_on, refuse_to_overwrite, write_all
from calcreport.report.publication import Publication
from calcreport.report.writers import sheets, temperatures

_WRITERS = {
    ".pdf": ("pdf", "write_pdf"),
    ".html": ("html", "write_html"),
    ".docx": ("word", "write_word"),
}
ENDINGS = (*_WRITERS, ".json")
WITH_TABLES = (*ENDINGS, *sheets.ENDINGS)  # for a case that has temperatures to save


def check_ending(path: Path, endings: Iterable[str] = ENDINGS) -> str:
    if path.suffix.lower() not in endings:
        raise OutputError(f"{path}: the name must end in {listed(list(endings), 'or')}")
    return path.suffix.lower()


def render(publication: Publication, ending: str) -> bytes:
    if ending == ".json":
        return publication.json
    if ending in sheets.ENDINGS and (record := publication.record):
        return temperatures.write_columns(
            temperatures.saved_columns(record.trace), record.style, ending
        )
    module, function = _WRITERS[ending]  # each loads libraries that the others do not need
    writer = import_module(f"calcreport.report.writers.{module}")
    content: bytes = getattr(writer, function)(publication)
    return content


def save(publication: Publication, paths: Iterable[Path]) -> None:
    """Write a note in each path's format. If one cannot be made or written, none is."""
    record = publication.record
    has_table = record is not None and bool(temperatures.saved_columns(record.trace))
    endings = {path: check_ending(path, WITH_TABLES if has_table else ENDINGS) for path in paths}
    contents = {}
    for path, ending in endings.items():
        with progress.stage(f"Writing {path.name}"), blamed_on(path):  # libraries use temp files
            contents[path] = render(publication, ending)
    refuse_to_overwrite(contents, [*publication.read_from, *publication.branding.paths])
    write_all(contents)
