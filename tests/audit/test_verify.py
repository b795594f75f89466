"""A note verifies as written, and not once anything in it is changed."""

import datetime
import io
import zlib
from functools import cache

import pypdf
import pytest
from pdf_edits import (
    altered,
    change_a_value,
    edit_a_digit,
    edit_attachment,
    stream_of,
    swap_in,
    verified,
)
from pypdf.generic import NameObject, StreamObject
from support import (
    EXAMPLES,
    example,
    example_path,
    example_pdf,
    record_of,
    render,
    run,
    slow_except,
)

import calcreport
from calcreport.audit import verify as verification
from calcreport.report import data as record_data
from calcreport.report.record import versions


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _set_each_example_once(monkeypatch):
    """Setting a note again is the slow part, and test_examples shows that it gives the same bytes."""
    by_case = {example_path(name).read_bytes(): name for name in EXAMPLES}
    afresh = verification.render

    def remembered(publication, ending):
        name = (
            by_case.get(publication.inputs["case.yaml"]) if len(publication.inputs) == 1 else None
        )
        return example_pdf(name) if name else afresh(publication, ending)

    monkeypatch.setattr(verification, "render", remembered)


@cache
def longer_tunnel():
    return render(record_of(run("tunnel", {"tunnel.depth": "5 m"})), ".pdf")


@pytest.mark.parametrize("name", slow_except(EXAMPLES, "custom"))
def test_each_example_verifies_until_it_is_altered(name):
    note = example_pdf(name)
    whole = verified(note)
    assert (whole.status, "mark for mark" in whole.out) == (0, True), whole.out
    alterations = (
        (edit_attachment("results.json", change_a_value), "at steps["),
        (
            edit_attachment("case.yaml", lambda case: case + b"# more\n"),
            "case.yaml is missing, or is not",
        ),
        (edit_a_digit, "does not belong to the record: it shows"),
        (swap_in(longer_tunnel()), "does not belong to the record"),
    )
    in_turn = [alterations[EXAMPLES.index(name) % len(alterations)]]
    for change, where in alterations if name == "custom" else in_turn:
        done = verified(altered(note, change))
        assert (done.status, where in done.out) == (1, True), done.out


def redraw_font(writer):
    """Leave the text alone, but give two digits each other's shapes."""
    from fontTools.ttLib import TTFont

    from calcreport.report.fonts import font

    descriptor = writer.pages[0]["/Resources"]["/Font"]["/Maths0"]["/DescendantFonts"][0][
        "/FontDescriptor"
    ]
    file = TTFont(io.BytesIO(descriptor["/FontFile2"].get_data()))
    a, b = (file.getGlyphName(font("maths").get_nominal_glyph(ord(d))) for d in "23")
    file["glyf"][a], file["glyf"][b] = file["glyf"][b], file["glyf"][a]
    file.save(saved := io.BytesIO())
    descriptor[NameObject("/FontFile2")] = writer._add_object(stream_of(saved.getvalue()))


@pytest.mark.parametrize(
    ("change", "where"),
    [
        (redraw_font, "its drawing or its fonts differ"),
        (lambda writer: writer.remove_page(len(writer.pages) - 1), "of the note is missing"),
        (edit_attachment("results.json", lambda _: b"[]"), "is not a record"),
        (
            edit_attachment("case.yaml", lambda _: b"!!python/object/apply:os.system [touch ran]"),
            "cannot be worked",
        ),
    ],
)
def test_other_tampering(change, where, tmp_path):
    done = verified(altered(example_pdf("custom"), change))
    assert (done.status, where in done.out, "is altered" in done.out) == (1, True, True), done.out
    assert not (tmp_path / "ran").exists()


def test_saving_again_unchanged_does_no_harm():
    assert verified(altered(example_pdf("custom"), lambda _: None)).status == 0


