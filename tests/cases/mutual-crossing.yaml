# Two circuits rated together at their crossing, by 4.4 of IEC 60287-3-3:2007.
# The values are those of the standard's Annex A, whose factors are 0.92 and 0.85.
calcreport: 1
method: mutual-crossing
title: A 10 kV circuit and a 132 kV cable rated together at their crossing

document:
  project: Worked example of IEC 60287-3-3, Annex A
  number: CN-004
  revision: A

angle: 90°

circuits:                        # exactly two
  - name: 10 kV circuit
    isolated_rating: 665 A       # from the cable's data if left out
    design_current: 550 A        # optional
    cable:
      cores: 1
      conductor: {material: copper, area: 300 mm²}
      max_temperature: 90 °C
      ac_resistance: 0.0781 Ω/km
      dielectric_loss: 0 W/m
      sheath_loss_factor: 0.089
      T1: 0.214 K·m/W
      T3: 0.104 K·m/W
    layout: {cables: 3, arrangement: flat, spacing: 0.072 m, depth: 1.20 m, T4: 1.427 K·m/W}

  - name: 132 kV cable
    isolated_rating: 585 A
    cable:
      cores: 3
      conductor: {material: copper, area: 400 mm²}
      max_temperature: 85 °C
      ac_resistance: 0.0615 Ω/km
      dielectric_loss: 2.01 W/m  # per core
      sheath_loss_factor: 0.135
      T1: 0.835 K·m/W
      T3: 0.090 K·m/W
    layout: {depth: 0.90 m, T4: 0.445 K·m/W}

soil:
  resistivity: 0.8 K·m/W
  temperature: 25 °C
