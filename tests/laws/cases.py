"""Small tools for case data, in which a quantity is a text such as "1.2 K·m/W"."""


def amount(value, unit):
    return f"{value:.12g} {unit}"


def number(text):
    return float(text.split()[0])


def scaled(text, factor):
    return amount(number(text) * factor, text.split()[1])


def shifted(text, step):
    return amount(number(text) + step, text.split()[1])


def between(rng, low, high, unit):
    """A random quantity of three significant figures."""
    return amount(float(f"{rng.uniform(low, high):.3g}"), unit)


def circuits(case):
    """Each group of keys that has a layout: the listed circuits, or else the case itself."""
    return case.get("circuits", [case])


def layouts(case):
    return [each["layout"] for each in circuits(case)]


def take_circuit(case):
    """Remove the keys of a case's only circuit, and return them as an entry for `circuits`."""
    return {key: case.pop(key) for key in ("system", "cable", "layout") if key in case}


def set_option(case, name, value):
    case.setdefault("options", {})[name] = value
