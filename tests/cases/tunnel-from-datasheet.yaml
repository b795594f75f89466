# From a cable's datasheet to its rating in a ventilated tunnel, in one note.
calcreport: 1
method: tunnel
title: Two 132 kV circuits in a rectangular tunnel

document:
  number: CN-007
  revision: A

system:
  voltage: 132 kV                # between phases
  frequency: 50 Hz               # or DC
  bonding: both-ends             # both-ends, single-point or cross-bonded

cable:
  cores: 1
  max_temperature: 90 °C
  conductor:
    material: copper
    area: 630 mm²
    type: stranded               # stranded, solid, milliken, sector or hollow
    diameter: 30.3 mm
    dc_resistance: 0.0283 Ω/km   # at 20 °C
  layers:                        # from the inside out; each has thickness or outer_diameter
    - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
    - {role: insulation, material: XLPE, thickness: 15.5 mm}
    - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
    - {role: sheath, material: aluminium, thickness: 0.8 mm}
    - {role: oversheath, material: PE, thickness: 3.5 mm}

layout:
  cables: 6
  arrangement: trefoil

tunnel:
  width: 2.2 m
  height: 2.6 m
  depth: 6 m
  length: 1.8 km
  air_velocity: 1.5 m/s
  inlet_temperature: 25 °C
  max_air_temperature: 50 °C

soil:
  resistivity: 1.2 K·m/W
  temperature: 15 °C

design_current: 750 A
