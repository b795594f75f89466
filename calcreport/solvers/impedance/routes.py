"""The places that the wires of a cross-bonded circuit take in each minor section."""

from collections.abc import Sequence

from calcreport.solvers.impedance.impedances import Stretch

TURNS = {"lagging": 1, "leading": -1}  # by the phase to which a sheath run passes at a joint


def cross_bonded(
    lengths: Sequence[float], wires: int, *, transposed: bool, turn: int
) -> list[Stretch]:
    """The `wires` are the three conductors, their three sheaths, and then any that never move.

    At each joint the sheath runs change places or, if the cables are `transposed`, the conductors.
    """
    first, step = (0, -turn) if transposed else (3, turn)
    route = []
    for n, length in enumerate(lengths):
        places = list(range(wires))
        places[first : first + 3] = (first + (k + step * n) % 3 for k in range(3))
        route.append(Stretch(length, places))
    return route
