"""What the sheets of an xlsx workbook share: its list of sheets, its texts and its number formats.

Both forms of the format are read, Transitional and Strict. They differ in their namespaces.
"""

import datetime
import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse

from calcreport.reading.tables.rows import tidied

TRUE = ("1", "true")

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_EPOCH_1900, _EPOCH_1904 = datetime.datetime(1899, 12, 30), datetime.datetime(1904, 1, 1)


class SheetEntry(NamedTuple):
    name: str
    part: str  # its path in the archive
    is_hidden: bool


class _Relationship(NamedTuple):
    kind: str  # the last word of its type, such as `worksheet`
    part: str


@dataclass(frozen=True)
class WorkbookIndex:
    archive: zipfile.ZipFile
    namespace: str  # in braces, as ElementTree prefixes it to each tag
    sheets: Sequence[SheetEntry]
    texts: Sequence[str]
    formats: Sequence[str]  # the number format of each cell style
    epoch: datetime.datetime
    awaits_calculation: bool  # written by a program, which may put 0 for each formula's value


def read_index(archive: zipfile.ZipFile) -> WorkbookIndex:
    """A damaged workbook raises whatever the XML and zip readers do."""
    package = {each.kind: each.part for each in _relationships(archive, "").values()}
    main_part = package.get("officeDocument", "xl/workbook.xml")
    root, related = fromstring(archive.read(main_part)), _relationships(archive, main_part)
    namespace = root.tag[: root.tag.find("}") + 1]
    parts = {each.kind: each.part for each in related.values()}
    is_1904 = _is_set(root, "workbookPr", "date1904")
    return WorkbookIndex(
        archive,
        namespace,
        list(_sheets(root, related)),
        _shared_texts(archive, parts.get("sharedStrings", "xl/sharedStrings.xml"), namespace),
        _number_formats(archive, parts.get("styles", "xl/styles.xml")),
        _EPOCH_1904 if is_1904 else _EPOCH_1900,
        _is_set(root, "calcPr", "fullCalcOnLoad"),
    )


def text_of(string: Element, namespace: str) -> str:
    """The text of a shared or inline string, without its phonetic guide."""
    runs = (*string.findall(f"{namespace}t"), *string.iterfind(f"{namespace}r/{namespace}t"))
    return decoded("".join(run.text or "" for run in runs))


def decoded(text: str) -> str:
    """A workbook writes a character that XML cannot hold as an escape, such as `_x000D_`."""
    if "_x" in text:
        text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
        text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        text = re.sub(r"\r\n?", "\n", text)
    return tidied(text)


def _is_set(root: Element, tag: str, attribute: str) -> bool:
    return any(each.get(attribute) in TRUE for each in root.iterfind(f"{{*}}{tag}"))


def _relationships(archive: zipfile.ZipFile, part: str) -> dict[str, _Relationship]:
    """The parts that a part refers to, by their identifiers."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    if listing not in archive.namelist():
        return {}
    return {
        each.attrib["Id"]: _Relationship(
            each.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
        )
        for each in fromstring(archive.read(listing))
    }


def _sheets(root: Element, related: dict[str, _Relationship]) -> Iterator[SheetEntry]:
    for sheet in root.iterfind("{*}sheets/{*}sheet"):
        identifier = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if identifier in related and related[identifier].kind == "worksheet":
            is_hidden = sheet.get("state", "visible") != "visible"
            yield SheetEntry(decoded(sheet.attrib["name"]), related[identifier].part, is_hidden)


def _shared_texts(archive: zipfile.ZipFile, part: str, namespace: str) -> list[str]:
    texts: list[str] = []
    if part in archive.namelist():
        with archive.open(part) as xml:
            for _, element in iterparse(xml):
                if element.tag == f"{namespace}si":
                    texts.append(text_of(element, namespace))
                    element.clear()
    return texts


def _number_formats(archive: zipfile.ZipFile, part: str) -> list[str]:
    from openpyxl.styles.numbers import BUILTIN_FORMATS  # slow to load, and only for a workbook

    if part not in archive.namelist():
        return []
    styles = fromstring(archive.read(part))
    codes = dict(BUILTIN_FORMATS) | {
        int(each.attrib["numFmtId"]): each.attrib["formatCode"]
        for each in styles.iterfind("{*}numFmts/*")
    }
    used = styles.iterfind("{*}cellXfs/*")
    return [codes.get(int(style.get("numFmtId", 0)), "General") for style in used]
