"""The conductor and each metal layer in a fault: its area, its constants and its limit."""

from dataclasses import dataclass

from calcreport.cables.description import assumed
from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.layer_keys import Conductor, Layer
from calcreport.cables.layers import Layers
from calcreport.engine.errors import KeyPath, refuse
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.methods.withstand.keys import ShortCircuit, is_armour
from calcreport.standards import common as q
from calcreport.standards import iec60853_2_network as capacities
from calcreport.standards import iec60949 as iec
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287 import iec60287_2_1_layers as rings

_TEMPERATURES = "Temperatures in a fault"
_REPORTED = "as published accounts of IEC 60724 give it"
_TAPES = ("screen-tape", "armour-tape")


@dataclass(eq=False)
class Metal:
    """The conductor, or else layer `k`. Its `sheet` is a scope of its own."""

    sheet: Worksheet
    layers: Layers
    k: int | None
    is_on_all_cores: bool = False  # it stands for the screens of every core together
    has_stated_start: bool = False  # the case gives its temperature before the fault

    @property
    def keys(self) -> Conductor | Layer:
        return self.layers.structure.conductor if self.k is None else self.layers.keys[self.k]

    @property
    def material(self) -> str:
        return self.keys.material or ""

    @property
    def title(self) -> str:
        return self.sheet.identity.title

    @property
    def row_title(self) -> str:
        if self.k is None:
            return f"Conductor, {self.material}"
        return f"{self.k + 1}. {self.layers.keys[self.k].label}"

    @property
    def melting_point(self) -> float:
        return iec.MELTING_POINTS[self.material]

    def take_heat_capacity(self) -> None:
        self.sheet.group("Materials")
        given = self.keys.heat_capacity
        self.sheet.give_or_look_up(capacities.c, given, capacities.METALS, self.material)

    def take_resistivity(self) -> None:
        self.sheet.group("Materials")
        given = getattr(self.keys, "electrical_resistivity", None)
        self.sheet.give_or_look_up(losses.rho_20, given, losses.METALS, self.material)

    def take_constants(self) -> None:
        """K and β are tabulated, unless the case gives a property from which they follow."""
        sheet, keys = self.sheet, self.keys
        coefficient = keys.temperature_coefficient
        is_usual = not (
            coefficient or keys.heat_capacity or getattr(keys, "electrical_resistivity", None)
        )
        if is_usual and self.material in iec.CONSTANTS.rows:
            for symbol in (iec.K, iec.beta):
                sheet.look_up(iec.CONSTANTS, self.material, symbol)
            return
        self.take_heat_capacity()
        self.take_resistivity()
        if not sheet.give_or_look_up(losses.alpha_m, coefficient, losses.METALS, self.material):
            raise self.layers.refusal(
                self.path("temperature_coefficient"),
                "the formulas need a resistance that rises with temperature. Give a coefficient "
                "above 0, such as 0.001 1/K for stainless steel",
            )
        sheet.evaluate(iec.BETA, iec.CONSTANT)

    def take_temperatures(
        self, initial: Given | Reference, limit: Given, places: tuple[KeyPath, KeyPath]
    ) -> None:
        """`places` are those of the keys that give the two, or that could."""
        sheet = self.sheet
        sheet.group(_TEMPERATURES)
        if isinstance(initial, Given):
            self.has_stated_start = True
            sheet.give(iec.theta_i, initial)
        else:
            sheet.alias(iec.theta_i, initial)
        assumed.give(sheet, (iec.theta_lim, limit))
        if limit.value >= self.melting_point:
            raise refuse(places[1], f"at '{limit.typed}' the {self.material} would melt")
        if sheet[iec.theta_i] >= limit.value:
            raise refuse(
                places[not isinstance(initial, Given)],
                f"the temperature before the fault, {sheet[iec.theta_i]:.4g} °C, is not below the "
                f"highest in a fault, {limit.typed}",
            )

    def path(self, key: str) -> KeyPath:
        return ("conductor", key) if self.k is None else self.layers.structure.path(self.k, key)


def the_conductor(layers: Layers, fault: ShortCircuit) -> Metal:
    metal = Metal(layers.sheet.scope("conductor in a fault", "c", "Conductor"), layers, None)
    area = layers.structure.conductor.area
    assert area  # by the rules of the case
    metal.sheet.use(area)
    metal.sheet.alias(iec.S, q.A_c)
    metal.take_temperatures(
        fault.conductor_initial_temperature or layers.sheet.ref(q.theta_max),
        fault.conductor_max_temperature or _conductor_limit(layers),
        (("fault", "conductor_initial_temperature"), ("fault", "conductor_max_temperature")),
    )
    return metal


