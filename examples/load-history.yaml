# The temperature of a buried circuit through a year of load, and the highest peak that it allows.
calcreport: 1
method: load-history
title: Export circuit of a 30 MW solar farm, through a year of its output

document:
  number: CN-019
  revision: A

system:
  voltage: 33 kV                 # between phases
  frequency: 50 Hz               # or DC
  bonding: both-ends             # both-ends, single-point or cross-bonded

cable:
  cores: 1
  max_temperature: 90 °C
  conductor:
    material: aluminium
    area: 300 mm²
    type: stranded
    # From the maker's datasheet; nominal for the area if left out:
    # diameter: 20.5 mm
    # dc_resistance: 0.100 Ω/km
  layers:                        # from the inside out; each has thickness or outer_diameter
    - {role: conductor-screen, material: semiconducting, thickness: 0.6 mm}
    - {role: insulation, material: XLPE, thickness: 8 mm}
    - {role: insulation-screen, material: semiconducting, thickness: 0.8 mm}
    - {role: screen-tape, material: copper, thickness: 0.25 mm}
    - {role: oversheath, material: PE, thickness: 2.6 mm}

layout:
  cables: 3
  arrangement: trefoil
  depth: 0.9 m

soil:
  resistivity: 1.0 K·m/W
  # diffusivity: 5e-7 m²/s       # from the resistivity if left out
  temperature: 13 °C             # the yearly mean; or, with no seasons, the constant temperature
  seasons:                       # at the surface
    amplitude: 11 K
    warmest_day: 205             # 24 July

load:
  file: solar-farm.csv           # made-up hourly output in MW; put your own CSV or xlsx in its place
  # peak: 35 MW                  # scales the record; with no size at all, only the rating is found
  # preload: 0 A                 # the steady load before it; if left out, the record repeats for ever

power_factor: 0.95
hours_above: [50 °C, 60 °C, 70 °C]

# To save the temperatures too: calcreport run load-history.yaml -o note.pdf -o temperatures.xlsx
