# Your own equations. Every formula's units are proved before anything is calculated.
calcreport: 1
method: custom
title: Feeder #2

document:
  number: CN-010
  revision: A

basis: >
  All the heat of the fault is taken to stay in the conductor, which is on the safe side.

inputs:                          # a name, and a value with its unit
  S: {value: 300 mm², description: Conductor cross-section}
  t: {value: 1 s, description: Fault duration, source: Protection study}
  K: {value: 226 A·s^0.5/mm², description: Material constant}
  beta: {value: 234.5 K, description: Reciprocal of the temperature coefficient at 0 °C}
  theta_i: {value: 90 °C, description: Initial temperature}
  theta_f: {value: 250 °C, description: Final temperature}
  I_k: {value: 31.5 kA, description: Fault current}

steps:
  - name: I_AD
    description: Permissible adiabatic current
    # A temperature can only be added to or subtracted, unless written celsius(…) or kelvin(…).
    formula: K * S * sqrt(ln((celsius(theta_f) + beta) / (celsius(theta_i) + beta)) / t)
    unit: kA
    reference: IEC 60949

checks:
  - {condition: I_k <= I_AD, description: The conductor withstands the fault}

plots:
  - {y: I_AD, x: t, between: [0.2 s, 3 s], title: Permissible current against fault duration}
