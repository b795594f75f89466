"""The first screen: the cases to start from, and those in the folder."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache
from typing import Any

from markupsafe import Markup as Html

from calcreport.case.loading import load, method_named
from calcreport.case.registry import load_method, method_names
from calcreport.case.starters import starter_names, starter_source
from calcreport.editor.figures import figures_of, scene_of
from calcreport.editor.folder import CASE_ENDINGS, CaseFolder
from calcreport.editor.form.controls import as_typed
from calcreport.editor.formulas import typeset_formulas
from calcreport.editor.pages import html_of
from calcreport.engine.errors import CalcReportError
from calcreport.engine.trace.figures import Drawing
from calcreport.reading.text.overrides import value_at
from calcreport.reading.text.source import Source, decode
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.report.sections.front_page import front_page
from calcreport.studies.working import worked

_WIDTH = 290  # pt
_MOST_FORMULAS = 3
_NAMES_A_METHOD = re.compile(r"""(?im)(?:^|[{,])\s*["']?calcreport["']?\s*:""")


@dataclass(frozen=True)
class StarterCard:
    name: str
    method: str
    title: str
    about: str = ""


@dataclass(frozen=True)
class ListedCase:
    name: str
    title: str
    document: str
    changed: datetime
    has_draft: bool


@cache
def starter_cards() -> list[StarterCard]:
    """Sorted by method. The starter that has the name of its method comes first."""
    cards, order = list(map(_card, starter_names())), method_names()
    return sorted(cards, key=lambda card: (order.index(card.method), card.name != card.method))


def starter_picture(name: str) -> str:
    """The HTML for a starter's card: its first figure or its formulas, and its result."""
    source = starter_source(name)
    record = worked(load(source))
    figure = next(iter(figures_of(record.trace)), None)
    if isinstance(figure, Drawing):
        figure = replace(figure, legend=(), callouts=())
    formulas = [Html(page) for _, page in typeset_formulas(_data(source), {})]
    return html_of(
        "card.html",
        note=front_page(record),
        scene=figure and scene_of(figure, _WIDTH, record.style),
        formulas=formulas[:_MOST_FORMULAS],
    )


def cases_in(folder: CaseFolder) -> list[ListedCase]:
    """Newest first. An invalid case is listed too, but a cable file or a style file is not."""
    found = []
    for name in folder.files(CASE_ENDINGS):
        with suppress(CalcReportError, OSError):
            text, _ = folder.read(name)
            if not _NAMES_A_METHOD.search(text):
                continue
            data = _data(Source(name, text.encode()))
            if value_at(data, ("record",)) is None:  # skips a note's JSON results
                found.append(_listed(folder, name, data))
    return sorted(found, key=lambda each: each.changed, reverse=True)


def _listed(folder: CaseFolder, name: str, data: Any) -> ListedCase:
    number, revision = (
        as_typed(value_at(data, ("document", key))) for key in ("number", "revision")
    )
    return ListedCase(
        name,
        as_typed(value_at(data, ("title",))),
        " · ".join(filter(None, (number, revision and f"Revision {revision}"))),
        datetime.fromtimestamp(folder.path(name).stat().st_mtime),
        folder.draft(name) is not None,
    )


def _card(name: str) -> StarterCard:
    """The first sentence of a starter's first comment says what it is."""
    try:
        source = starter_source(name)
    except CalcReportError as error:
        return StarterCard(name, name, name, str(error))
    if not source.content:
        return StarterCard(name, name, load_method(name).title, "It starts as an empty form.")
    data = _data(source)
    comment = re.match(r"(?:#.*\n)*", decode(source.content))
    words = " ".join(line.lstrip("# ") for line in comment[0].splitlines()) if comment else ""
    about = re.split(r"(?<=\.) ", words)[0]
    return StarterCard(
        name, method_named(data, []) or name, as_typed(value_at(data, ("title",))) or name, about
    )


def _data(source: Source) -> Any:
    try:
        return parse_yaml(source.content, source.name).data
    except CalcReportError:
        return None
