"""Which of a project's `common` keys a part takes."""

from collections.abc import Iterator
from typing import Any

from calcreport.case.exclusions import EXCLUDES, OF_THE_GROUND, excluded_by
from calcreport.case.features import INDUCTION, Feature
from calcreport.case.keys import InstallationKeys
from calcreport.engine.errors import KeyPath, Problem
from calcreport.engine.formula.symbols import NAME
from calcreport.engine.trace.statements import Statement
from calcreport.reading.common.case import Case
from calcreport.reading.key_names import section_at
from calcreport.reading.keys import Keys, field_named
from calcreport.reading.text.overrides import key_in, read_path, value_at
from calcreport.reading.text.parsed import NAMED_ITEMS, key_form

NEVER_MIXED = ("cable", "load")  # groups whose keys describe one thing between them
# Where a part changes the first key, the common value of another may or may not be meant for it.
_QUALIFIED_BY = {
    "layout.arrangement": ("layout.spacing", "layout.circuit_spacing"),
    "system.voltage": ("system.voltage_to_earth",),
}
# If a part's method does not cover a common key, the part is refused, unless the key is listed here.
# These describe another kind of installation, or ask another question:
_FOR_OTHER_PARTS = ("air", "tunnel", "soil", "circuits", "angle", "operating_current")
# These leave a result that still has a meaning, so the part is worked without them, and warned of:
_MAY_BE_LEFT_OUT = (
    *("soil.dry_resistivity", "soil.seasons", "sources", "backfill"),
    "layout.cables_per_phase",
)
# Listed circuits have their own layouts, but their author may expect them to share these.
_EXPECTED_IN_CIRCUITS = ("duct", "bore", "backfill", "cables_per_phase")
_PROSE = ("description", "text", "reference", "section", "title", "unit", "symbol")


