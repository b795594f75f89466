# A 15 kV feeder in inches and kcmil, with a load factor and no load curve.
calcreport: 1
method: cyclic
title: 13.8 kV feeder in a conduit

document:
  number: CN-023
  revision: A

report:
  paper: Letter
  units: US

system:
  voltage: 13.8 kV
  frequency: 60 Hz
  bonding: multi-grounded

cable:
  name: 750 kcmil Al, 175 mil TR-XLPE, one-third neutral
  cores: 1
  max_temperature: 90 °C
  outer_diameter: 1.79 in
  conductor: {material: Al, area: 750 kcmil, type: compressed}
  layers:
    - {role: insulation, material: TR-XLPE, thickness: 175 mil}
    - {role: concentric neutral, material: Cu, count: 15, wire_diameter: 10 AWG}
    - {role: jacket, material: LLDPE}

layout:
  arrangement: triplex
  depth: 36 in
  duct: {material: PVC, outer_diameter: 5.563 in, inner_diameter: 5.047 in, cables: 3}

soil:
  resistivity: RHO-90
  temperature: 68 °F

load:
  load_factor: 75 %              # taken as six hours at the peak; give hourly if the day is known

design_current: 450 A
