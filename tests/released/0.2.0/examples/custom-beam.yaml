# Your own equations in US units: a simply supported steel beam under a uniform load.
calcreport: 1
method: custom
title: Beam of a cable bridge

document:
  number: CN-022
  revision: A

report:
  paper: Letter
  units: as-typed                # so that 50 ksi goes into a formula as 50

assumptions:
  - The section is compact, and its compression flange is braced along its length.

inputs:
  w_u: {value: 1.8 kip/ft, description: Factored load}
  w_s: {value: 1.2 kip/ft, description: Service load}
  L: {value: 24 ft, description: Span}
  F_y: {value: 50 ksi, description: Yield stress}
  E: {value: 29000 ksi, description: Modulus of elasticity}
  Z_x: {value: 66.5 in³, description: Plastic section modulus}
  I_x: {value: 510 in⁴, description: Moment of inertia}
  phi: {value: 0.9, description: Resistance factor}

steps:
  - section: Strength
  - {name: M_u, description: Greatest moment, formula: w_u * L^2 / 8, unit: kip·ft}
  - {name: M_r, description: Design strength in bending, formula: phi * F_y * Z_x, unit: kip·ft}
  - section: Deflection
  - {name: delta, description: Deflection at midspan, formula: 5 * w_s * L^4 / (384 * E * I_x), unit: in}

checks:
  - {condition: M_u <= M_r, description: The beam is strong enough}
  - {condition: delta <= L / 360, description: The deflection is within 1/360 of the span}
