# A built-in equation, a table with interpolation, and an iteration.
calcreport: 1
method: custom
title: Induced sheath voltage of a single-point bonded trefoil

document:
  number: CN-012
  revision: A

basis: >
  With the sheaths earthed at one end only, the voltage at the other is the conductor current times
  the sheath's reactance and the length. The current is the highest that the cable may carry in
  soil at the site's temperature.

inputs:
  f: {value: 50 Hz, description: Frequency}
  s: {value: 75.5 mm, description: Spacing of the axes}
  d: {value: 67.7 mm, description: Mean diameter of the sheath}
  L: {value: 650 m, description: Length from the earthed end}
  theta_soil: {value: 12 °C, description: Soil temperature, source: Site survey}
  U_max: {value: 65 V, description: Permissible standing voltage, source: Project specification}
  I_load: {value: 700 A, description: Usual load}
  R_20: {value: 0.0315 Ω/km, description: AC resistance at 20 °C}
  T: {value: 2.2 K·m/W, description: Thermal resistance from conductor to soil, symbol: T_tot}

tables:
  ratings:
    description: Continuous rating against soil temperature
    source: Illustrative values
    x: [5 °C, 10 °C, 15 °C, 20 °C, 25 °C]
    y: [978 A, 948 A, 918 A, 886 A, 854 A]

steps:
  - section: Voltage at the rating
  - {name: I, description: Continuous rating, table: ratings, argument: theta_soil}
  - {name: omega, description: Angular frequency, formula: 2 * pi * f}
  - name: X
    use: IEC 60287-1-1 2.3.1     # cited, and not retyped
    where: {s_1: s, d_s: d}      # your names for its symbols; omega has the same name
    unit: Ω/km
  - {name: U, description: Standing voltage at the open end, formula: I * X * L}

  - section: Conductor temperature at the usual load
  - iterate: {theta: theta_soil} # the unknown, and its first estimate
    description: Conductor temperature
    tolerance: 0.001 K
    steps:
      - {name: R, description: AC resistance, formula: R_20 * (1 + 0.00393 1/K * (theta - 20 °C)), unit: Ω/km}
      - {name: theta, description: Conductor temperature, formula: theta_soil + I_load^2 * R * T}

results: [U]

checks:
  - {condition: U <= U_max, description: The standing voltage is permissible}

plots:
  - {y: U, x: L, between: [100 m, 1500 m], title: Standing voltage against section length}
