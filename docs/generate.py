"""Writes docs/reference from the declarations. Run it after changing a key, symbol or equation."""

import sys
import typing
from pathlib import Path

from calcreport.case.features import FEATURES
from calcreport.case.keys import InstallationKeys
from calcreport.case.other_methods import cable_methods
from calcreport.case.registry import built_in_names, load_method
from calcreport.engine.prose import plain
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import parts_of
from calcreport.reading.keys import Keys
from calcreport.reading.values.fields import Measure, OneOf, Reader
from calcreport.standards.catalogue import all_parts

HEADER = "<!-- Written by docs/generate.py from the declarations. -->\n"


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(
        "| " + " | ".join(c.replace("|", "\\|") for c in line) + " |\n" for line in lines
    )


def describe(field, groups):
    """What a key holds, and its description. New groups of keys are added to `groups`."""
    parts = [*field.metadata, *parts_of(field.annotation)]
    origins = [typing.get_origin(part) for part in parts]
    many = "list of " if list in origins else "names, each with " if dict in origins else ""
    for part in parts:
        if isinstance(part, type) and issubclass(part, Keys):
            return many + link(groups.setdefault(part, title_of(part))), field.description or ""
    reader = next(part for part in parts if isinstance(part, Reader))
    holds = reader.expected
    if type(reader) is Measure:
        holds = reader.unit.text or "number"
    elif isinstance(reader, OneOf):
        holds = ", ".join(f"`{name}`" for name in reader.names)
    return many + holds, field.description or reader.description


def title_of(group):
    method = group.__module__.split(".")[2]
    is_own = method in ("tunnel", "crossing", "custom") and group.__name__.lower() != method
    return f"{group.__name__} in {method}" if is_own else group.__name__


def keys_page():
    """A method's section has only the keys that it adds, or that differ from the shared ones."""
    groups = {Case: "Every case", InstallationKeys: "Every cable method"}
    groups |= {load_method(name).case: f"Method {name}" for name in built_in_names()}
    page = (
        f"{HEADER}# Keys of a case\n\nA unit stands for any unit of its kind. "
        "[The table of coverage](coverage.md) says which method takes which part of an installation.\n"
    )
    done = 0
    while done < len(groups):
        group, title = list(groups.items())[done]
        rows, about = key_rows(group, groups), group.__doc__.strip() if group.__doc__ else ""
        if base := next((each for each in group.__mro__[1:] if each in groups), None):
            shared = key_rows(base, groups)
            rows = [row for row in rows if row not in shared]
            these = ", and these" if rows else ""
            about = f"It has the keys of {link(groups[base])}{these}. {about}".strip()
        page += f"\n## {title}\n" + (f"\n{about}\n" if about else "")
        page += "\n" + table(["Key", "Holds", "Meaning", "Default"], rows) if rows else ""
        done += 1
    return page


def key_rows(group, groups):
    rows = []
    for key, field in group.model_fields.items():
        default = None if field.default_factory else field.default
        need = "required" if field.is_required() else f"`{default}`" if default else ""
        rows.append([f"`{key}`", *describe(field, groups), need])
    return rows


def coverage_page():
    coverages = {name: case.coverage for name, case in cable_methods().items()}
    rows = [
        [capitalised(feature.words), *(cell(each, feature) for each in coverages.values())]
        for feature in FEATURES
    ]
    limits = [
        [f"`{name}`", capitalised(feature.words), limit]
        for name, coverage in coverages.items()
        for feature, limit in coverage.limits.items()
    ]
    return (
        f"{HEADER}# What each method covers\n\nEvery cable method reads the same "
        "[keys of an installation](keys.md#every-cable-method). A feature that is marked no is "
        "refused, and the message names the methods that cover it. One that has no effect is "
        "accepted, and the note lists it as not needed.\n\n"
        + table(["Feature", *(f"`{name}`" for name in coverages)], rows)
        + "\n## Where the cover is limited\n\n"
        + table(["Method", "Feature", "Limit"], limits)
    )


def cell(coverage, feature):
    if feature in coverage.uses:
        return "limited" if feature in coverage.limits else "**yes**"
    return "no effect" if feature in coverage.without_effect else "no"


def capitalised(words):
    return words[0].upper() + words[1:]


def link(title):
    return f"[{title}](#{title.lower().replace(' ', '-')})"


def equations_page():
    page = (
        f"{HEADER}# Equations and symbols\n\nA `custom` step can `use` any equation here that has "
        "a number or a clause, and is not derived. Values are in coherent SI and °C.\n"
    )
    for module, parts in all_parts().items():
        symbols = [each for part in parts for each in part.declared]
        equations = [each for part in parts for each in part.equations]
        if not symbols:
            continue
        title = sys.modules[module].__doc__.splitlines()[0]
        page += f"\n## {title.rstrip('.')}\n\n"
        rows = [[f"`{s.name}`", f"`{s.form}`", s.unit.text, plain(s.description)] for s in symbols]
        page += table(["Name", "Printed", "Unit", "Meaning"], rows)
        rows = [[str(e.citation), f"`{e.target.name}`", f"`{e.source}`"] for e in equations]
        page += "\n" + table(["Reference", "Gives", "Formula"], rows)
    return page


def pages():
    return {
        "reference/keys.md": keys_page(),
        "reference/coverage.md": coverage_page(),
        "reference/equations.md": equations_page(),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parent / name).write_text(text, encoding="utf-8")