def test_a_note_signed_afterwards_still_verifies():
    from asn1crypto import keys, x509
    from cryptography import x509 as builder
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import ec
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    key, day = ec.generate_private_key(ec.SECP256R1()), datetime.datetime(2026, 1, 1)
    name = builder.Name([builder.NameAttribute(builder.NameOID.COMMON_NAME, "Test key")])
    certificate = builder.CertificateBuilder(
        name, name, key.public_key(), 1, day, day.replace(year=2099)
    ).sign(key, hashes.SHA256())
    der = serialization.Encoding.DER
    signer = signers.SimpleSigner(
        x509.Certificate.load(certificate.public_bytes(der)),
        keys.PrivateKeyInfo.load(
            key.private_bytes(der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        ),
        SimpleCertificateStore(),
    )
    unsigned = IncrementalPdfFileWriter(io.BytesIO(example_pdf("tunnel")))
    signed = signers.sign_pdf(
        unsigned, signers.PdfSignatureMetadata(field_name="Approved"), signer
    ).getvalue()
    done = verified(signed)
    assert (b"/ByteRange" in signed, done.status, "mark for mark" in done.out) == (True, 0, True)


def from_another_release(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(record_data, "versions", lambda: versions() | {"calcreport": "0.0.9"})
        return render(record_of(run("custom")), ".pdf"), "another release (calcreport 0.0.9"


def with_own_template(tmp_path):
    (tmp_path / "note.html").write_text(
        '{% extends "default/note.html" %}{% block contents %}{% endblock %}'
    )
    return render(
        record_of(calcreport.calculate(example("custom"), templates=tmp_path)), ".pdf"
    ), "own templates"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["release", "template"])
def test_what_cannot_be_set_again_is_said_and_still_checked(kind, monkeypatch, tmp_path):
    note, why = (
        from_another_release(monkeypatch) if kind == "release" else with_own_template(tmp_path)
    )
    done = verified(note)
    assert (done.status, why in done.out, "Not checked  The pages" in done.out) == (
        0,
        True,
        True,
    ), done.out
    for change in (edit_a_digit, edit_attachment("results.json", change_a_value)):
        assert verified(altered(note, change)).status == 1


@pytest.mark.slow
def test_named_files_travel_with_the_note_and_come_out_again(tmp_path):
    (tmp_path / "loads").mkdir()
    (tmp_path / "loads" / "día.csv").write_text(
        "\n".join(str(100 + 7 * (h % 9)) for h in range(24))
    )
    calc = run("cyclic", {"load": {"file": "loads/día.csv"}})
    (tmp_path / "loads" / "día.csv").unlink()
    note = render(record_of(calc), ".pdf")
    assert verified(note, "--extract", "next").status == 0
    assert calcreport.calculate("next/case.yaml").results == calc.results
    (tmp_path / "next" / "case.yaml").write_text("my edits")
    assert "already exists" in verified(note, "--extract", "next").err
    escape = altered(note, lambda writer: writer.add_attachment("files/../../out.txt", b""))
    assert "would leave the folder" in verified(escape, "--extract", "other").err


def bomb(_):
    stream = StreamObject()
    packer = zlib.compressobj()
    stream._data = b"".join(packer.compress(bytes(10**6)) for _ in range(200)) + packer.flush()
    stream[NameObject("/Filter")] = NameObject("/FlateDecode")
    return stream


def test_what_is_not_a_note_gets_a_clear_error():
    blank, note = pypdf.PdfWriter(), example_pdf("custom")
    blank.add_blank_page(100, 100)
    blank.write(plain := io.BytesIO())
    for content, message in (
        (b"calcreport: 1", "not a PDF"),
        (plain.getvalue(), "not the note of a case"),
        (note[: len(note) // 2], "cut short"),
        (b"%PDF-1.7\n%%EOF", "damaged"),
        (altered(note, edit_attachment("results.json", bomb)), "far more than a note could hold"),
    ):
        done = verified(content)
        assert (done.status, message in done.err) == (2, True), done.err
