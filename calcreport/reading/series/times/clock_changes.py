"""The days on which clocks are changed for summer time, where a file gives no offsets."""

import datetime

# Clocks change on the Sunday of these weeks in Europe, the Americas and Australasia.
# Each is the month, the first day of the week, and the hours by which the clocks go forward.
_WEEKS = (
    *((3, 8, 1), (3, 25, 1), (4, 1, 1), (9, 2, 1), (9, 24, 1), (10, 1, 1)),
    *((4, 1, -1), (10, 25, -1), (11, 1, -1)),
)
LATEST_HOUR = 4


def clocks_may_move(ordinal: float, hours: float) -> bool:
    """Whether any region moves its clocks forward by `hours` on that day."""
    date = datetime.date.fromordinal(int(ordinal))
    return date.isoweekday() == 7 and any(
        (date.month, hours) == (month, change) and 0 <= date.day - first < 7
        for month, first, change in _WEEKS
    )
