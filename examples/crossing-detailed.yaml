# A crossing with heat flow along the screen and drying of the soil.
# This model is derived by calcreport. It is not part of IEC 60287-3-3.
calcreport: 1
method: crossing
title: 10 kV circuit under a hot-water main, with soil drying

document:
  number: CN-003
  revision: A

system: {voltage: 10 kV, frequency: 50 Hz, bonding: both-ends}

cable:
  cores: 1
  conductor: {material: copper, area: 300 mm²}
  layers:                        # from the inside out; a size that is left out is nominal
    - {role: insulation, material: XLPE}
    - {role: screen-wires, material: copper, area: 35 mm²}   # it carries heat along the route too
    - {role: oversheath, material: PE}

layout: {cables: 3, arrangement: flat, spacing: 0.072 m, depth: 1.20 m}

soil:
  resistivity: 0.8 K·m/W
  temperature: 25 °C
  dry_resistivity: 2.0 K·m/W     # leave out for no drying
  critical_temperature: 50 °C

sources:
  - {name: Flow pipe, heat: 45 W/m, depth: 0.75 m, position: 0 m, angle: 60°, outer_diameter: 250 mm}
  - {name: Return pipe, heat: 25 W/m, depth: 0.75 m, position: 0.5 m, angle: 60°, outer_diameter: 250 mm}

options:
  model: detailed
