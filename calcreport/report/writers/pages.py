"""A note through the jinja2 templates, for the HTML file and for the PDF alike."""

import base64
import traceback
from collections.abc import Callable, Sequence
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

from jinja2 import BaseLoader, ChoiceLoader, FileSystemLoader, PrefixLoader, StrictUndefined
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup as Html

from calcreport.engine.errors import CalcReportError, OutputError
from calcreport.engine.prose import plain
from calcreport.report.blocks import GUTTER, PAPER_HEIGHTS, SIDE_MARGINS
from calcreport.report.figures.svg import svg, svg_for_print
from calcreport.report.formatting.direction import isolated
from calcreport.report.formatting.text import Style, TextRun
from calcreport.report.margins import RunningText
from calcreport.report.maths.markup import Markup
from calcreport.report.maths.origins import Origin
from calcreport.report.publication import Publication
from calcreport.report.sections.proofs import REFERENCE_WIDTH

_FAMILIES = {"maths": "Maths", "symbols": "Symbols"}


def render_pages(
    publication: Publication,
    medium: str,
    maths: Callable[[Markup], str],
    origins: Callable[[Sequence[Origin], Markup | None], str] | None = None,
) -> str:
    """The page, still without its fonts. `maths` sets a formula, and `origins` its links."""
    note, branding = publication.note, publication.branding
    environment = ImmutableSandboxedEnvironment(
        loader=_loader(publication),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )

    def links(places: Sequence[Origin], beside: Markup | None = None) -> str:
        return Html(origins(places, beside) if origins else _links(places, note.style))

    filters: dict[str, Callable[..., str]] = {
        "text": lambda sentence: Html(_sentence(sentence, note.style)),
        "plain": plain,
        "isolated": lambda text: isolated(text, note.style.right_to_left),
        "maths": lambda markup: Html(maths(markup)),
        "origins": links,
        "svg": lambda scene: Html(svg_for_print(scene) if medium == "print" else svg(scene)),
    }
    environment.filters.update(filters)
    logo = branding.logo and f"data:image/png;base64,{base64.b64encode(branding.logo).decode()}"
    try:
        return environment.get_template(
            "notebook.html" if medium == "notebook" else "note.html"
        ).render(
            note=note,
            document=publication.document.model_dump(),
            style={"company": branding.company, "logo": logo or "", "accent": branding.accent},
            medium=medium,
            running=RunningText.of(publication, note),
            page={
                "size": publication.paper,
                "height": PAPER_HEIGHTS[publication.paper],
                "left": SIDE_MARGINS[0],
                "right": SIDE_MARGINS[1],
                "gutter": GUTTER,
                "reference": REFERENCE_WIDTH,
            },
        )
    except Exception as error:  # a user's template may raise anything
        if branding.templates is None or isinstance(error, CalcReportError):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        places = [
            f"{f.filename}:{f.lineno}" for f in frames if f.filename.endswith((".html", ".css"))
        ]
        advice = '; extend "default/note.html"' if isinstance(error, RecursionError) else ""
        where = places[-1] if places else branding.templates
        raise OutputError(
            f"{where}: the template failed: {type(error).__name__}: {error}{advice}"
        ) from error


class _OwnTemplates(FileSystemLoader):
    """Lists the files that it reads, so that no output takes the place of one."""

    def __init__(self, folder: Path, read: list[Path]) -> None:
        super().__init__(folder, encoding="utf-8-sig")
        self._read = read

    def get_source(self, environment: Any, template: str) -> tuple[str, str, Callable[[], bool]]:
        found = super().get_source(environment, template)
        self._read.append(Path(found[1]))
        return found


def _loader(publication: Publication) -> BaseLoader:
    """A user's templates come first. The built-in ones are also there under `default/`."""
    own, built_in = (
        publication.branding.templates,
        FileSystemLoader(str(files("calcreport.templates"))),
    )
    users = [_OwnTemplates(own, publication.read_from)] if own else []
    return ChoiceLoader([*users, built_in, PrefixLoader({"default": built_in})])


def with_fonts(page: str, addresses: dict[str, str]) -> str:
    """Add the rules that load each face from its address."""
    rules = "".join(
        f"@font-face{{font-family:'Note {_FAMILIES.get(face, 'Sans')}';"
        f"font-weight:{700 if face == 'bold' else 400};src:url({address})}}\n"
        for face, address in addresses.items()
    )
    before, end, after = page.partition("</head>")
    return f"{before}<style>\n{rules}</style>\n{end}{after}"


def _links(origins: Sequence[Origin], style: Style) -> str:
    return "".join(
        f'<a href="#{escape(o.anchor)}">{_sentence(o.symbol, style)}&nbsp;[{escape(o.label)}] </a>'
        for o in origins
    )


def _sentence(sentence: str, style: Style) -> str:
    return "".join(map(_html, style.runs(sentence)))


def _html(run: TextRun) -> str:
    text = escape(run.text).replace("\n", "<br>")
    if run.direction:
        return f'<bdi dir="{run.direction}">{text}</bdi>'
    text = f"<var>{text}</var>" if run.italic else text
    return f"<{run.shift}>{text}</{run.shift}>" if run.shift else text
