# Unlike circuits in one ventilated tunnel: an extension of IEC 60287-2-3.
calcreport: 1
method: tunnel
title: A 400 kV and a 132 kV circuit in one tunnel

document:
  number: CN-014
  revision: A

tunnel:
  diameter: 3.0 m
  depth: 4.0 m
  length: 1000 m
  air_velocity: 2 m/s
  inlet_temperature: 20 °C

soil:
  resistivity: 1.0 K·m/W
  temperature: 20 °C

circuits:
  - name: 400 kV circuit         # it has no operating_current, so it is rated
    cable:
      cores: 1
      max_temperature: 90 °C
      outer_diameter: 122 mm
      ac_resistance: 0.0128 Ω/km
      dielectric_loss: 4.0 W/m
      sheath_loss_factor: 0.04503
      T1: 0.341 K·m/W
      T3: 0.038 K·m/W
    layout: {cables: 3, arrangement: vertical, spacing: 0.366 m, radiation_shape_factor: 0.90}
    design_current: 2500 A

  - name: 132 kV circuit
    cable:
      cores: 1
      max_temperature: 90 °C
      outer_diameter: 75.5 mm
      ac_resistance: 0.0395 Ω/km
      dielectric_loss: 0.385 W/m
      sheath_loss_factor: 0.294
      T1: 0.42 K·m/W
      T3: 0.054 K·m/W
    layout: {cables: 3, arrangement: trefoil, radiation_shape_factor: 0.652}
    operating_current: 700 A
