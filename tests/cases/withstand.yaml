# The fault currents that a cable's conductor and its metal layers withstand.
calcreport: 1
method: withstand
title: Short-circuit withstand of a 132 kV cable

document:
  number: CN-020
  revision: A

cable:
  cores: 1
  max_temperature: 90 °C
  conductor: {material: copper, area: 630 mm², type: stranded, diameter: 30.3 mm}
  layers:
    - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
    - {role: insulation, material: XLPE, thickness: 15.5 mm}
    - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
    - {role: screen-wires, material: copper, count: 60, wire_diameter: 1.4 mm, lay_length: 650 mm}
    - {role: tape, material: semiconducting tape, thickness: 0.3 mm}
    - {role: foil, material: aluminium, thickness: 0.2 mm}
    - {role: oversheath, material: PE, thickness: 3.5 mm}

fault:
  current: 40 kA                       # in the conductor
  duration: 1 s
  earth_current: 16 kA                 # shared by the wires and the foil
  earth_duration: 0.5 s
  conductor_max_temperature: 250 °C    # a limit that is left out is assumed, and the note says so
  screen_max_temperature: 150 °C       # a layer may have its own max_fault_temperature
  screen_initial_temperature: 80 °C    # or give system, layout and soil, for that at the rating

options:
  heating: adiabatic                   # or non-adiabatic
