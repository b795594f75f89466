# A cable crossed by heat sources, by IEC 60287-3-3:2007.
# The cable's resistances and its rating away from the crossing are derived, so they follow any edit.
# `calcreport validate` reproduces the standard's Annex A from the annex's own data.
calcreport: 1
method: crossing
title: 33 kV cable crossed by a 10 kV circuit

document:
  number: CN-002
  revision: A

system: {voltage: 33 kV, frequency: 50 Hz}

cable:                           # the cable that is rated
  cores: 3
  conductor: {material: copper, area: 400 mm²}
  layers:                        # from the inside out; a size that is left out is nominal
    - {role: insulation, material: XLPE}
    - {role: screen-tape, material: copper}
    - {role: bedding, material: PVC, thickness: 2 mm}
    - {role: oversheath, material: PE}

layout:
  depth: 0.90 m

soil:
  resistivity: 0.8 K·m/W
  temperature: 25 °C

sources:                         # above or below; heat is all the loss of one cable or pipe
  - {name: Left cable, heat: 37.61 W/m, depth: 1.20 m, position: -0.072 m, angle: 90°}
  - {name: Middle cable, heat: 37.61 W/m, depth: 1.20 m, position: 0 m, angle: 90°}
  - {name: Right cable, heat: 37.61 W/m, depth: 1.20 m, position: 0.072 m, angle: 90°}
  # - {name: Parallel main, heat: 30 W/m, depth: 1.0 m, angle: 0°, lateral_offset: 1.5 m}

design_current: 470 A            # optional: adds a pass or fail check

# The least depth of the sources, and so the least clearance, that carries the design current.
# solve: {find: least, input: "sources[*].depth", between: [1 m, 3 m]}

# options:                       # chosen to meet (10) and (11) if left out
#   step: 0.01 m
#   length: 5 m
