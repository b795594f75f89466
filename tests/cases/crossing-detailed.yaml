# A crossing with heat flow along the screen and drying of the soil.
# This model is derived by calcreport. It is not part of IEC 60287-3-3.
calcreport: 1
method: crossing
title: 10 kV circuit under a hot-water main, with soil drying

document:
  number: CN-003
  revision: A

cable:
  cores: 1
  conductor: {material: copper, area: 300 mm²}
  screen: {material: copper, area: 35 mm²}   # leave out to neglect heat flow along it
  max_temperature: 90 °C
  ac_resistance: 0.0781 Ω/km
  dielectric_loss: 0 W/m
  sheath_loss_factor: 0.089
  T1: 0.214 K·m/W
  T3: 0.104 K·m/W

layout:
  depth: 1.20 m
  T4: 1.427 K·m/W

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
