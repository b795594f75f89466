"""The text of a case, changed by the paths of its keys. Each change is read back before it is kept.

A change at an anchor reaches its aliases, as it would if typed. A change through an alias stays there.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from calcreport.editor.yaml_edits.layout import Member, Written, layout_of, line_end
from calcreport.editor.yaml_edits.splicing import Splicer
from calcreport.editor.yaml_edits.writing import Dialect
from calcreport.engine.errors import CalcReportError, CaseError, KeyPath, key_text
from calcreport.reading.text.yaml_text import is_json, parse_yaml


class NotEditable(CalcReportError):
    def __init__(self, path: KeyPath) -> None:
        super().__init__(
            f"The form cannot make this change to {key_text(path) or 'the case'}. Make it in the YAML tab."
        )


class CaseText:
    """Each method returns a new text. Raises CaseError if this one cannot be read."""

    def __init__(self, text: str) -> None:
        self.text, self.data = text, parse_yaml(text.encode(), "").data

    def at(self, path: KeyPath) -> Any:
        return _at(self.data, path)

    def has_comment(self, path: KeyPath) -> bool:
        """Whether a key has a line of its own, which ends in a comment."""
        *_, (holder, member) = trail = self._trail(path)
        if len(trail) < len(path) or member is None or holder.is_flow:
            return False
        return "#" in self.text[member.end : line_end(self.text, member.end)]

    @cached_property
    def repeated_elsewhere(self) -> set[KeyPath]:
        """The paths of the anchored values that some alias refers to."""
        if not isinstance(self.data, dict) or "&" not in self.text:
            return set()
        found = list(self._layout.walk())
        named = {each.anchor for _, each in found if each.kind == "alias"}
        return {path for path, each in found if each.kind != "alias" and each.anchor in named}

    def set(self, path: KeyPath, value: Any) -> "CaseText":
        """Sets a value, and creates any missing parent groups. An index one past the end appends."""
        old = self.at(path)
        if old == value and (value is not None or _has(self.at(path[:-1]), path[-1])):
            return self
        if old and value and isinstance(old, list) and isinstance(value, list):
            return self._set_items(path, old, value)
        wanted = _with(self.data, path, value)
        *_, (holder, member) = trail = self._trail(path)
        here = path[: len(trail)]
        new = _at(wanted, here)
        if member is None:
            if not holder.members and len(trail) > 1 and not trail[-2][0].is_flow:
                return self._replaced(here[:-1], _at(wanted, here[:-1]), wanted)
            return self._checked(self._splicer.added(holder, here[-1], new), here, wanted)
        if member.value.kind == "alias" and here != path and isinstance(self.at(here), dict):
            return CaseText(self._splicer.merging(member.value)).set(path, value)
        return self._replaced(here, new, wanted)

    def remove(self, path: KeyPath) -> "CaseText":
        old, key = self.at(path[:-1]), path[-1]
        if not _has(old, key):
            return self
        kept = _rebuilt(old, [each for each in _pairs(old) if each[0] != key])

        def remove(case: CaseText, holder: Written) -> str:
            if holder.is_block and len(holder.members) == 1:
                return case._replaced(path[:-1], kept, _with(self.data, path[:-1], kept)).text
            return case._splicer.removed(holder, _member(holder, key))

        return self._reshaped(path, kept, remove)

    def move(self, path: KeyPath, by: int) -> "CaseText":
        """Moves a key or an item one place up or down."""
        old = self.at(path[:-1])
        if not _has(old, path[-1]):
            raise NotEditable(path)
        pairs = _pairs(old)
        n = [key for key, _ in pairs].index(path[-1]) - (by < 0)
        if not 0 <= n < len(pairs) - 1:
            return self
        first, second = pairs[n : n + 2]

        def swap(case: CaseText, holder: Written) -> str:
            return case._splicer.swapped(
                holder, _member(holder, first[0]), _member(holder, second[0])
            )

        return self._reshaped(
            path, _rebuilt(old, [*pairs[:n], second, first, *pairs[n + 2 :]]), swap
        )

    def repeat(self, path: KeyPath) -> "CaseText":
        """Put a copy of an item after it."""
        old, n = self.at(path[:-1]), path[-1]
        if not (isinstance(n, int) and _has(old, n)):
            raise NotEditable(path)

        def repeat(case: CaseText, holder: Written) -> str:
            member = _member(holder, n)
            if not any(each.anchor and each.kind != "alias" for _, each in member.value.walk()):
                return case._splicer.repeated(holder, member)
            copied = case.set((*path[:-1], len(old)), old[n])  # an anchor must not be given twice
            for place in range(len(old), n + 1, -1):
                copied = copied.move((*path[:-1], place), -1)
            return copied.text

        return self._reshaped(path, [*old[: n + 1], *old[n:]], repeat)

    def rename(self, path: KeyPath, name: str) -> "CaseText":
        old, key = self.at(path[:-1]), path[-1]
        if name == key:
            return self
        if not (isinstance(old, dict) and key in old) or name in old:
            raise NotEditable(path)

        def rename(case: CaseText, holder: Written) -> str:
            return case._splicer.renamed(holder, _member(holder, key), name)

        return self._reshaped(path, {name if k == key else k: v for k, v in old.items()}, rename)

    @cached_property
    def _layout(self) -> Written:
        if not isinstance(self.data, dict):
            raise NotEditable(())
        return layout_of(self.text)

    @cached_property
    def _splicer(self) -> Splicer:
        return Splicer(self.text, Dialect(is_json(self.text)))

    def _trail(self, path: KeyPath) -> list[tuple[Written, Member | None]]:
        """Returns (collection, member) for each level of a path, as far as the text has them."""
        trail, holder = list[tuple[Written, Member | None]](), self._layout
        for key in path:
            if holder.kind != ("sequence" if isinstance(key, int) else "mapping"):
                break
            trail.append((holder, member := holder.member(key)))
            if member is None:
                break
            holder = member.value
        if not trail:
            raise NotEditable(path)
        return trail

    def _written_at(self, path: KeyPath) -> Written | None:
        return next((each for at, each in self._layout.walk() if at == path), None)

    def _set_items(self, path: KeyPath, old: list[Any], new: list[Any]) -> "CaseText":
        """Replaces a list. If only one item differs, the text of the others is kept."""
        same = min(len(old), len(new))
        n = next((n for n in range(same) if old[n] != new[n]), same)
        if old[n + 1 :] == new[n + 1 :] and n < len(new) and len(old) <= len(new):
            return self.set((*path, n), new[n])
        if old[n + 1 :] == new[n:]:
            return self.remove((*path, n))
        if old[n:] == new[n + 1 :]:
            return self.repeat((*path, n)).set((*path, n), new[n])
        return self.set(path, None).set(path, new)

    def _replaced(self, path: KeyPath, value: Any, wanted: Any) -> "CaseText":
        holder = self._trail(path)[-1][0]
        member = _member(holder, path[-1])
        if freed := self._without_aliases_of([each.value for each in member.value.members]):
            return freed._replaced(path, value, wanted)
        return self._checked(self._splicer.replaced(holder, member, value), path, wanted)

    def _reshaped(
        self, path: KeyPath, collection: Any, change: Callable[["CaseText", Written], str]
    ) -> "CaseText":
        """Change the members of the collection that holds a key."""
        above, holder = path[:-1], self._written_at(path[:-1])
        wanted = _with(self.data, above, collection)
        if holder is None or holder.kind == "alias":
            return self.set(above, None).set(above, collection)
        try:
            return self._checked(change(self, holder), above, wanted)
        except NotEditable:
            own = holder.member(path[-1])
            for values in ([own.value] if own else [], [each.value for each in holder.members]):
                if freed := self._without_aliases_of(values):
                    return freed._reshaped(path, collection, change)
            if above and holder.member("<<"):  # a merged key can be changed only in a copy
                return self._replaced(above, collection, wanted)
            raise

    def _without_aliases_of(self, values: list[Written]) -> "CaseText | None":
        """Expands one alias of an anchor that lies within `values`. Returns None if there is none."""
        inside = [each for value in values for _, each in value.walk()]
        anchors = {each.anchor for each in inside if each.anchor and each.kind != "alias"}
        found = list(self._layout.walk()) if anchors else []
        for _, alias in found:
            if alias.kind == "alias" and alias.anchor in anchors:
                named = [
                    each
                    for _, each in found
                    if each.anchor == alias.anchor
                    and each.kind != "alias"
                    and each.start < alias.start
                ]
                copy = self._splicer.dialect.inline(self._value_of(named[-1]))
                return CaseText(self.text[: alias.start] + copy + self.text[alias.end :])
        return None

    def _value_of(self, written: Written) -> Any:
        path = next(at for at, each in self._layout.walk() if each is written)
        if "<<" in path:
            raise NotEditable(path)
        return self.at(path)

    def _checked(self, text: str, path: KeyPath, wanted: Any) -> "CaseText":
        try:
            new = CaseText(text)
        except CaseError:
            raise NotEditable(path) from None
        is_shared = any(path[: len(each)] == each for each in self.repeated_elsewhere)
        compared = path if is_shared else ()
        if new.at(compared) != _at(wanted, compared):
            raise NotEditable(path)
        return new


def _member(holder: Written, key: str | int) -> Member:
    if (member := holder.member(key)) is None:
        raise NotEditable((key,))
    return member


def _has(data: Any, key: str | int) -> bool:
    if isinstance(key, int):
        return isinstance(data, list) and 0 <= key < len(data)
    return isinstance(data, dict) and key in data


def _at(data: Any, path: KeyPath) -> Any:
    for key in path:
        data = data[key] if _has(data, key) else None
    return data


def _with(data: Any, path: KeyPath, value: Any) -> Any:
    if not path:
        return value
    key, new = path[0], _with(_at(data, path[:1]), path[1:], value)
    if isinstance(key, str) and isinstance(data, dict | None):
        return (data or {}) | {key: new}
    if isinstance(key, int) and isinstance(data, list | None) and 0 <= key <= len(data or ()):
        return [*(data or [])[:key], new, *(data or [])[key + 1 :]]
    raise NotEditable(path)


def _pairs(data: Any) -> list[tuple[Any, Any]]:
    return list(data.items() if isinstance(data, dict) else enumerate(data))


def _rebuilt(like: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return dict(pairs) if isinstance(like, dict) else [value for _, value in pairs]
