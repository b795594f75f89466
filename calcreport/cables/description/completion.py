"""Completes a cable from its datasheet with assumed values. A given value is never replaced."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from calcreport.cables.description import nominal
from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.fitting import Fitting
from calcreport.cables.description.keys import Cable, FinishedCable, System
from calcreport.cables.description.layer_keys import Conductor, Layer
from calcreport.cables.description.layer_list import LayerList
from calcreport.cables.description.structure import Structure
from calcreport.engine.errors import CaseError, KeyPath, Problem, refuse
from calcreport.engine.trace.entries import Given
from calcreport.reading.keys import Keys, Problems, inspect, where_whole
from calcreport.standards import iec60502

_KeysT = TypeVar("_KeysT", bound=Keys)


def completed(cable: Cable, system: System) -> FinishedCable:
    """Complete a cable whose keys are valid. Raises CaseError, with paths from the circuit."""
    return _Completion(cable, system).cable()


def finished(cable: Cable, system: System) -> tuple[FinishedCable, Sequence[Problem]]:
    """Complete any cable, and return the problems. A cable with invalid keys is left as typed."""
    with where_whole():
        problems: list[Problem] = []
        if cable.has_construction:
            inspect(cable, (), problems, {})
            try:
                return FinishedCable.of(cable) if problems else completed(cable, system), ()
            except CaseError as error:
                return FinishedCable.of(cable), error.problems
    return FinishedCable.of(cable), ()


class _Completion:
    def __init__(self, cable: Cable, system: System) -> None:
        self.typed, self.system, self.cores = cable, system, int(cable.cores.value)
        self.conductor = cable.conductor or Conductor.model_construct()
        self.drawn_on: list[Given] = []

    def cable(self) -> FinishedCable:
        typed = self.typed
        fitting = Fitting(self._sized(self._listed()))
        fitting.meet_layers()
        if typed.outer_diameter:
            fitting.meet_outside(typed.outer_diameter)
        structure = self._finished(fitting.structure)
        _refuse_any(structure.size_problems())
        return FinishedCable.of(
            typed,
            conductor=structure.conductor,
            layers=structure.layers,
            max_temperature=typed.max_temperature or self._max_temperature(structure),
            structure=structure,
            drawn_on=tuple(self.drawn_on),
            strained=tuple(fitting.strained),
        )

    def _listed(self) -> Structure:
        """The structure in order. Missing layers are added only if some dimension is left out too."""
        listed = LayerList.of(self.cores, self.typed.layers)
        structure = Structure(self.cores, self.conductor, listed.layers, listed.places)
        is_outline = not (self.conductor.diameter and all(e.has_size for e in listed.layers))
        if self.cores > 1 and structure.find("laid-up", "belt") is None:
            listed.lay_up(has_core_screens=self._is_screened)
        _refuse_any(replace(structure).order_problems())
        if is_outline:
            if self._is_screened:
                listed.add_screens(self._screen())
            listed.add_coverings()
        loaded = self.typed.loaded_cores or self.typed.cores
        return replace(structure, idle_cores=self.cores - int(loaded.value))

    def _screen(self) -> Layer | None:
        """The metal screen of each core, from `cable.screen`, for a list of layers without one."""
        if (screen := self.typed.screen) is None:
            return None
        area = screen.area
        if self.cores > 1:
            area = Assumed.of(area.value / self.cores, "mm²", "an equal share of the screen's area")
        self.drawn_on.append(screen.area)
        role = "sheath" if screen.material == "lead" else "screen-wires"
        return Layer.model_construct(role=role, material=screen.material, area=area)

    def _sized(self, structure: Structure) -> Structure:
        """Give a nominal size to each part that has none, from the inside out."""
        conductor, layers = self.conductor, list(structure.layers)
        if conductor.diameter is None:
            found = nominal.conductor_diameter(conductor.type, self._area("conductor", "diameter"))
            conductor = _with(conductor, diameter=_or_missing(found, "conductor", "diameter"))
        for k, layer in enumerate(layers):
            structure = replace(structure, conductor=conductor, layers=layers)
            needs_circle = structure.is_sector and not conductor.circumscribed_diameter
            if k == structure.joint and needs_circle:
                assert conductor.diameter
                core = structure.diameters[k - 1][1]
                circle = nominal.circle_round_sectors(self.cores, conductor.diameter.value, core)
                conductor = _with(conductor, circumscribed_diameter=circle)
                structure = replace(structure, conductor=conductor)
            if layer.has_wires and not (layer.count and layer.wire_diameter):
                layers[k] = self._wires(structure, k)
            elif not layer.has_size:
                path = structure.path(k, "thickness")
                thickness = _or_missing(self._thickness(structure, k), *path)
                layers[k] = _with(layer, thickness=thickness)
        return replace(structure, layers=layers)

    def _thickness(self, structure: Structure, k: int) -> Given | None:
        layer, under = structure.layers[k], structure.diameters[k][0]
        if layer.role == "insulation":
            area = self._area(*structure.path(k, "thickness"))
            if self.system.is_dc:
                return None
            return nominal.insulation_thickness(layer.taken_as, area, self._voltage)
        if layer.role in ("conductor-screen", "insulation-screen"):
            return nominal.semiconducting_thickness(self._voltage)
        if layer.is_metal and layer.area:
            self.drawn_on.append(layer.area)
            return nominal.tube_thickness(layer.area.value, under)
        return nominal.covering_thickness(layer.role, self.cores, under)

    def _wires(self, structure: Structure, k: int) -> Layer:
        """Size a layer's wires. The number of armour wires may wait until the diameters are fitted."""
        layer, under = structure.layers[k], structure.diameters[k][0]
        area, count, wire = layer.area, layer.count, layer.wire_diameter
        if area is None and layer.role == "armour-wires":
            return _with(layer, wire_diameter=wire or nominal.armour_wire_diameter(under))
        if area is None:
            path = structure.path(k, "area")
            is_usual = self.system.is_dc or self._voltage <= iec60502.HIGHEST
            sharing = self.cores if structure.in_core(k) else 1
            area = _or_missing(
                nominal.screen_area(self._area(*path), sharing) if is_usual else None, *path
            )
        self.drawn_on.append(area)
        if wire:
            return _with(layer, area=area, count=nominal.wire_count(area.value, wire.value))
        if count is None and layer.role == "armour-wires":
            count = nominal.wire_count(area.value, nominal.armour_wire_diameter(under).value)
        count = count or nominal.screen_wire_count(area.value, under)
        wire = nominal.wire_diameter(area.value, count.value)
        return _with(layer, area=area, count=count, wire_diameter=wire)

    def _finished(self, structure: Structure) -> Structure:
        """Add the values that follow from the diameters, and do not change them."""
        layers = list(structure.layers)
        for k, (layer, (under, _)) in enumerate(zip(layers, structure.diameters, strict=True)):
            if layer.has_wires and layer.wire_diameter:
                count = layer.count or nominal.armour_wire_count(layer.wire_diameter.value, under)
                lay_length = layer.lay_length or nominal.lay_length(under)
                layers[k] = _with(layer, count=count, lay_length=lay_length)
            elif layer.role == "laid-up" and layer.outer_diameter is None:
                layers[k] = _with(layer, outer_diameter=nominal.laid_up_diameter(under))
        return replace(
            structure, conductor=self._with_resistance(structure.conductor), layers=layers
        )

    def _with_resistance(self, conductor: Conductor) -> Conductor:
        metal = conductor.material
        if self.typed.ac_resistance or metal is None:
            return conductor
        if conductor.dc_resistance is None and conductor.area:
            self.drawn_on.append(conductor.area)
            found = nominal.dc_resistance(metal, conductor.type, conductor.area.value)
            resistance = _or_missing(found, "conductor", "dc_resistance")
            conductor = _with(conductor, dc_resistance=resistance)
        if (metal, conductor.type) == ("aluminium", "sector"):
            unity = nominal.sector_coefficient()
            conductor = _with(conductor, ks=conductor.ks or unity, kp=conductor.kp or unity)
        return conductor

    def _max_temperature(self, structure: Structure) -> Given:
        found = nominal.max_temperature(
            structure.layers[structure.insulation].taken_as,
            is_high_voltage_dc=self.system.is_dc and self._is_screened,
        )
        return _or_missing(found, "max_temperature")

    @property
    def _is_screened(self) -> bool:
        return self._voltage > iec60502.HIGHEST_UNSCREENED

    @property
    def _voltage(self) -> float:
        if (voltage := self.system.insulation_level) is None:
            raise refuse(
                ("system", "voltage"),
                "this key is missing, and what the cable leaves out depends on it",
            )
        return voltage

    def _area(self, *instead: str | int) -> float:
        """The conductor's area. If it is missing, the error asks for the key `instead`."""
        if self.conductor.area is None:
            raise refuse(
                ("cable", *instead),
                "this key is missing. Or give cable.conductor.area, for a nominal value",
            )
        self.drawn_on.append(self.conductor.area)
        return self.conductor.area.value


def _with(keys: _KeysT, **values: Given) -> _KeysT:
    return keys.model_copy(update=values)


def _or_missing(found: Given | None, *path: str | int) -> Given:
    if found:
        return found
    if path == ("layers",):
        message = (
            "this key is missing. A cable has a nominal construction only for alternating current "
            "up to 18/30 (36) kV, in the sizes of IEC 60502. List at least the insulation with its "
            "thickness, and the metal screen with its area"
        )
    else:
        message = "this key is missing, and has no nominal value for this cable"
    raise refuse(("cable", *path), message)


def _refuse_any(problems: Problems) -> None:
    paths: list[tuple[KeyPath, str]] = [((p,) if isinstance(p, str) else p, m) for p, m in problems]
    if paths:
        raise CaseError(Problem(("cable", *path), message) for path, message in paths)
