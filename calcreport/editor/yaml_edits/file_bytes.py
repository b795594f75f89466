"""An edited text as bytes, in the encoding and with the line ends of the file that it came from."""

import codecs
import re
from collections import Counter
from difflib import SequenceMatcher

from calcreport.reading.text.source import decode, encoding_of

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # first, since it starts with the BOM of UTF-16
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_END_OF_FILE = "\x1a"  # as DOS wrote it


def encoded_like(original: bytes, text: str) -> bytes:
    """`text` has plain line ends. It becomes UTF-8 if the file's own encoding cannot hold it."""
    mark = next((each for each in _BYTE_ORDER_MARKS if original.startswith(each)), b"")
    encoding = _BYTE_ORDER_MARKS.get(mark) or encoding_of(original).removesuffix("-sig")
    old = original[len(mark) :].decode(encoding, "replace")
    new = _with_line_ends(old.removesuffix(_END_OF_FILE), text)
    if old.endswith(_END_OF_FILE):
        new += _END_OF_FILE
    try:
        content = mark + new.encode(encoding)
        return content if decode(content) == text else new.encode()
    except ValueError:
        return new.encode()


def _with_line_ends(old: str, text: str) -> str:
    """An existing line keeps its line ending, and a new line takes the most common one."""
    ends = re.findall(r"\r\n?|\n", old)
    usual = Counter(ends).most_common(1)[0][0] if ends else "\n"
    if len(set(ends)) < 2:
        return text.replace("\n", usual)
    *lines, last = text.split("\n")
    new_ends = [usual] * len(lines)
    matcher = SequenceMatcher(None, re.split(r"\r\n?|\n", old)[:-1], lines)
    for _, a, b, c, d in matcher.get_opcodes():
        if b - a == d - c:
            new_ends[c:d] = ends[a:b]
    return "".join(map(str.__add__, lines, new_ends)) + last
