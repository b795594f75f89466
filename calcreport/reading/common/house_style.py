"""A company's name, logo and colour, from a case or from a file that cases share."""

import os
import re
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Any

from pydantic import ValidationError

from calcreport.engine.errors import CaseError, Problem
from calcreport.reading.comments import cut_texts
from calcreport.reading.common.pictures import as_logo
from calcreport.reading.keys import Keys, Problems, inspect, problems_of, rule
from calcreport.reading.text.source import Source
from calcreport.reading.text.yaml_text import parse_yaml
from calcreport.reading.values.fields import FileName, NamedFile, Words

ACCENT = "#17456e"


class _Colour(Words):
    expected = 'a colour such as "#17456e", in quotes'

    def read(self, value: Any) -> str:
        found = re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", super().read(value).lower())
        if not found:
            raise self.refusal(value)
        return "#" + (found[1] if len(found[1]) == 6 else "".join(2 * digit for digit in found[1]))


class HouseStyle(Keys):
    company: Annotated[str, Words("Company name", 100)] = ""
    logo: Annotated[NamedFile | None, FileName("A PNG or JPEG file")] = None
    accent: Annotated[str, _Colour("Colour of the headings")] = ""

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("accent", "") is None:
            return data | {"accent": "#"}  # YAML took an unquoted colour for a comment
        return data

    @rule
    def _logo_is_a_picture(self) -> Problems:
        try:
            if self.logo:
                as_logo(self.logo.content)
        except ValueError as error:
            yield "logo", str(error)


@dataclass(frozen=True)
class Branding:
    """The house style of a note, after the case's keys and the style file are merged."""

    company: str = ""
    logo: bytes | None = None  # PNG
    accent: str = ACCENT
    source: Source | None = None  # the style file
    templates: Path | None = None
    doubts: tuple[str, ...] = ()  # warnings about the style file

    @property
    def paths(self) -> list[Path]:
        """The paths of the style file, its logo, and any templates that override built-in ones."""
        built_in = (each.name for each in files("calcreport.templates").iterdir())
        own = [self.templates / name for name in built_in] if self.templates else []
        return [*(self.source.paths if self.source else ()), *own]

    @classmethod
    def of(
        cls, own: HouseStyle, source: Source | None = None, templates: Path | None = None
    ) -> "Branding":
        """The case's own keys take precedence over the style file's."""
        shared, doubts = _read(source) if source else (HouseStyle(), ())
        if templates and not os.path.isdir(templates):  # noqa: PTH112 - takes any name
            raise CaseError([Problem((), "there is no such folder of templates", str(templates))])
        logo = own.logo or shared.logo
        accent = own.accent or shared.accent or ACCENT
        company = own.company or shared.company
        picture = as_logo(logo.content) if logo else None
        return cls(company, picture, accent, source, templates, doubts)


def _read(source: Source) -> tuple[HouseStyle, tuple[str, ...]]:
    parsed = parse_yaml(source.content, source.name)
    data, problems, comments = parsed.data, parsed.problems, parsed.comments
    if isinstance(data, dict) and list(data) == ["style"]:  # the section was copied from a case
        data, comments = data["style"], {path[1:]: each for path, each in comments.items()}
    try:
        style = HouseStyle.model_validate(data, context=source)
        inspect(style, (), problems, {})
    except ValidationError as error:
        problems += problems_of(error)
    if problems:
        raise CaseError(parsed.located(problem, source.name) for problem in problems)
    return style, tuple(f"The house style, {doubt}" for doubt in cut_texts(style, comments))