def a_layer(
    layers: Layers, k: int, fault: ShortCircuit, conductor: Metal, initial: Reference
) -> Metal:
    """`initial` is its temperature if the case gives none."""
    structure, layer = layers.structure, layers.keys[k]
    sheet = layers.sheet.scope(("layer in a fault", k), str(k + 1), layer.title, seeing=layers[k])
    metal = Metal(sheet, layers, k, structure.in_core(k) and _screens_share(layers, fault))
    first, last = fault.initial_key(structure, k), fault.limit_key(structure, k)
    own = layer.max_fault_temperature
    metal.take_temperatures(
        getattr(fault, first) or initial,
        own or getattr(fault, last) or _layer_limit(layers, k, conductor.sheet[iec.theta_lim]),
        (
            ("fault", first),
            ("cable", *metal.path("max_fault_temperature")) if own else ("fault", last),
        ),
    )
    return metal


def take_area(metal: Metal) -> None:
    """Of a layer. An area that the case gives beside its dimensions counts only if it is less."""
    assert metal.k is not None
    sheet, layer = metal.sheet, metal.layers.keys[metal.k]
    sheet.group("Cable")
    sizes = (layer.thickness, layer.count, layer.wire_diameter)
    if layer.area and any(isinstance(each, Assumed) for each in sizes):
        area = rings.A_w  # which the layers have taken
    else:
        sheet.give_any((iec.w, layer.width), (rings.A_w, layer.area))
        flat = iec.AREA_OF_HELIX if layer.width else iec.AREA_OF_TUBE
        steps = [iec.AREA_OF_WIRES if layer.has_wires else flat]
        if layer.area:
            steps.append(iec.LESSER_AREA)
        area = steps[-1].target if metal.is_on_all_cores else iec.S
        sheet.evaluate(*steps[:-1], steps[-1].giving(area))
    if metal.is_on_all_cores:
        sheet.alias(iec.n_s, rings.N_c)
        sheet.evaluate(iec.AREA_OF_ALL.using({iec.A_m: area}))
    elif area is not iec.S:
        sheet.alias(iec.S, area)
    if layer.role in _TAPES and not (layer.width or layer.area):
        sheet.warn(
            f"Layer {metal.k + 1}, of tape, is taken as a whole tube. A tape that is wound as a "
            "helix counts only with its width times its thickness, and withstands much less.",
            "Give that layer's width, or the area that its maker states.",
            kind="tape-as-tube",
        )


def _screens_share(layers: Layers, fault: ShortCircuit) -> bool:
    """Bare screens touch all along. Between jackets, the current stays in the faulted core's."""
    structure = layers.structure
    touch = structure.layers[(structure.joint or 0) - 1].is_metal
    share = fault.core_screens == "all" if fault.core_screens else touch
    layers.sheet.assumption(
        "The screens of all the cores are in contact, and share an earth fault current equally."
        if share
        else "Of the cores' sheaths or screens, only that of the faulted core carries current."
    )
    return share


def _conductor_limit(layers: Layers) -> Assumed:
    structure = layers.structure
    material, area = structure.layers[structure.insulation].taken_as, structure.conductor.area
    if material not in iec.CONDUCTOR_LIMITS:
        raise refuse(
            ("fault", "conductor_max_temperature"),
            f"this key is missing: no limit is tabulated for {material or 'this'} insulation",
        )
    if material == "PVC" and area and area.value > iec.LARGE_IN_PVC * (1 + 1e-9):
        size = measured(iec.LARGE_IN_PVC, q.A_c.unit)
        source = f"usual for PVC on more than {size}; not confirmed from a standard"
        return Assumed.of(iec.LIMIT_OF_LARGE_IN_PVC, "°C", source)
    source = f"for a conductor in {material}, from published accounts of the standards"
    return Assumed.of(iec.CONDUCTOR_LIMITS[material], "°C", source)


def _layer_limit(layers: Layers, k: int, of_insulation: float) -> Assumed:
    """The lowest that its covering, its own metal and the insulation beneath it allow."""
    layer = layers.keys[k]
    over = (each for each in layers.keys[k + 1 :] if not each.is_metal)
    covering = next((each for each in over if each.role not in ("tape", "laid-up")), None)
    material = covering.material if covering and not covering.is_guessed else None
    limits: list[tuple[float, str]] = [
        (iec.LIMITS_UNDER[material], f"for metal under {material}, {_REPORTED}")
        if material and material in iec.LIMITS_UNDER
        else (min(iec.LIMITS_UNDER.values()), "the lowest limit that is known for any covering")
    ]
    if layer.role == "foil":
        limits.append((iec.LIMIT_OF_FOIL, "usual for a foil; not confirmed from a standard"))
    if layer.material == "lead":
        limits.append((iec.LIMIT_OF_LEAD, "usual for lead; not confirmed from a standard"))
    if not is_armour(layers.structure, k):
        limits.append((of_insulation, "the limit of the insulation beneath it"))
    value, source = min(limits, key=lambda each: each[0])
    return Assumed.of(value, "°C", source)
