# Unlike circuits and a hot pipe in one trench.
calcreport: 1
method: steady-state
title: Two unlike circuits and a heating main in one trench

document:
  number: CN-013
  revision: A

soil:
  resistivity: 1.0 K·m/W
  temperature: 20 °C

circuits:
  - name: 33 kV feeder           # it has no operating_current, so it is rated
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
    layout: {cables: 3, arrangement: trefoil, depth: 1 m, lateral_offset: 0 m, phase_order: RST}
    design_current: 450 A

  - name: 132 kV circuit         # a cable may also be given by its parameters
    cable:
      cores: 1
      max_temperature: 90 °C
      outer_diameter: 75.5 mm
      ac_resistance: 0.0395 Ω/km
      dielectric_loss: 0.385 W/m
      sheath_loss_factor: 0.08
      T1: 0.42 K·m/W
      T3: 0.0542 K·m/W
    layout: {cables: 3, arrangement: flat, spacing: 0.2 m, depth: 1.2 m, lateral_offset: 0.7 m}
    operating_current: 600 A

sources:                         # each has its heat, or the temperature of its surface
  - {name: Heating main, heat: 30 W/m, depth: 1 m, lateral_offset: -0.6 m, outer_diameter: 200 mm}
