"""Writes docs/reference from the declarations. Run it after changing a key, symbol or equation."""

import sys
import typing
from pathlib import Path

from calcreport.case.registry import built_in_names, load_method
from calcreport.engine.prose import plain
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
            title = groups.setdefault(part, title_of(part))
            return f"{many}[{title}](#{title.lower().replace(' ', '-')})", field.description or ""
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
    groups = {load_method(name).case: f"Method {name}" for name in built_in_names()}
    page = f"{HEADER}# Keys of a case\n\nA unit stands for any unit of its kind.\n"
    done = 0
    while done < len(groups):
        group, title = list(groups.items())[done]
        rows = []
        for key, field in group.model_fields.items():
            default = None if field.default_factory else field.default
            need = "required" if field.is_required() else f"`{default}`" if default else ""
            rows.append([f"`{key}`", *describe(field, groups), need])
        about = f"{group.__doc__.strip()}\n\n" if group.__doc__ else ""
        page += f"\n## {title}\n\n{about}" + table(["Key", "Holds", "Meaning", "Default"], rows)
        done += 1
    return page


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
    return {"reference/keys.md": keys_page(), "reference/equations.md": equations_page()}


if __name__ == "__main__":
    for name, text in pages().items():
        (Path(__file__).parent / name).write_text(text, encoding="utf-8")
