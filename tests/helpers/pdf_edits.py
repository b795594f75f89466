"""Ways to change a note's PDF, honest and otherwise."""

import hashlib
import io
import json
from pathlib import Path

import pypdf
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    NameObject,
    StreamObject,
    TextStringObject,
)
from support import ROOT, command

from calcreport.audit.note_file import NoteFile
from calcreport.report.fonts import font

SEAL = NameObject("/CalcreportSeal")


def released(name):
    return (ROOT / "tests" / "released" / "0.1.0" / "notes" / f"{name}.pdf").read_bytes()


def verified(content, *options):
    Path("note.pdf").write_bytes(content)
    return command("verify", "note.pdf", *options)


def altered(content, change):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(content))
    change(writer)
    writer.write(file := io.BytesIO())
    return file.getvalue()


def stream_of(data):
    stream = DecodedStreamObject()
    stream.set_data(data)
    return stream


def edit_attachment(name, edit):
    def change(writer):
        attachment = next(each for each in writer.attachment_list if each.name == name)
        made = edit(attachment.content)
        stream = made if isinstance(made, StreamObject) else stream_of(made)
        attachment.pdf_object["/EF"][NameObject("/F")] = writer._add_object(stream)

    return change


def change_a_value(content):
    data = json.loads(content)
    data["steps"][-1]["value"] = data["steps"][-1]["value"] * 1.001 + 1e-6
    return json.dumps(data).encode()


def formula_page(writer):
    return next(
        n for n, page in enumerate(writer.pages) if b"Tj" in page["/Contents"][2].get_data()
    )


def edit_a_digit(writer):
    """Swap the glyphs of the first two numerals that a page's formulas hold."""
    page = writer.pages[formula_page(writer)]
    drawn = page["/Contents"][2].get_data()
    digits = [b"%04x" % font("maths").get_nominal_glyph(ord(d)) for d in "0123456789"]
    old = next(digit for digit in digits if b"<" + digit in drawn)
    new = digits[digits.index(old) - 1]
    page["/Contents"][2] = writer._add_object(stream_of(drawn.replace(b"<" + old, b"<" + new, 1)))


def swap_in(other):
    def change(writer):
        n = formula_page(writer)
        writer.remove_page(n)
        writer.insert_page(pypdf.PdfReader(io.BytesIO(other)).pages[n], n)

    return change


def edit_record(edit):
    def edited(content):
        edit(data := json.loads(content))
        return json.dumps(data).encode()

    return edit_attachment("results.json", edited)


def resealed(content):
    """As a forger would, who knows about the digests."""
    note = NoteFile(content, "note")
    seal = [hashlib.sha256(note.attachments["results.json"]).hexdigest(), *note.page_digests, "x"]
    entry = {SEAL: ArrayObject(map(TextStringObject, seal))}
    return altered(content, lambda writer: writer.root_object.update(entry))


def add_a_cover(writer):
    writer.insert_blank_page(595, 842, 0)


def drop_the_seal(writer):
    for holder in (writer.root_object, *writer.pages):
        holder.pop(SEAL, None)


def bound(*contents):
    """The pages alone, after a cover, in a new file."""
    writer = pypdf.PdfWriter()
    writer.add_blank_page(595, 842)
    for content in contents:
        writer.append(io.BytesIO(content))
    writer.write(file := io.BytesIO())
    return file.getvalue()
