# One note for a whole route: each kind of installation, in summer and in winter.
calcreport: 1
method: project
title: Rating of a 132 kV circuit along its route

document:
  number: CN-014
  revision: A

scope: The continuous rating of the circuit in each kind of installation on the route, in summer and in winter.
assumptions:
  - The soil's resistivity is the highest of the survey's samples.
references:
  - Soil survey SR-12, revision B
conclusion: The directional drill limits the route.

common:                          # each part takes those of these keys that it needs and does not give
  system: {voltage: 132 kV, frequency: 50 Hz, bonding: single-point}
  cable:                         # or {file: cables/630-cu.yaml}
    cores: 1
    max_temperature: 90 °C
    conductor: {material: copper, area: 630 mm², type: stranded}
    layers:
      - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
      - {role: insulation, material: XLPE, thickness: 15.5 mm}
      - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
      - {role: sheath, material: aluminium, thickness: 0.8 mm}
      - {role: oversheath, material: PE, thickness: 3.5 mm}
  soil: {resistivity: 1.0 K·m/W, temperature: 20 °C}
  design_current: 600 A

parts:                           # of any method; {file: drill.yaml} takes a case from beside this one
  - name: Trench
    method: steady-state
    layout: {cables: 3, arrangement: trefoil, depth: 1 m}

  - name: Directional drill
    method: steady-state
    layout:
      cables: 3
      arrangement: trefoil
      depth: 9 m
      duct: {material: PE, outer_diameter: 140 mm, inner_diameter: 119.4 mm}

  - name: Heating main
    method: crossing
    layout: {cables: 3, arrangement: flat, spacing: 0.25 m, depth: 1.4 m}
    sources: [{heat: 80 W/m, depth: 0.8 m, outer_diameter: 300 mm}]

  - name: Substation rack        # in air, so it does not take the soil
    method: steady-state
    layout: {cables: 3, arrangement: trefoil}
    air: {temperature: 30 °C}

scenarios:                       # each part is worked in each; a key that a part lacks is passed over
  - {name: Summer, set: {soil.temperature: 20 °C, air.temperature: 35 °C}}
  - {name: Winter, set: {soil.temperature: 10 °C, air.temperature: 10 °C}}
