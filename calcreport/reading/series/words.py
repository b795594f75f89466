"""Classifies a column by the words of its heading."""

import re
from enum import Enum, IntEnum, auto

from calcreport.reading.series.load_units import unit_in_heading


class Role(Enum):
    """The component of the date or time that a column holds."""

    YEAR = auto()
    MONTH = auto()
    DAY = auto()
    HOUR = auto()
    MINUTE = auto()
    SECOND = auto()
    PERIOD = auto()
    TIME = auto()
    COUNTER = auto()


class Likeness(IntEnum):
    """How surely a heading names the load."""

    OTHER = auto()  # Voltage, Ampacity
    MIXED = auto()  # Rated current
    UNKNOWN = auto()  # Value, L1
    POWER = auto()  # Demand, P [MW]
    CURRENT = auto()  # Current, Load, I [A]


# A heading takes the first role that one of its words matches: `Time [h]` holds hours.
_ROLES = {
    Role.PERIOD: "period sp half halfhour quarter slot isp ptu",
    Role.TIME: "hhmm hhmmss mm",
    Role.HOUR: "hour hours hr hrs h hh he hb stunde heure hora ora uur",
    Role.MINUTE: "minute minutes min mins",
    Role.SECOND: "second seconds sec s",
    Role.DAY: "day days d tag jour weekday",
    Role.MONTH: "month monat mois",
    Role.YEAR: "year yr jahr",
}
_TIME_WORDS = "time timestamp date datetime epoch unix zeit uhrzeit datum fecha tijd"
_COUNTER_WORDS = "index idx no nr n row sample step reading record interval number"
_QUALIFIERS = (
    "of the in at start starting begin beginning end ending ended from to local utc gmt cet stamp "
    "settlement trading elapsed serial excel ms ss yyyy dd yyyymmdd week"
)
_KNOWN = {*" ".join((*_ROLES.values(), _TIME_WORDS, _COUNTER_WORDS, _QUALIFIERS)).split()}

_CURRENT = re.compile(
    r"\b(?:\w*current\w*|\w*load(?:s|ing)?|amps?|amperes?|amperage|i(?:[abclry]|rms|avg|max)?"
    r"|\w*strom|courant|corriente|corrente|stroom)\b"
)
_POWER = re.compile(r"\b(?:demand|power|consumption|generation|output|flow|\w*leistung|lastgang)\b")
_OTHER = re.compile(
    r"\b(?:ampacity|rating|rated|limit|capacity(?! factor)|permissible|allowable|temp\w*|ambient"
    r"|volt\w*|spannung|frequency|price|cost|reactive|loss(?:es)?|power factor|pf|cos\w*|status"
    r"|quality|flag|id|speed|humidity|k ?v|hz|[km]? ?v ?arh?|deg ?[cf])\b|°|\( ?v ?\)|\[ ?v ?\]"
)

_FLAGS = (
    "status state quality qual qc flag flags valid validity invalid ok good bad missing error "
    "qualität qualité kwaliteit"
)
FLAG_WORDS = frozenset(_FLAGS.split())
_OF_THE_PLANT = {"charge", "health", "breaker", "cb", "switch"}  # as in `State of charge`
_SERIES = "register channel direction meter feeder circuit phase site tag id obis mpan nmi suffix"
_FORWARD = re.compile(r"\b(?:import\w*|delivered|forward|bezug|consumption|charge)\b")
_REVERSE = re.compile(r"\b(?:export\w*|received|reverse|einspeisung|feed.?in|discharge)\b")


def words_of(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", _spaced(heading))


def role_of(heading: str) -> Role | None:
    """Returns None unless every word is about time, so `Load per hour` has no role."""
    words = set(words_of(heading))
    if heading == "#":
        return Role.COUNTER
    if not words <= _KNOWN or re.fullmatch(r"\w+[ _]?\d+", heading):  # `Day 2` heads a load
        return None
    words -= {"day"} if "time" in words else set()
    roles = (*_ROLES.items(), (Role.TIME, _TIME_WORDS), (Role.COUNTER, _COUNTER_WORDS))
    return next((role for role, names in roles if words & set(names.split())), None)


def marks_ends(heading: str) -> bool:
    """Whether a heading says that its times are those at which the intervals end."""
    return bool({"end", "ending", "ended", "he", "to", "bis"} & set(words_of(heading)))


def names_a_series(heading: str) -> bool:
    """Whether a column says which meter, register or phase each row is for."""
    words, names = set(words_of(heading)), set(_SERIES.split())
    return bool(words & names) and words <= {*names, "name", "no", "number", "type", "code", "flow"}


def heads_flags(heading: str) -> bool:
    """Whether a column says how far the readings can be trusted."""
    words = set(words_of(heading))
    return bool(words & FLAG_WORDS) and not words & _OF_THE_PLANT and not unit_in_heading(heading)


def direction_of(text: str) -> int:
    """1 for a word such as `Import`, −1 for one such as `Export`, and 0 for neither or both."""
    is_forward = bool(_FORWARD.search(_spaced(text)) or re.search(r"\b[AP]\+|\+[AP]\b", text))
    is_reverse = bool(
        _REVERSE.search(_spaced(text)) or re.search(r"\b[AP]-(?!\w)|(?<!\w)-[AP]\b", text)
    )
    return is_forward - is_reverse


def likeness_of(heading: str) -> Likeness:
    # `% of rating` and `at 132 kV` qualify a load, and do not name another quantity.
    text = re.sub(
        r"(?:%|\bp\.?u\.?) of [\w ]+|\d[\d.]* ?k ?v\b|\bk ?v ?ah?\b", "", _spaced(heading)
    )
    unit, words = unit_in_heading(heading), set(words_of(heading)) - {"is", "data"}
    quantity = unit.quantity if unit else "number"
    if _CURRENT.search(text) or quantity == "current":
        return Likeness.MIXED if _OTHER.search(text) else Likeness.CURRENT
    if _OTHER.search(text) or (words and words <= FLAG_WORDS):
        return Likeness.OTHER
    is_power = _POWER.search(text) or quantity not in ("number", "ratio")
    return Likeness.POWER if is_power else Likeness.UNKNOWN


def _spaced(heading: str) -> str:
    """Returns the heading in lower case, with `loadCurrent`, `load_current` and `IL1` split up."""
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)", " ", heading).lower()
