"""Breaks a formula that is too wide: before an operator, inside fractions, roots and brackets too."""

from collections.abc import Sequence
from dataclasses import replace

from calcreport.report.maths import markup as m
from calcreport.report.maths.boxes import SCRIPT, lay_out
from calcreport.report.maths.markup import Markup, row

_INDENT = 1.2  # em


def chain(left: Markup, rights: Sequence[Markup], width: float) -> m.Lines:
    """`left = a = b = c`: on one line if that fits, and otherwise with the signs aligned."""
    whole = row(left, *(part for right in rights for part in (m.EQUALS, right)))
    if _width(whole) <= width:
        return m.Lines(((0, whole),))
    indent, sign = _width(left), _width(m.EQUALS)
    lines: list[tuple[float, Markup]] = []
    if indent > width / 3:
        lines, indent = [(0, fit(left, width))], _INDENT
    for n, right in enumerate(rights):
        is_result = 0 < n == len(rights) - 1 and isinstance(right, m.Row | m.Text | m.Scripts)
        if is_result and lines[-1][0] + _width(lines[-1][1]) + sign + _width(right) <= width:
            lines[-1] = lines[-1][0], row(lines[-1][1], m.EQUALS, right)
            continue
        first, *more = _break(right, width - indent - sign, 1.0)
        lines.append((indent, row(m.EQUALS, first)) if lines else (0, row(left, m.EQUALS, first)))
        lines += [(indent + sign + _INDENT, line) for line in more]
    return m.Lines(tuple(lines))


def sequence(parts: Sequence[Markup], between: Markup, width: float) -> m.Lines:
    """Parts on one line if that fits, and otherwise each on its own."""
    whole = m.joined(list(parts), between)
    if _width(whole) <= width:
        return m.Lines(((0, whole),))
    return m.Lines(tuple(line for part in parts for line in _hanging(_break(part, width, 1.0))))


def fit(node: Markup, width: float, size: float = 1.0) -> Markup:
    """The same markup, with whatever line breaks it needs."""
    if _width(node, size) <= width:
        return node

    def inner(part: Markup, margin: float = 0.0) -> Markup:
        return fit(part, width - (_width(node, size) - _width(part, size)) - margin, size)

    match node:
        case m.Row():
            lines = _break(node, width, size)
            return m.Lines(_hanging(lines)) if len(lines) > 1 else lines[0]
        case m.Fraction(top, bottom):
            return m.Fraction(fit(top, width - 0.4, size), fit(bottom, width - 0.4, size))
        case m.Root(radicand):
            return m.Root(inner(radicand, 0.4))  # a taller sign is wider
        case m.Fence():
            return replace(node, inner=inner(node.inner, 1.0))
        case m.Summation():
            return replace(node, term=inner(node.term))
        case m.Scripts(base, _, above):
            if above and _width(above, SCRIPT) > width / 2:
                raised = fit(above, max(width / 2, width - _width(base, size) - 0.2), SCRIPT)
                return replace(
                    node, base=fit(base, width - _width(raised, SCRIPT) - 0.2, size), above=raised
                )
            return replace(node, base=inner(base))
        case m.Lines(rows):
            return m.Lines(tuple((x, fit(line, width - x, size)) for x, line in rows))
    return node


def _hanging(lines: list[Markup]) -> tuple[tuple[float, Markup], ...]:
    """Indents all lines but the first."""
    return tuple((_INDENT if n else 0.0, line) for n, line in enumerate(lines))


def _width(node: Markup, size: float = 1.0) -> float:
    return lay_out(node, size).width


def _break(node: Markup, width: float, size: float) -> list[Markup]:
    """Lines that fit, of which all but the first leave room for an indent."""
    if _width(node, size) <= width:
        return [node]
    if not isinstance(node, m.Row):
        return [fit(node, width, size)]
    lines: list[list[Markup]] = [[]]
    used = 0.0
    for piece in _pieces(node.items, width - _INDENT, size):
        needed = sum(_width(item, size) for item in piece)
        if lines[-1] and used + needed > width:
            lines.append([])
            used = _INDENT
        lines[-1] += piece
        used += needed
    return [row(*line) for line in lines]


def _pieces(items: Sequence[Markup], width: float, size: float) -> list[Sequence[Markup]]:
    """Splits a row at its operators of lowest precedence, and at others only where it must."""
    widths = [_width(item, size) for item in items]
    if sum(widths) <= width:
        return [items]
    ranks = {n: item.rank for n, item in enumerate(items) if n and isinstance(item, m.Operator)}
    if not ranks:
        widest = widths.index(max(widths))
        fitted = fit(items[widest], width - sum(widths) + widths[widest], size)
        return [[*items[:widest], fitted, *items[widest + 1 :]]]
    loosest = min(ranks.values())
    cuts = [0, *(n for n, rank in ranks.items() if rank == loosest)]
    parts = (items[start:stop] for start, stop in zip(cuts, [*cuts[1:], len(items)], strict=True))
    return [piece for part in parts for piece in _pieces(part, width, size)]