class Sharing:
    """One part's keys, with those that it takes from `common`.

    `taken` leads from a key of the part to its key in `common`. It includes each of the `groups`
    of which the part gives nothing itself.
    """

    def __init__(self, section: type[Keys], own: dict[str, Any], common: dict[str, Any]) -> None:
        self._section, self._own, self._common = section, own, common
        self._coverage = section.coverage if issubclass(section, InstallationKeys) else None
        self.taken: dict[KeyPath, KeyPath] = {}
        self.groups: dict[KeyPath, KeyPath] = {}
        self.cautions: list[Statement] = []
        self._declined = {read_path(key) for key in self._keys_of_no_use()}
        self.data = self._merged(section, own, common, ())
        self._take_named_items()
        self.cautions += (*self._of_what_is_left_out(), *self._of_listed_circuits())

    def problems(self) -> Iterator[Problem]:
        for key, others in _QUALIFIED_BY.items():
            own, common = (value_at(each, read_path(key)) for each in (self._own, self._common))
            if own and common and key_form(own) != key_form(common):
                for other in (each for each in others if read_path(each) in self.taken):
                    yield Problem(
                        read_path(key),
                        f"this differs from common, whose {other} may not be meant for it. Give "
                        f"the part its own {other}, or leave that blank to do without",
                    )

    def is_blank(self, path: KeyPath) -> bool:
        """Whether the part leaves a key blank, to do without it."""
        group = value_at(self._own, path[:-1])
        return isinstance(group, dict) and group.get(key_in(group, str(path[-1])), "") is None

    def _may_be_left_out(self) -> dict[str, Feature]:
        if (coverage := self._coverage) is None:
            return {}
        keys = {key: each for key, each in coverage.unused_keys.items() if key in _MAY_BE_LEFT_OUT}
        if coverage.needs_medium:
            keys["layout.phase_order"] = INDUCTION
        return {key: each for key, each in keys.items() if not coverage.accepts(each)}

    def _keys_of_no_use(self) -> Iterator[str]:
        yield from Case.model_fields.keys() - {"method"}
        yield from NAMED_ITEMS
        if (coverage := self._coverage) is None:
            return
        yield from self._may_be_left_out()
        for key, feature in coverage.unused_keys.items():
            if key in _FOR_OTHER_PARTS or ("." not in key and coverage.accepts(feature)):
                yield key
        if not (coverage.needs_medium or self._gives("layout") or self._is_shared("layout")):
            yield from ("soil", "air", *OF_THE_GROUND)  # it is not rated, so lies nowhere
            return
        has = [key for key in EXCLUDES if self._gives(key)]
        if self._may_have("tunnel"):
            has.append("tunnel")
        if self._may_have("circuits") and self._is_shared("circuits") and "layout" not in has:
            has.append("circuits")
        if self._may_have("air") and self._is_shared("air") and not {"air", "soil"} & {*has}:
            has.append(self._medium())
        for key in has:
            yield from excluded_by(key, self._common)
        if "circuits" in has:
            yield from (key for key in ("cable", "system") if not self._circuits_without(key))

    def _medium(self) -> str:
        """Of a part that names none, where `common` has air."""
        if any(map(self._gives, OF_THE_GROUND)):
            return "soil"
        if not self._is_shared("soil"):
            return "air"
        buried = ("circuits", "layout.T4", "layout.depth")
        if any(self._gives(key) or self._is_shared(key) for key in buried):
            return "soil"
        advice = "To confirm that, write air: {} in the part."
        self.cautions.append(
            Statement("It has no depth, so it is rated in air.", advice=advice, kind="rated-in-air")
        )
        return "air"

    def _merged(
        self, section: type[Keys], own: dict[str, Any], common: dict[str, Any], path: KeyPath
    ) -> dict[str, Any]:
        merged = dict(own)
        for key, value in common.items():
            name, spelt = field_named(section, key), key_in(own, key)
            if spelt in own and own[spelt] is None:  # left blank, to do without
                merged.pop(spelt, None)
            elif name is None or value is None or (here := (*path, name)) in self._declined:
                continue
            elif (inner := _mixed_group(section, here)) and _are_groups(value, own.get(spelt, {})):
                group = self._merged(inner, own.get(spelt, {}), value, here)
                if spelt in own:
                    merged[spelt] = group
                elif group:
                    merged[spelt], self.groups[here] = group, here
            elif spelt not in own:
                merged[spelt], self.taken[here] = value, here
        return merged

    def _circuits_without(self, key: str) -> list[int]:
        circuits = value_at(self._own, ("circuits",)) or value_at(self._common, ("circuits",))
        listed = enumerate(circuits) if isinstance(circuits, list) else ()
        return [n for n, each in listed if isinstance(each, dict) and key_in(each, key) not in each]

    def _take_named_items(self) -> None:
        """A custom part takes the inputs and tables that it names, and does not work out itself."""
        if not (self._may_have("steps") and any(map(self._is_shared, NAMED_ITEMS))):
            return
        texts = [
            each
            for key in ("steps", "checks", "plots")
            for each in _texts(value_at(self.data, (key,)))
        ]
        named = {word for key, text in texts if key not in _PROSE for word in NAME.findall(text)}
        worked_out = {text for key, text in texts if key == "name"}
        needs_any = any(key == "use" for key, _ in texts)  # whose symbols are not in the case
        for group in NAMED_ITEMS:
            own, common = value_at(self.data, (group,)) or {}, value_at(self._common, (group,))
            if not _are_groups(own, common):
                continue
            for name in (each for each in common if each not in own and each not in worked_out):
                if common[name] is not None and (needs_any or name in named):
                    self.data[key_in(self.data, group)] = own = own | {name: common[name]}
                    self.taken[group, name] = (group, name)

    def _of_what_is_left_out(self) -> Iterator[Statement]:
        for key, feature in self._may_be_left_out().items():
            rivals = (rival for rival, excluded in EXCLUDES.items() if key in excluded)
            if any(self._has(rival) for rival in rivals) or not self._is_missed(key):
                continue
            if self._has(key.rpartition(".")[0] or "soil"):
                yield Statement(
                    f"The method does not cover {feature.words}, so that is left out.",
                    advice=f"To confirm that, leave {key} blank in the part.",
                    kind="common-key-left-out",
                )

    def _of_listed_circuits(self) -> Iterator[Statement]:
        circuits = value_at(self.data, ("circuits",))
        if not isinstance(circuits, list):
            return

        def none_has(key: str) -> bool:
            has_it = (value_at(each, read_path(key)) is not None for each in circuits)
            return self._is_missed(key) and not any(has_it)

        if none_has("design_current"):
            yield Statement(
                "The design current is not checked, since it could be that of any circuit.",
                advice="Give a circuit its own, or leave design_current blank in the part.",
                kind="design-current-unchecked",
            )
        for key in _EXPECTED_IN_CIRCUITS:
            if none_has(f"layout.{key}") and not (self.is_blank(("layout",)) or self._has(key)):
                yield Statement(
                    f"Its circuits have their own layouts, so they are worked without the "
                    f"{key.replace('_', ' ')} of the common layout.",
                    advice=f"Give each circuit its layout.{key}, or leave layout blank in the part.",
                    kind="common-key-left-out",
                )

    def _has(self, key: str) -> bool:
        return value_at(self.data, read_path(key)) is not None

    def _is_missed(self, key: str) -> bool:
        return self._is_shared(key) and not self._has(key)

    def _may_have(self, key: str) -> bool:
        is_used = key in self._section.model_fields and key not in self._section.unused_keys()
        return is_used and section_at(self._section, key) is not None

    def _gives(self, key: str) -> bool:
        return value_at(self._own, read_path(key)) is not None

    def _is_shared(self, key: str) -> bool:
        """Whether `common` offers it, and the part has not turned it down."""
        path = read_path(key)
        return value_at(self._common, path) is not None and not self.is_blank(path)


def _mixed_group(section: type[Keys], path: KeyPath) -> type[Keys] | None:
    is_mixed = len(path) == 1 and path[0] not in NEVER_MIXED
    return section_at(section, str(path[0])) if is_mixed else None


def _are_groups(*values: Any) -> bool:
    return all(isinstance(each, dict) for each in values)


def _texts(data: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Each text in some data, with the key that it stands under."""
    if isinstance(data, str):
        yield key, data
    for item in data if isinstance(data, list) else ():
        yield from _texts(item, key)
    for name, item in data.items() if isinstance(data, dict) else ():
        yield from _texts(item, key if key in ("where", "iterate") else key_form(name))
