# A continuous rating from the cable's datasheet, by IEC 60287-1-1:2014 and 60287-2-1:2015.
# The values are those of CIGRE TB 880 case 0-1, whose rating is 821.8 A.
calcreport: 1
method: steady-state
title: 132 kV 630 mm² cables buried in touching trefoil

document:
  number: CN-006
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
    # Other layers look like this. A value given on a layer overrides the tables.
    # - {role: tape, thermal_resistivity: 6 K·m/W, outer_diameter: 36.8 mm}
    # - {role: screen-wires, material: copper, count: 56, wire_diameter: 0.9 mm, lay_length: 240 mm}

layout:
  cables: 3                      # of all circuits; several also need circuit_spacing
  arrangement: trefoil           # single, flat, vertical or trefoil; touching without spacing
  depth: 1.0 m                   # to the centre of the group
  # duct: {material: PE, outer_diameter: 140 mm, inner_diameter: 119.4 mm}
  # backfill: {resistivity: 0.8 K·m/W, width: 0.6 m, height: 0.5 m}

soil:                            # or air: {temperature: 25 °C, solar_intensity: 1000 W/m²}
  resistivity: 1.0 K·m/W
  temperature: 20 °C
  # dry_resistivity: 2.5 K·m/W   # adds partial drying

design_current: 750 A            # optional: adds a pass or fail check
# operating_current: 600 A       # optional: adds the temperatures at this current

options:
  eddy_losses: iec               # iec: left out when bonded at both ends, unless Milliken; or always
