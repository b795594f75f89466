# Six circuits in a concrete duct bank under a road. No formula covers layers, so the ground is
# solved by finite elements.
calcreport: 1
method: steady-state
title: Six 33 kV circuits in a duct bank under a road

document:
  number: CN-015
  revision: A

system: {voltage: 33 kV, frequency: 50 Hz, bonding: both-ends}

cable:
  cores: 1
  max_temperature: 90 °C
  conductor: {material: copper, area: 240 mm², diameter: 18.4 mm, dc_resistance: 0.0754 Ω/km}
  layers:
    - {role: conductor-screen, material: semiconducting, thickness: 0.5 mm}
    - {role: insulation, material: XLPE, thickness: 8.0 mm}
    - {role: insulation-screen, material: semiconducting, thickness: 0.5 mm}
    - {role: screen-wires, material: copper, count: 56, wire_diameter: 0.9 mm, lay_length: 240 mm}
    - {role: oversheath, material: PE, thickness: 2.4 mm}

layout:
  rows: 2
  columns: 3
  spacing: 250 mm                # between the ducts, both ways unless row_spacing is given
  depth: 1.2 m                   # of the centre of the bank
  phase_order: RST RST RST RST RST RST   # with it, the circuits' sheath currents act on each other
  duct: {material: PVC, outer_diameter: 160 mm, inner_diameter: 150 mm, cables: 3}
  backfill: {resistivity: 1.0 K·m/W, width: 0.85 m, height: 0.6 m}

soil:
  resistivity: 1.2 K·m/W         # beneath the layers
  temperature: 20 °C
  layers:                        # from the surface down
    - {name: Asphalt, thickness: 0.15 m, resistivity: 1.4 K·m/W}
    - {name: Road base, thickness: 0.3 m, resistivity: 2.0 K·m/W}

design_current: 12 MVA           # of each circuit
