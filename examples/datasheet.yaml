# A cable as its datasheet gives it. The rest is nominal, and the note marks it as assumed.
calcreport: 1
method: steady-state
title: 20 kV feeder from its datasheet

document:
  number: CN-016
  revision: A

system:
  voltage: 12/20 kV              # or 20 kV; for DC, such as ±320 kV
  frequency: 50 Hz
  bonding: both-ends

cable:
  name: NA2XS(F)2Y 1×400 RM/35
  cores: 1                       # with an idle neutral, cores: 4 and loaded_cores: 3
  # These two belong to one size, so give them only once the conductor is chosen:
  # outer_diameter: 44 mm        # the assumed layers are fitted to it
  # capacitance: 0.36 µF/km
  conductor: {material: Al, area: 400 mm², type: RM}
  layers:                        # those that the sheet names, from the inside out
    - {role: insulation, material: XLPE, thickness: 5.5 mm}
    - {role: screen-wires, material: Cu, area: 35 mm²}
    - {role: oversheath, material: MDPE}
  # With only cores and conductor, the whole construction is nominal. It then follows the area.

layout:
  cables: 3
  arrangement: trefoil
  depth: 0.8 m
  duct: {material: PE, outer_diameter: 160 mm, inner_diameter: 141 mm, cables: 3}

soil:
  resistivity: 1.0 K·m/W
  temperature: 20 °C

design_current: 14 MVA

# With no outer_diameter or capacitance, this finds the smallest conductor that passes:
# solve: {find: least, input: cable.conductor.area, among: [150 mm², 240 mm², 400 mm², 630 mm²]}
