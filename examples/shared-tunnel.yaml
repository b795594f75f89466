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
    system: {voltage: 400 kV, frequency: 50 Hz, bonding: cross-bonded}
    cable:
      cores: 1
      conductor: {material: copper, area: 2500 mm², type: milliken}
      layers:
        - {role: conductor-screen, material: semiconducting, thickness: 2 mm}
        - {role: insulation, material: XLPE, thickness: 26 mm}
        - {role: insulation-screen, material: semiconducting, thickness: 1.5 mm}
        - {role: sheath, material: aluminium, thickness: 1.2 mm}
        - {role: oversheath, material: PE, thickness: 5 mm}
    layout: {cables: 3, arrangement: vertical, spacing: 0.4 m}
    design_current: 2500 A

  - name: 132 kV circuit
    system: {voltage: 132 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      conductor: {material: copper, area: 630 mm²}
      layers:
        - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
        - {role: insulation, material: XLPE, thickness: 15.5 mm}
        - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
        - {role: sheath, material: aluminium, thickness: 0.8 mm}
        - {role: oversheath, material: PE, thickness: 3.5 mm}
    layout: {cables: 3, arrangement: trefoil}
    operating_current: 700 A
