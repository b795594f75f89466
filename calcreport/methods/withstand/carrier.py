"""A conductor, a metal layer, or layers in parallel, once its fault has been worked."""

from collections.abc import Callable
from dataclasses import dataclass, field

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.withstand.metals import Metal
from calcreport.standards import iec60949 as iec


@dataclass
class Carrier:
    """What carries one of the faults."""

    title: str
    rated: Worksheet  # holds the duration, the permissible current, and any fault current
    at_duration: Callable[[Worksheet], float]  # works that current again on a trial
    limiting: Metal
    ends: dict[Metal, Worksheet] = field(default_factory=dict)  # each holds a final temperature

    @property
    def utilisation(self) -> float:
        return self.rated[iec.I_k] / self.rated[iec.I_p]
