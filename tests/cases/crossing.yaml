# A cable crossed by heat sources, by IEC 60287-3-3:2007.
# The values are those of Table A.3 of the standard, whose derating factor is 0.82.
calcreport: 1
method: crossing
title: 132 kV cable crossed by a 10 kV circuit

document:
  project: Worked example of IEC 60287-3-3, Annex A
  number: CN-002
  revision: A

cable:                           # the cable that is rated
  cores: 3
  conductor: {material: copper, area: 400 mm²}
  max_temperature: 85 °C
  ac_resistance: 0.0615 Ω/km     # at the maximum temperature
  dielectric_loss: 2.01 W/m      # per core
  sheath_loss_factor: 0.135
  T1: 0.835 K·m/W
  T3: 0.090 K·m/W

layout:
  depth: 0.90 m
  T4: 0.445 K·m/W                # from cable.outer_diameter and the layout if left out

isolated_rating: 585 A           # from the cable's data if left out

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

# options:                       # Annex A's values; chosen to meet (10) and (11) if left out
#   step: 0.01 m
#   length: 5 m
