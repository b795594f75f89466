"""Ways to spoil a case, one key at a time, as a hurried author might."""

import copy
import re
from typing import NamedTuple

EXTREMES = [
    "0",
    "-1",
    "1e300",
    "-1e300",
    "1e-300",
    "1e150",
    "1e-150",
    "1e30",
    "1e-30",
    "1e9",
    "1e-9",
]
STRANGERS = [
    *(None, "", " ", "text", "true", "0", "2.5", "1e300", "3 kg", "5 %", "50 Hz", "90°", "20 °C"),
    *("x" * 300, [], {}, [None], [[]], [{}], ["1 m", "2 m"], {"value": None}, {"a": "1"}),
]
_NUMBER = re.compile(r"(?<![\w.])-?\d[\d.]*(?:e-?\d+)?")


class Mutation(NamedTuple):
    data: dict
    path: tuple  # of the key that was spoilt
    key: str | int  # its name afterwards
    description: str


def places(data, path=()):
    """The path of every key and item."""
    items = (
        data.items()
        if isinstance(data, dict)
        else enumerate(data)
        if isinstance(data, list)
        else ()
    )
    for key, item in items:
        yield (*path, key)
        yield from places(item, (*path, key))


def mutated(data, draw):
    """A spoilt copy of a case, and what was done. `draw` is a random.Random."""
    data = copy.deepcopy(data)
    path = draw.choice(list(places(data)))
    holder, key = data, path[-1]
    for part in path[:-1]:
        holder = holder[part]
    value = holder[key]
    ways = ["drop", "rename", "retype", "retype", "wrap", "borrow"]
    if isinstance(value, str) and _NUMBER.search(value):
        ways += ["extreme"] * 7 + ["tolerance"]
    match way := draw.choice(ways):
        case "drop":
            del holder[key]
        case "rename" if isinstance(key, str):
            others = [each[-1] for each in places(data) if isinstance(each[-1], str)]
            key = draw.choice([key[:-1], f"{key}s", draw.choice(others)])
            holder[key] = holder.pop(path[-1])
        case "rename":
            holder.append(value)
        case "retype":
            holder[key] = copy.deepcopy(draw.choice(STRANGERS))
        case "wrap":
            inside = list(value.values()) if isinstance(value, dict) else [value]
            holder[key] = draw.choice([inside, {"value": value}, inside[0] if inside else None])
        case "borrow":
            other = data
            for part in draw.choice(list(places(data))):
                other = other[part]
            holder[key] = copy.deepcopy(other)
        case "extreme":
            number = draw.choice(list(_NUMBER.finditer(value)))
            holder[key] = value[: number.start()] + draw.choice(EXTREMES) + value[number.end() :]
        case "tolerance":
            holder[key] = f"{value} ± {draw.choice(['10', '99.999', '1e300', '1e-300'])} %"
    now = "" if way == "drop" else f"{key}: {holder[key]!r:.80}"
    return Mutation(data, path, key, f"{way} {path} {now}")
