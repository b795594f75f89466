"""Maths markup as Office Math, which Word shows and edits as a native equation."""

from xml.sax.saxutils import escape

from calcreport.report.maths import markup as m
from calcreport.report.maths.markup import Markup

_NAMESPACES = (
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
)
_FONT = '<w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>'
_ZERO_WIDTH_SPACE = "\u200b"


def omml(line: Markup) -> str:
    """One line as a displayed equation, flush left."""
    flush_left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f"<m:oMathPara {_NAMESPACES}>{flush_left}<m:oMath>{_line(line)}</m:oMath></m:oMathPara>"


def _line(line: Markup) -> str:
    """LibreOffice marks an operator with nothing before it as an error."""
    if isinstance(line, m.Row) and isinstance(line.items[0], m.Operator):
        return _run(_ZERO_WIDTH_SPACE, "text") + _element(line)
    return _element(line)


def _element(node: Markup) -> str:
    match node:
        case m.Text(text, face):
            return _run(text, "text" if face == "upright" else face) if text else ""
        case m.Operator(text):
            if text.isalpha() or text in ",;":
                return _run(f" {text} " if text.isalpha() else f"{text} ", "text")
            return _run(text.replace("·", "⋅"), "number")
        case m.Space(width):
            return _run(" ", "text") if width > 0.2 else ""
        case m.Row(items):
            return "".join(map(_element, items))
        case m.Fraction(top, bottom):
            return f"<m:f>{_part('num', top)}{_part('den', bottom)}</m:f>"
        case m.Root(radicand):
            hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
            return f"<m:rad>{hidden}{_part('e', radicand)}</m:rad>"
        case m.Fence(opening, inner, closing):
            ends = f'<m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr>'
            return f"<m:d>{ends}{_part('e', inner)}</m:d>"
        case m.Scripts(base, below, above):
            if isinstance(base, m.Scripts) and not (base.above or below):
                below, base = base.below, base.base
            tag = "sSubSup" if below and above else "sSub" if below else "sSup"
            parts = (
                _part(name, part)
                for name, part in (("e", base), ("sub", below), ("sup", above))
                if part
            )
            return f"<m:{tag}>{''.join(parts)}</m:{tag}>"
        case m.Summation(first, last, term):
            sign = '<m:naryPr><m:chr m:val="∑"/><m:limLoc m:val="undOvr"/></m:naryPr>'
            return f"<m:nary>{sign}{_part('sub', first)}{_part('sup', last)}{_part('e', term)}</m:nary>"
        case m.Lines(lines):
            return f"<m:eqArr>{''.join(f'<m:e>{_line(line)}</m:e>' for _, line in lines)}</m:eqArr>"


def _part(name: str, node: Markup) -> str:
    return f"<m:{name}>{_element(node)}</m:{name}>"


def _run(text: str, face: str) -> str:
    # Unless it is plain text, LibreOffice splits a number at its comma, and takes Re for ℜ.
    is_plain = face in ("text", "bold") or "," in text or (face == "italic" and len(text) > 1)
    kind = "<m:nor/>" if is_plain else f'<m:sty m:val="{"i" if face == "italic" else "p"}"/>'
    emphasis = {"bold": "<w:b/>", "italic": "<w:i/>"}.get(face, "")
    look = f"<w:rPr>{_FONT}{emphasis}</w:rPr>"
    return f'<m:r><m:rPr>{kind}</m:rPr>{look}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
