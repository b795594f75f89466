# Sections with prose, lists, a conditional formula, and solving for an unknown.
calcreport: 1
method: custom
title: Pulling tension of a 132 kV cable round two bends

document:
  number: CN-011
  revision: A

basis: >
  The cable is pulled by its conductor through a level duct. On a straight, friction adds to the
  tension. Round a bend, it multiplies the tension by the capstan factor.
assumptions:
  - The cable's own weight is neglected within a bend.
  - The limits are typical ones. Use the manufacturer's.

inputs:
  m: {value: 9.8 kg/m, description: Mass of the cable}
  g: {value: 9.81 m/s², description: Acceleration of gravity}
  mu: {value: 0.25, description: Coefficient of friction in a lubricated duct}
  A: {value: 630 mm², description: Conductor cross-section}
  sigma_max: {value: 50 N/mm², description: Permissible stress in the copper}
  F_eye: {value: 40 kN, description: Limit of the pulling eye}
  p_max: {value: 10 kN/m, description: Permissible sidewall pressure}
  F_0: {value: 0.5 kN, description: Back tension at the drum}
  L: {value: [120 m, 180 m, 60 m], description: Length of the straight}
  phi: {value: [45°, 90°], description: Angle of the bend}
  r: {value: 3 m, description: Radius of the bends}

steps:
  - section: Straights
    text: Each straight adds the friction of its own weight.
  - {name: Delta_F, description: Tension added by the straight, formula: mu * m * g * L, unit: kN}
  - {name: L_total, description: Length of the straights, formula: sum(L)}

  - section: Bends
  - name: F_1
    description: Tension out of the first bend
    formula: (F_0 + Delta_F[1]) * exp(mu * phi[1])
    unit: kN
  - name: F_2
    description: Tension out of the second bend
    formula: (F_1 + Delta_F[2]) * exp(mu * phi[2])
    unit: kN
  - {name: p, description: Sidewall pressure in the second bend, formula: F_2 / r, unit: kN/m}
  - {name: F, description: Tension at the winch, formula: "F_2 + Delta_F[3]", unit: kN}

  - section: Limits
  - name: F_max
    description: Permissible tension
    formula: sigma_max * A if sigma_max * A <= F_eye else F_eye
    unit: kN
  - name: mu_max
    description: Friction at which the winch would reach that limit
    solve: >-
      ((F_0 + mu_max*m*g*L[1]) * exp(mu_max*phi[1]) + mu_max*m*g*L[2]) * exp(mu_max*phi[2])
      + mu_max*m*g*L[3] = F_max
    between: [0.05, 1]

results: [F, p]                  # for the first page; the last step if left out

checks:
  - {condition: F <= F_max, description: The tension is permissible}
  - {condition: p <= p_max, description: The sidewall pressure is permissible}
