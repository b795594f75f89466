calcreport: 1
method: steady-state
system:
  voltage: 33 kV
  frequency: 50 Hz
  bonding: both-ends
cable:
  cores: 1
  conductor:
    material: Al
    area: 400 mm²
layout:
  arrangement: trefoil
  depth: 1 m
soil:
  resistivity: 1.2 K·m/W
  temperature: 15 °C
