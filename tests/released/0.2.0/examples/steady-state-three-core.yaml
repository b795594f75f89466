# A three-core cable with a sheath on each core, and wire armour.
# The values are those of CIGRE TB 880 case 2, whose rating is 838.3 A.
calcreport: 1
method: steady-state
title: 30 kV three-core submarine cable, buried in the sea bed

document:
  number: CN-009
  revision: A

system: {voltage: 30 kV, frequency: 50 Hz}

cable:
  cores: 3
  max_temperature: 90 °C
  conductor: {material: copper, area: 630 mm², diameter: 30.0 mm, dc_resistance: 0.0283 Ω/km}
  layers:
    # One core:
    - {role: tape, material: semiconducting tape, outer_diameter: 30.5 mm}
    - {role: conductor-screen, material: semiconducting, outer_diameter: 32.5 mm}
    - {role: insulation, material: XLPE, outer_diameter: 48.5 mm}
    - {role: insulation-screen, material: semiconducting, outer_diameter: 50.3 mm}
    - {role: tape, material: water-blocking tape, outer_diameter: 52.5 mm}
    - {role: sheath, material: lead, thickness: 2.3 mm}
    - {role: core-jacket, material: semiconducting, outer_diameter: 62.1 mm}
    # Round all three:
    - {role: laid-up, outer_diameter: 134.9 mm, lay_length: 2152 mm}
    - {role: filler, thermal_resistivity: 6 K·m/W, outer_diameter: 137.3 mm}
    - {role: armour-wires, material: steel, count: 71, wire_diameter: 6.0 mm, lay_length: 1785 mm}
    - {role: oversheath, material: jute, outer_diameter: 155.3 mm}

layout: {depth: 1.0 m}

soil: {resistivity: 0.7 K·m/W, temperature: 15 °C}

options: {eddy_losses: always}
