# The peak current of a daily load cycle, with soil drying, by IEC 60853-3:2002.
# The values are those of the standard's Annex A, whose factors are 1.218 and 1.27.
calcreport: 1
method: cyclic
title: 132 kV three-core cable under a daily load cycle, with soil drying

document:
  project: Worked example of IEC 60853-3, Annex A
  number: CN-005
  revision: A

cable:
  cores: 3
  outer_diameter: 0.109 m
  max_temperature: 85 °C
  ac_resistance: 61.5 µΩ/m
  dielectric_loss: 2.01 W/m      # per core; the standard gives 6.03 W/m for the cable
  sheath_loss_factor: 0.135
  T1: 0.835 K·m/W
  T3: 0.09 K·m/W
  thermal_network:               # of the equivalent single-core cable; may be left out up to 36 kV
    TA: 0.278 K·m/W
    TB: 0.1021 K·m/W
    QA: 11352 J/(K·m)
    QB: 6700 J/(K·m)

layout:
  depth: 1.0 m                   # a group also has cables, arrangement and spacing

soil:
  temperature: 20 °C
  resistivity: 1.0 K·m/W
  diffusivity: 5e-7 m²/s         # from the resistivity if left out
  dry_resistivity: 2.5 K·m/W     # no drying if left out
  critical_temperature: 50 °C    # or critical_rise

load:
  loss_ordinates: [0.992, 0.728, 0.640, 0.596, 0.593, 0.796]   # the hottest hour first
  loss_load_factor: 0.504
  # In place of those two, a whole day, whose hottest hour is then found:
  # hourly: [302, 247, 227, 232, 235, 246, 290, 600, 1000, 950, 940, 910,
  #          892, 770, 772, 800, 853, 996, 853, 790, 740, 740, 722, 600]
  # file: load.csv               # or .xlsx: 24, 48 or 96 currents

design_current: 620 A            # optional: the peak to check
