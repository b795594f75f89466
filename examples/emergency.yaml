# The current that a buried circuit may carry for a time, by IEC 60853-2.
calcreport: 1
method: emergency
title: Six-hour rating of a 132 kV circuit after a steady preload

document:
  number: CN-008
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
    # From the maker's datasheet; nominal for the area if left out:
    # diameter: 30.3 mm
    # dc_resistance: 0.0283 Ω/km
  layers:                        # from the inside out; each has thickness or outer_diameter
    - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
    - {role: insulation, material: XLPE, thickness: 15.5 mm}
    - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
    - {role: sheath, material: aluminium, thickness: 0.8 mm}
    - {role: oversheath, material: PE, thickness: 3.5 mm}

layout:
  cables: 3
  arrangement: trefoil
  depth: 1.0 m

soil:
  resistivity: 1.0 K·m/W
  temperature: 20 °C

emergency:
  duration: 6 h                  # under one hour, the layered response is used
  preload: 500 A                 # steady before the emergency
  max_temperature: 90 °C         # at its end; the continuous limit if left out
  # response: layered            # in place of the standard's two loops, for any duration

design_current: 1000 A
