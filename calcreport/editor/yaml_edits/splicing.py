"""Changes one member of a YAML collection, in the style of the text around it."""

import re
from dataclasses import dataclass
from typing import Any

from calcreport.editor.yaml_edits.layout import (
    GAP,
    Member,
    Written,
    column,
    line_end,
    line_start,
    starts_its_line,
)
from calcreport.editor.yaml_edits.writing import Dialect, folded, takes_lines

_COMMA = re.compile(f"{GAP},")

Splice = tuple[int, int, str]


@dataclass(frozen=True)
class Splicer:
    """Each method returns the whole text, changed."""

    text: str
    dialect: Dialect

    def replaced(self, holder: Written, member: Member, value: Any) -> str:
        text, old = self.text, member.value
        if holder.is_flow:
            return self._replaced_in_flow(member, value)
        indent, head_end = column(text, member.start) + 2, line_end(text, member.opening)
        # The comment on the first line stays there, and the value's other lines go.
        if old.is_block and old.start > head_end:
            head, rest = (member.opening, member.opening), (head_end, line_end(text, old.end))
        elif old.style in ("|", ">"):
            header = old.start + len(text[old.start : old.end].split()[0])
            head, rest = (member.opening, header), (line_end(text, header), line_end(text, old.end))
        else:
            head, rest = (member.opening, old.end), (line_end(text, old.end),) * 2
        is_prose = isinstance(value, str) and (old.style in ("|", ">") or "\n" in value)
        if (
            is_prose
            and not self._has_comment_below(rest[1], indent)
            and (lines := folded(value, indent))
        ):
            return self._with((*head, " >-"), (*rest, _below(lines, 0)))
        if takes_lines(value) and not _stays_inline(holder, member):
            lines = self.dialect.lines(value)
            if holder.kind == "mapping" or old.anchor:
                return self._with((*head, ""), (*rest, _below(lines, indent)))
            return self._with((*head, f" {lines[0]}"), (*rest, _below(lines[1:], indent)))
        if value is None:
            return self._with((*head, ""), (*rest, ""))
        new = self._inline(value, old, in_flow=False)
        if head[1] == old.end > old.start and not old.is_block:
            return self._with((old.start, old.end, new))
        return self._with((*head, f" {new}"), (*rest, ""))

    def added(self, holder: Written, key: str | int, value: Any) -> str:
        """Appends a member."""
        dialect = self.dialect
        if holder.is_flow:
            new = dialect.pair(key, value) if isinstance(key, str) else dialect.inline(value)
            if not holder.members:
                return self._with((holder.start + 1, holder.start + 1, new))
            return self._followed(holder, holder.members[-1], new)
        last = holder.members[-1]
        if isinstance(key, str):
            lines = dialect.lines({key: value})
        elif last.value.is_flow and value:
            lines = [f"- {dialect.inline(value)}"]
        else:
            lines = dialect.lines([value])
        at = line_end(self.text, last.end)
        return self._with((at, at, _below(lines, column(self.text, last.start))))

    def repeated(self, holder: Written, member: Member) -> str:
        """Inserts a copy of an item after it."""
        end = member.end if holder.is_flow else line_end(self.text, member.end)
        return self._followed(holder, member, self.text[member.start : end])

    def removed(self, holder: Written, member: Member) -> str:
        """Removes a member. A collection in block style must keep at least one."""
        text = self.text
        if holder.is_flow:
            return self._removed_from_flow(holder, member)
        end = line_end(text, member.end)
        if not starts_its_line(text, member.start):  # the dash before it belongs to its holder
            return self._with((len(text[: member.start].rstrip()), end, ""))
        start = line_start(text, member.start)
        return self._with((start - 1, end, "") if start else (0, end + 1, ""))

    def swapped(self, holder: Written, first: Member, second: Member) -> str:
        """In a block, each takes along the comments on its lines and just above them."""
        text, spans = self.text, [(first.start, first.end), (second.start, second.end)]
        if not holder.is_flow:
            spans = [(start, line_end(text, end)) for start, end in spans]
            if starts_its_line(text, first.start):
                spans = [(self._with_comments_above(start), end) for start, end in spans]
                spans[1] = (max(spans[1][0], spans[0][1] + 1), spans[1][1])
        (a, b), (c, d) = spans
        ends = [" " if holder.is_flow and m.value.start == m.end else "" for m in (first, second)]
        return self._with((a, b, text[c:d] + ends[1]), (c, d, text[a:b] + ends[0]))

    def renamed(self, holder: Written, member: Member, name: str) -> str:
        new = self.dialect.scalar(name, in_flow=holder.is_flow)
        return self._with((member.start, member.key_end, new))

    def merging(self, alias: Written) -> str:
        """Turns the alias `*a` into `{<<: *a}`, so that keys can be added to it."""
        return self._with((alias.start, alias.end, f"{{<<: *{alias.anchor}}}"))

    def _replaced_in_flow(self, member: Member, value: Any) -> str:
        old = member.value
        new = self._inline(value, old, in_flow=True)
        if old.start == old.end:
            has_colon = member.opening > member.key_end or isinstance(member.key, int)
            new = f" {new}" if has_colon else f": {new}"
        elif self.text[old.start - 1] == ":" and not self.dialect.is_json:
            new = f" {new}"
        return self._with((old.start, old.end, new))

    def _removed_from_flow(self, holder: Written, member: Member) -> str:
        text, start, end = self.text, member.start, member.end
        cuts: list[Splice] = []
        if comma := _COMMA.match(text, end):
            after = comma.end() + len(re.split(r"[^ ]", text[comma.end() :], maxsplit=1)[0])
            if "\n" in comma[0]:
                cuts.append((comma.end() - 1, comma.end(), ""))
            else:
                end = comma.end() if text[after] in "#\n" else after
        elif len(holder.members) > 1 and (comma := _COMMA.match(text, holder.members[-2].end)):
            if text[comma.end() : start].strip(" "):
                cuts.append((comma.end() - 1, comma.end(), ""))
            else:
                start = comma.end() - 1
        if starts_its_line(text, start) and text[end] == "\n":
            start = line_start(text, start) - 1
        return self._with(*sorted([(start, end, ""), *cuts]))

    def _followed(self, holder: Written, member: Member, new: str) -> str:
        text, end = self.text, member.end
        below = "\n" + re.sub(r"\S", " ", text[line_start(text, member.start) : member.start])
        if not holder.is_flow:
            return self._with((line_end(text, end), line_end(text, end), below + new))
        comma = " ," if member.value.start == end else ","
        return self._with(
            (end, end, comma + (below if starts_its_line(text, member.start) else " ") + new)
        )

    def _inline(self, value: Any, old: Written, *, in_flow: bool) -> str:
        if isinstance(value, str):
            return self.dialect.scalar(value, in_flow=in_flow, quote=old.style)
        return self.dialect.inline(value)

    def _with_comments_above(self, at: int) -> int:
        start, comment = line_start(self.text, at), " " * column(self.text, at) + "#"
        while start and self.text.startswith(comment, above := line_start(self.text, start - 1)):
            start = above
        return start

    def _has_comment_below(self, at: int, indent: int) -> bool:
        """Whether a comment follows that is indented enough to become part of a folded scalar."""
        return bool(re.match(rf"\s*\n {{{indent},}}#", self.text[at:]))

    def _with(self, *splices: Splice) -> str:
        text = self.text
        for start, end, new in reversed(splices):
            text = text[:start] + new + text[end:]
        return text


def _stays_inline(holder: Written, member: Member) -> bool:
    """Whether to keep flow style: the old value has it, or the previous list item does."""
    if member.value.is_flow and member.value.members:
        return True
    if isinstance(member.key, str) or not member.key:
        return False
    return holder.members[member.key - 1].value.is_flow


def _below(lines: list[str], indent: int) -> str:
    return "".join(f"\n{' ' * indent}{line}" for line in lines)
