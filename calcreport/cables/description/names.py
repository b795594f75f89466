"""The names of a cable's materials, layers and conductors, with those that datasheets use for them."""


def _aliases(others: dict[str, str]) -> dict[str, str]:
    """Map each alias in the comma-separated lists to the name that it stands for."""
    return {other: name for name, text in others.items() for other in text.split(", ")}


METAL_NAMES = _aliases({"copper": "Cu, tinned copper, bare copper", "aluminium": "Al, aluminum"})
METALS = ("copper", "aluminium", "lead", "steel", "bronze", "stainless steel")
PAPERS = ("paper", "oil-filled paper", "external gas-pressure paper", "PPL")
STAND_INS = {  # materials that no table has, and the tabulated material used for each
    "TR-XLPE": "XLPE",
    "HEPR": "EPR",
    "LSZH": "PVC",
    "CPE": "polychloroprene",
    "CSPE": "polychloroprene",
    "polypropylene yarn": "jute",
}
NON_METALS = (
    *("XLPE", "filled XLPE", "PE", "EPR", "PVC", "butyl rubber", "rubber", *PAPERS),
    *("semiconducting", "semiconducting tape", "water-blocking tape"),
    *("PVC and bitumen", "jute", "rubber sandwich", "polychloroprene", *STAND_INS),
)
OTHER_MATERIALS = METAL_NAMES | _aliases(
    {
        "lead": "Pb, lead alloy",
        "steel": "galvanised steel, galvanized steel",
        "XLPE": "XLP, cross-linked polyethylene, crosslinked polyethylene",
        "TR-XLPE": "TRXLPE, TR-XLP, TRXLP, XLPE-TR, tree-retardant XLPE",
        "PE": "HDPE, MDPE, LDPE, LLDPE, HMWPE, polyethylene",
        "EPR": "EPDM, NL-EPR, ethylene propylene rubber",
        "PVC": "polyvinyl chloride, FR-PVC",
        "LSZH": "LSOH, LS0H, LSF, LSHF, HFFR, halogen-free",
        "CSPE": "CSP, Hypalon",
        "polypropylene yarn": "PP yarn",
        "paper": "mass-impregnated paper, impregnated paper",
        "semiconducting": "semicon, semi-con, semi-conducting, semiconductive, semi-conductive, "
        "semiconducting XLPE, semiconducting PE",
        "semiconducting tape": "semicon tape, semi-conducting tape, semiconductive tape",
        "water-blocking tape": "swelling tape, swellable tape, water-swellable tape",
        "jute": "fibrous",
        "polychloroprene": "neoprene, PCP",
    }
)

WIRE_ROLES = ("screen-wires", "armour-wires")
SCREEN_ROLES = ("screen-wires", "screen-tape", "foil", "sheath")
ARMOUR_ROLES = ("armour-wires", "armour-tape")
METAL_ROLES = (*SCREEN_ROLES, *ARMOUR_ROLES)
ROLES = (
    *("conductor-screen", "insulation", "insulation-screen", "tape", "belt", *SCREEN_ROLES),
    *("core-jacket", "laid-up", "filler", "bedding", *ARMOUR_ROLES, "oversheath"),
)
OTHER_ROLES = _aliases(
    {
        "conductor-screen": "conductor-shield, strand-shield, strand-screen, inner-semicon",
        "insulation-screen": "insulation-shield, core-screen, outer-semicon",
        "tape": "binder, binder-tape, separator",
        "screen-wires": "concentric-neutral, concentric-conductor, wire-screen, wire-shield, "
        "shield-wires",
        "screen-tape": "tape-screen, tape-shield, shield-tape",
        "foil": "laminate",
        "laid-up": "assembly, laid-up-cores",
        "filler": "fillers",
        "bedding": "inner-sheath, inner-jacket, inner-covering, separation-sheath",
        "armour-wires": "armor-wires, wire-armour, wire-armor, SWA, AWA",
        "armour-tape": "armor-tape, tape-armour, tape-armor, STA, DSTA",
        "oversheath": "serving, jacket, outer-jacket, overall-jacket, outer-sheath, over-sheath",
    }
)
WIRES_OR_TAPE = _aliases(  # the layer's other keys decide between wires and tape
    {"screen": "screen, shield, metallic_screen, metallic_shield", "armour": "armour, armor"}
)

STRANDED = ("stranded", "compact", "compressed", "concentric")
CONDUCTOR_TYPES = (*STRANDED, "solid", "milliken", "sector", "hollow")
OTHER_TYPES = _aliases(
    {
        "stranded": "RM, class 2, round stranded",
        "compact": "compacted, RMV, RMC",
        "concentric": "class B",
        "solid": "RE, class 1, round solid",
        "milliken": "segmental, RMS",
        "sector": "SM, SE, shaped, sector-shaped",
    }
)

OTHER_BONDINGS = _aliases(
    {
        "both-ends": "solid, solid bonding, solidly bonded, two-point, multi-point, multipoint, "
        "multi-grounded, multi-point grounded",
        "single-point": "single-end, one-end, single-point grounded, open-circuit",
        "cross-bonded": "cross, cross-bonding, crossbonded",
    }
)
