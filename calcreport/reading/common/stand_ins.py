"""A case may omit the key that `solve.among` sets. A listed value is then used to validate it."""

from collections.abc import Iterator
from dataclasses import replace

from calcreport.engine.errors import KeyPath, Problem
from calcreport.reading.common.spans import Solve
from calcreport.reading.key_names import KeyNames, NotAKey
from calcreport.reading.keys import inspect
from calcreport.reading.text.overrides import value_at, with_values
from calcreport.reading.text.parsed import KeyOrigin, Parsed, path_form


def choice_in(parsed: Parsed) -> Solve | None:
    """Returns the case's `solve` section, if it has `among` and is valid."""
    keys = value_at(parsed.data, ("solve",))
    if value_at(keys, ("among",)) is None:
        return None
    request, problems = Solve.model_validate(keys), list[Problem]()
    inspect(request, (), problems, {})
    return None if problems else request


def with_stand_ins(
    parsed: Parsed, request: Solve, names: KeyNames
) -> Iterator[tuple[list[KeyPath], Parsed]]:
    """Yields the omitted keys and the case with them set, once for each listed value.

    If no key is omitted, it yields the case once, unchanged.
    """
    try:
        keys = list(filter(names.lacks, names.paths(request.input)))
    except NotAKey as error:  # otherwise the only message would be that a key is missing
        problem = Problem(("solve", "input"), f"'{request.input}' is refused: {error}")
        keys, parsed = [], replace(parsed, problems=[*parsed.problems, problem])
    if not (keys and request.among):
        yield [], parsed
        return
    for n, text in enumerate(request.among.texts):
        origins = dict.fromkeys(map(path_form, keys), KeyOrigin(parsed, ("solve", "among", n)))
        data = with_values(parsed.data, ((key, text) for key in keys))
        yield keys, replace(parsed, data=data, origins={**parsed.origins, **origins})
