"""The cases to start from: the examples, and what each plug-in offers."""

from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from calcreport.case.loading import load
from calcreport.case.registry import load_method, method_names
from calcreport.engine.errors import CalcReportError
from calcreport.reading.text.source import Source
from calcreport.version import FORMAT


def starter_names() -> list[str]:
    examples = (each.stem for each in _examples().glob("*.yaml"))
    return sorted({*examples, *method_names()})


def starter_source(name: str) -> Source:
    """It is empty for a plug-in that offers none."""
    path = _examples() / f"{name}.yaml"
    if path.is_file():
        return Source(path.name, path.read_bytes(), path.parent)
    return Source(path.name, load_method(name).starter.encode())


def starter_with_files(name: str) -> tuple[bytes, dict[str, bytes]]:
    """Its text, and the files that it names. With no starter, a case only names its method."""
    source = starter_source(name)
    with suppress(CalcReportError):
        load(source)  # which reads those files
    return source.content or f"calcreport: {FORMAT}\nmethod: {name}\n".encode(), source.files


def _examples() -> Path:
    return Path(str(files("calcreport.examples")))
