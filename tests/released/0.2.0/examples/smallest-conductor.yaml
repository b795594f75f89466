# The smallest conductor that carries the load. Each size takes its nominal construction.
calcreport: 1
method: steady-state
title: Smallest aluminium conductor for 600 A at 33 kV

document:
  number: CN-024
  revision: A

system:
  voltage: 19/33 kV
  frequency: 50 Hz
  bonding: both-ends

cable:
  cores: 1
  conductor: {material: Al}

layout:
  arrangement: trefoil
  depth: 0.9 m

soil:
  resistivity: 1.2 K·m/W
  temperature: 20 °C

design_current: 600 A

solve:
  find: least
  input: cable.conductor.area
  among: [300 mm², 400 mm², 500 mm², 630 mm², 800 mm², 1000 mm²]
