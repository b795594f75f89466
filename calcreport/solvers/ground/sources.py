"""Sources of heat along the route, given by their heat or by their surface's temperature."""

from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.source_keys import HeatSource
from calcreport.solvers.ground.responses import Responses
from calcreport.standards.iec60287 import superposition as iec


def give_source(sheet: Worksheet, source: HeatSource, row: str, dries: bool) -> None:
    """`sheet` is the source's own scope. One with a temperature gets its rise in moist soil."""
    sheet.group("Heat sources", row)
    sheet.give_any(
        (iec.W_h, source.heat),
        (iec.theta_h, source.temperature),
        (iec.L_h, source.depth),
        (iec.D_h, source.outer_diameter),
    )
    if source.temperature:
        sheet.evaluate(iec.MOIST_RISE_WITH_DRYING if dries else iec.MOIST_RISE)


class Sources:
    """They are the last of the bodies."""

    def __init__(self, sheet: Worksheet, sources: Sequence[HeatSource], dries: bool) -> None:
        self.sheet, self.keys, self.dries = sheet, sources, dries
        self.titles = [each.name or f"Source {n}" for n, each in enumerate(sources, start=1)]
        self.scopes = [
            sheet.scope(("source", n), f"S{n}", title)
            for n, title in enumerate(self.titles, start=1)
        ]
        self.held = [n for n, each in enumerate(sources) if each.temperature]

    @property
    def heats(self) -> list[Reference]:
        return [scope.ref(iec.W_h) for scope in self.scopes]

    def for_state(self, state: Worksheet) -> Self:
        """A copy that keeps the heats that it finds in scopes of that state."""
        own = copy(self)
        own.scopes = [scope.scope(state.identity) for scope in self.scopes]
        return own

    def give(self) -> None:
        with self.sheet.section("Sources at a given temperature"):
            for n, (source, scope) in enumerate(zip(self.keys, self.scopes, strict=True)):
                give_source(scope, source, f"S{n + 1} {self.titles[n]}", self.dries)
                scope.give(iec.x_h, source.lateral_offset, "0")

    def added_to(self, heat: Array, ground: Responses) -> Array:
        """The heat of every body, from that of the cables."""
        first = len(heat) - len(self.keys)
        heat[first:] = [each.heat.value if each.heat else 0.0 for each in self.keys]
        if self.held:
            held, responses = first + np.array(self.held), ground.responses
            wanted = [self.scopes[n][iec.phi_h] for n in self.held] - responses[held] @ heat
            wanted -= ground.offsets[held]
            heat[held] = np.linalg.solve(responses[np.ix_(held, held)], wanted)
        return heat

    def state_heat(self, heat: Array) -> None:
        for n in self.held:
            reason = f"Solved so that all the bodies together raise its surface by {iec.phi_h:m}"
            if self.scopes[n].state(iec.W_h, heat[n - len(self.keys)], reason) < 0:
                self.sheet.warn(
                    f"{self.titles[n]} is cooler than the soil round it would be, so it takes heat "
                    "from the cables. The result holds only while it stays at that temperature.",
                    kind="source-takes-heat",
                )
