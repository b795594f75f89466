"""The keys of a project. Those of a part are judged by the part's own method."""

from typing import Annotated, Any

from pydantic import Field

from calcreport.reading.common.case import Case
from calcreport.reading.keys import Keys, Problems, field_named, rule
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import Reader, Words

MOST_PARTS = 200
MOST_SCENARIOS = 24
NAME = Words("Name in the note", 100)


class _OfParts(Reader):
    """Keys that only a part can judge."""

    expected = "a group of keys"

    def __init__(self, description: str) -> None:
        self.description = description

    def read(self, value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise self.refusal(value)
        return value

    def json_schema(self) -> dict[str, Any]:
        return {"type": "object"}


class PartKeys(Keys):
    """Besides these, a part has the keys of its method. Beside `file`, they override the file's."""

    name: Annotated[str, NAME] = ""
    method: Annotated[str, Words("Any method but project")] = ""
    file: Annotated[str, Words("A case, in the project's folder or below it")] = ""

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if field_named(cls, key) == "name"}


class ScenarioKeys(Keys):
    """A season or a duty, in which every part is worked."""

    name: Annotated[str, NAME]
    set: Annotated[dict[str, Any], _OfParts("New values, by keys such as soil.temperature")] = (
        Field(default_factory=dict)
    )

    @rule
    def _is_named(self) -> Problems:
        if not self.name:
            yield "name", "this is empty. Expected a name such as Summer"


class ProjectCase(Case):
    common: Annotated[
        dict[str, Any], _OfParts("Keys that each part takes, if it needs them and gives none")
    ] = Field(default_factory=dict)
    parts: Annotated[list[PartKeys], Field(min_length=1, max_length=MOST_PARTS)]
    scenarios: Annotated[list[ScenarioKeys], Field(default_factory=list, max_length=MOST_SCENARIOS)]

    @rule
    def _scenarios_can_be_told_apart(self) -> Problems:
        names = [key_form(each.name) for each in self.scenarios]
        for n, name in enumerate(names):
            if name and name in names[:n]:
                yield (
                    ("scenarios", n, "name"),
                    f"two scenarios are named '{self.scenarios[n].name}'",
                )
