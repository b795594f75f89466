"""One circuit, for the methods that need its cable's construction but not its losses."""

from collections.abc import Iterator
from contextlib import contextmanager

from calcreport.cables import figures
from calcreport.cables.constructed import ConstructedCable
from calcreport.solvers.circuit import Circuit
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings


def constructed(circuit: Circuit) -> ConstructedCable:
    assert isinstance(circuit.model, ConstructedCable)  # by the coverage of the method
    return circuit.model


@contextmanager
def deriving(circuit: Circuit, title: str) -> Iterator[None]:
    """For steps about the cable alone, which a note shows after its method."""
    sheet = circuit.sheet
    with circuit.about_cable(), sheet.supporting(), sheet.section(title):
        yield


def measure_cable(circuit: Circuit) -> None:
    """Take the cable's inputs, work its diameters, and draw it."""
    model = constructed(circuit)
    with circuit.about_cable():
        model.give()
        if circuit.sheet.recording:
            circuit.sheet.illustrate(figures.cross_section(model.structure))
    with deriving(circuit, "Layers of the cable"):
        model.layers.measure()
        caption = "The layers. Each outer diameter is the one beneath it and twice the thickness"
        model.layers.work_each({}, caption, (rings.D,))
        model.layers.describe_metals_and_cores(needs_gap=False)
        model.take_outer_diameter()
