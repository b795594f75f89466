# The peak current of a daily load cycle, with soil drying, by IEC 60853-3:2002.
# The load is that of the standard's Annex A, which `calcreport validate` reproduces with its own cable.
calcreport: 1
method: cyclic
title: 33 kV three-core cable under a daily load cycle, with soil drying

document:
  number: CN-005
  revision: A

system: {voltage: 33 kV, frequency: 50 Hz}

cable:
  cores: 3
  conductor: {material: copper, area: 400 mm²}
  layers:                        # from the inside out; a size that is left out is nominal
    - {role: insulation, material: XLPE}
    - {role: screen-tape, material: copper}
    - {role: bedding, material: PVC, thickness: 2 mm}
    - {role: oversheath, material: PE}

layout:
  depth: 1.0 m                   # a group also has cables, arrangement and spacing

soil:
  temperature: 20 °C
  resistivity: 1.0 K·m/W
  # diffusivity: 5e-7 m²/s       # from the resistivity if left out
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
