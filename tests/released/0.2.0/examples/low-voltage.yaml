# A four-core armoured low-voltage cable in a duct, by the names on its datasheet.
calcreport: 1
method: steady-state
title: 400 V feeder in a duct

document:
  number: CN-025
  revision: A

system:
  voltage: 400 V
  frequency: 50 Hz

cable:
  name: 4×95 mm² Cu/XLPE/SWA/PVC
  cores: 4
  loaded_cores: 3                # the neutral is idle
  conductor: {material: Cu, area: 95 mm², type: shaped}
  layers:
    - {role: insulation, material: XLPE}
    - {role: SWA, material: steel}
    - {role: oversheath, material: PVC}

layout:
  depth: 0.7 m
  duct: {material: PVC, outer_diameter: 110 mm, inner_diameter: 100 mm}

soil:
  resistivity: 2.5 K·m/W
  temperature: 20 °C

design_current: 180 A
