"""The JSON Schema of a case, from the same declarations that validate one."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from calcreport.case.other_methods import foreign_keys
from calcreport.case.registry import load_method, method_names
from calcreport.reading.common.case import Case

_DEFINED, _SOME = "#/$defs/", "SomeOf"
_FILE = {"type": "string", "description": "A file of the cable's keys, in the case's folder"}


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def model_schema(self, schema: Any) -> dict[str, Any]:
        """The keys of other methods are allowed. As a pattern, they are not offered for completion."""
        found = super().model_schema(schema)
        if keys := sorted(foreign_keys(schema["cls"])):
            found["patternProperties"] = {f"^({'|'.join(keys)})$": {}}
        return found

    def default_schema(self, schema: Any) -> dict[str, Any]:
        """A key that may be left out may also be left blank."""
        inner = dict(self.generate_inner(schema["schema"]))
        described = {"description": inner.pop("description")} if "description" in inner else {}
        return described | {"anyOf": [*inner.get("anyOf", [inner]), {"type": "null"}]}


def case_schema() -> dict[str, Any]:
    models = {name: load_method(name).case for name in method_names()}
    references, found = models_json_schema(
        [(model, "validation") for model in models.values()], schema_generator=_Generator
    )
    definitions = found["$defs"]
    cases = {name: references[model, "validation"] for name, model in models.items()}
    for group in definitions.values():
        _allow_a_file(group.get("properties", {}).get("cable", {}))
    holders = [name for name in cases if load_method(name).load]
    parts = {name: _some_of(case) for name, case in cases.items() if name not in holders}
    definitions |= {_SOME + name: _some_of(group) for name, group in definitions.items()}
    for name in holders:
        _describe_parts(_defined(cases[name], definitions)["properties"], parts, definitions)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "calcreport case",
        "type": "object",
        "required": ["calcreport", "method"],
        "properties": {"method": {"enum": list(models)}},
        "allOf": _by_method(cases),
        "$defs": definitions,
    }


def _by_method(cases: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {"if": {"properties": {"method": {"const": name}}, "required": ["method"]}, "then": case}
        for name, case in cases.items()
    ]


def _allow_a_file(cable: dict[str, Any]) -> None:
    """The keys beside a `file` are judged with the file's, which a schema cannot read."""
    in_a_file = {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
    if "$ref" in cable:
        cable["anyOf"] = [{"$ref": cable.pop("$ref")}]
    if any("$ref" in each for each in cable.get("anyOf", ())):
        cable["anyOf"].append(in_a_file)


def _some_of(schema: Any) -> Any:
    """A schema whose groups may lack any key, since another place may give it."""
    if isinstance(schema, list):
        return list(map(_some_of, schema))
    if not isinstance(schema, dict):
        return schema
    is_a_group = schema.get("additionalProperties") is False
    return {
        key: value.replace(_DEFINED, _DEFINED + _SOME) if key == "$ref" else _some_of(value)
        for key, value in schema.items()
        if not (is_a_group and key == "required")
    }


def _describe_parts(
    project: dict[str, Any], parts: dict[str, Any], definitions: dict[str, Any]
) -> None:
    common: dict[str, list[Any]] = {"method": [{"enum": list(parts)}]}
    own = definitions["PartKeys"]["properties"] | {"method": {"enum": list(parts)}}
    for part in parts.values():
        keys = _defined(part, definitions)["properties"]
        for key in keys.keys() - Case.model_fields.keys():
            if keys[key] not in common.setdefault(key, []):
                common[key].append(keys[key])
        keys["name"] = own["name"]
    project["common"]["anyOf"][0] |= {
        "properties": {key: {"anyOf": common[key]} for key in sorted(common)},
        "additionalProperties": False,
    }
    project["parts"]["items"] = {
        "type": "object",
        "properties": own,
        "if": {"required": ["file"]},
        "else": {"allOf": _by_method(parts)},
    }


def _defined(reference: dict[str, str], definitions: dict[str, Any]) -> Any:
    return definitions[reference["$ref"].removeprefix(_DEFINED)]
