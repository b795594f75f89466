"""The days on which clocks are changed for summer time, where a file gives no offsets."""

import datetime

# The weeks whose Sunday is used in Europe, the Americas and Australasia: month, first day, hours.
_WEEKS = (
    *((3, 8, 1), (3, 25, 1), (4, 1, 1), (9, 2, 1), (9, 24, 1), (10, 1, 1)),
    *((4, 1, -1), (10, 25, -1), (11, 1, -1)),
)
LATEST_HOUR = 4


def clocks_may_move(ordinal: float, hours: float) -> bool:
    """Whether clocks go forward by so many hours on that day, somewhere."""
    date = datetime.date.fromordinal(int(ordinal))
    return date.isoweekday() == 7 and any(
        (date.month, hours) == (month, change) and 0 <= date.day - first < 7
        for month, first, change in _WEEKS
    )
