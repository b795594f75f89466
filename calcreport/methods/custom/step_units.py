"""The unit that a step's result is shown in: the one stated, or else the SI one that suits it."""

from calcreport.engine.errors import DimensionError
from calcreport.engine.formula import tree
from calcreport.engine.formula.tree import Node
from calcreport.engine.proof.dimensions import Kind
from calcreport.engine.proof.meaning import Meaning
from calcreport.engine.units.base_units import PURE, RATE, TEMPERATURE, Dimension
from calcreport.engine.units.unit import Unit, of_kind, unit, unit_of_dimension
from calcreport.methods.custom.keys import StepKeys

_OF_ENGINEERING = """
    m m² m³ m⁴ m⁶ 1/m 1/m² 1/m³ s s² 1/s 1/s² m/s m/s² m/s³ m²/s m³/s m²/s² s/m s^0.5 m^0.5
    kg kg/m kg/m² kg/m³ m³/kg kg/s kg/(m²·s) kg·m² kg·m/s N N/m Pa Pa/m N·m N·m² N·m·s N·m/s²
    Pa·s 1/Pa m/N 1/N 1/J Pa·m^0.5 kg/J mol mol/s mol/m³ kg/mol J/mol cd cd/m²
    K 1/K K/m K/s K·s K⁴ W W/m W/m² W/m³ W/kg W/s W/K W/(m·K) W/(m²·K) W/(m²·K⁴) K/W K·m/W
    K·m²/W J/K J/(K·m) J/(K·m²) J/(K·m³) J/(K·kg) m/K Pa/K
    A A² A·s A²·s A/m A/m² A/s A·m A·s/m A·s/m² A·s^0.5 A·s^0.5/m² A/K A/W A/H
    V V² V/m V/m² V/s V/K V·s T Ω Ω² Ω/m Ω·m Ω·m² Ω/K S S/m S·m F F/m m/F H H/m 1/H
"""


def coherent_unit(kind: Kind) -> Unit:
    return unit("°C") if kind.is_temperature else unit_of_dimension(kind.dimension)


def unit_for(step: StepKeys, kind: Kind, node: Node, meaning: Meaning, usual: Unit | None) -> Unit:
    """The unit of a step's result. `usual` is the unit of a table's values. Raises ValueError."""
    angles = meaning.angles(node)
    if step.unit:
        units = unit(step.unit, kind.dimension).tidied
    elif usual:
        units = usual
    elif angles.radians == angles.angle == 1 and kind.dimension in (PURE, RATE):
        is_from_turns = (
            angles.without_kind or angles.has_kind or step.kind or meaning.remarks.interpretations
        )
        angle = unit("rad" if kind.dimension == PURE else "rad/s")
        units = angle if is_from_turns else coherent_unit(kind)
    else:
        units = _named_like_operands(node, kind, angles.radians < 0) or coherent_unit(kind)
    if step.kind:
        return of_kind(units, step.kind)
    if units.is_typed_in_turns and angles.has_kind and angles.angle and not angles.without_kind:
        return units.counted_in("turns" if angles.turns else "radians")  # as its operands are
    if units.is_temperature and kind == Kind(TEMPERATURE):
        zero = meaning.zero(node)
        if zero and not zero.is_sure:
            raise DimensionError(
                f"this is an amount in K, which in {units.text} could be a temperature or a rise. "
                "Add kind: temperature or kind: difference to the step, or to its inputs in K"
            )
        return units if zero else units.as_difference
    return units


def is_of_engineering(dimension: Dimension) -> bool:
    return dimension == PURE or any(
        unit(text).dimension == dimension for text in _OF_ENGINEERING.split()
    )


def _named_like_operands(node: Node, kind: Kind, is_per_radian: bool) -> Unit | None:
    """A force times a length is in N·m, and a sum of vars in var: not in J and W."""
    if kind.dimension == unit("W").dimension:
        names = _kept_units(node)
        return unit(names.pop()) if names in ({"VA"}, {"var"}) else None
    if kind.dimension != unit("J").dimension:
        return None
    names = {name for units in _units_in(node) for name, _ in units.coherent.powers}
    is_moment = names & {"N", "Pa"} and not names & {"J", "W"}
    is_torque = is_per_radian and "W" in names
    return unit("N·m") if is_moment or is_torque else None


def _units_in(node: Node) -> list[Unit]:
    found = [each.unit for each in tree.walk(node) if isinstance(each, tree.Number) and each.unit]
    found += [each.family.unit for each in tree.walk(node) if isinstance(each, tree.Item)]
    return found + [each.unit for each in tree.symbols_in(node)]


def _kept_units(node: Node) -> set[str]:
    """The units of a sum's terms. A factor that may be a power factor adds the empty unit."""
    match node:
        case tree.Number(digits, None):
            return set() if digits.isdecimal() else {""}
        case tree.Call(function) if function not in ("min", "max", "abs"):
            return {""}
        case tree.Number() | tree.Name() | tree.Item():
            return {_units_in(node)[0].coherent.text} - {"pu"}
        case tree.Choice(then, _, otherwise):
            return _kept_units(then) | _kept_units(otherwise)
    return set().union(*map(_kept_units, tree.children(node)))
