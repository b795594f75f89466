# Sheath voltages, sequence impedances, charging current and voltage drop of one circuit.
calcreport: 1
method: electrical
title: Sheath voltage and impedance of a 132 kV circuit

document:
  number: CN-021
  revision: A

system:
  voltage: 132 kV
  frequency: 50 Hz
  bonding: cross-bonded                    # or single-point, or both-ends
  minor_sections: [400 m, 500 m, 600 m]    # of the worst major section; or give section_length

cable:
  cores: 1
  max_temperature: 90 °C
  conductor: {material: copper, area: 630 mm², type: stranded}
  layers:
    - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
    - {role: insulation, material: XLPE, thickness: 15.5 mm}
    - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
    - {role: sheath, material: aluminium, thickness: 0.8 mm}
    - {role: oversheath, material: PE, thickness: 3.5 mm}

layout: {cables: 3, arrangement: flat, spacing: 0.25 m}
route_length: 6 km
earth_resistivity: 100 Ω·m
# earth_conductor: {area: 240 mm², lateral_offset: 175 mm, vertical_offset: 100 mm}

operating_current: 700 A                   # or a power, such as 160 MVA
power_factor: 0.95

fault:
  current: 31.5 kA                         # three-phase; also phase_to_phase_current
  earth_current: 25 kA

max_sheath_voltage: 65 V
max_fault_sheath_voltage: 5 kV
max_voltage_drop: 1 %
