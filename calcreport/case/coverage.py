"""What a method covers. Its refusals, the manual's table, projects and the editor all read this."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from calcreport.case.features import FEATURES, Feature


@dataclass(frozen=True)
class Coverage:
    """A feature that it does not name is refused."""

    uses: Collection[Feature]
    without_effect: Collection[Feature] = ()  # accepted, since they cannot change the answer
    limits: Mapping[Feature, str] = field(default_factory=dict)  # of some that it uses
    needs_medium: bool = True  # if not, a case may leave out its layout and its surroundings

    def accepts(self, feature: Feature) -> bool:
        return feature in self.uses or feature in self.without_effect

    @cached_property
    def unused_keys(self) -> dict[str, Feature]:
        """The keys that describe only features that it does not use."""
        used = {key for each in self.uses for key in each.keys}
        return {key: each for each in FEATURES for key in each.keys if key not in used}

    @cached_property
    def unused_details(self) -> set[str]:
        used = {key for each in self.uses for key in each.details}
        return {key for each in FEATURES for key in each.details} - used
