"""Values as pint quantities, safely from any thread."""

import os
import threading
from typing import Any

import pint

from calcreport.engine.formula.symbols import Symbol

# pint fills its shared registry on first use, and another thread would see it half full.
_IN_PINT = threading.Lock()
if hasattr(os, "register_at_fork"):  # or a batch's worker could start with it held
    os.register_at_fork(
        before=_IN_PINT.acquire, after_in_parent=_IN_PINT.release, after_in_child=_IN_PINT.release
    )


def quantity_of(symbol: Symbol, value: float, registry: Any) -> pint.Quantity[float]:
    with _IN_PINT:
        return symbol.unit.quantity(value, registry)
