# Cables in a ventilated tunnel, by IEC 60287-2-3:2017.
# The values are those of the standard's Annex A, whose rating is 2755 A.
# The annex gives the cable by its parameters, which hold only for its own size, temperature and
# spacing. For another cable, start from tunnel-from-datasheet, which derives them.
# Any value may name its source: {value: 1.0 K·m/W, source: Soil survey SR-12}
# Any value may have a tolerance, which adds the range of the result: 1.0 ± 0.2 K·m/W
calcreport: 1
method: tunnel
title: Three single-core cables in a 1 km ventilated tunnel

document:                        # the title block; every key is optional
  project: Worked example of IEC 60287-2-3, Annex A
  client:
  number: CN-001
  revision: A
  date: 2026-12-20
  prepared_by:
  checked_by:
  approved_by:
  # status: DRAFT
  # revisions:
  #   - {revision: A, date: 2026-12-20, description: First issue}

cable:
  cores: 1
  outer_diameter: 0.122 m
  max_temperature: 90 °C
  ac_resistance: 1.28e-5 Ω/m     # at the maximum temperature
  dielectric_loss: 4.0 W/m       # per core
  sheath_loss_factor: 0.04503
  T1: 0.341 K·m/W
  T3: 0.038 K·m/W                # an armoured cable also has T2 and armour_loss_factor
  emissivity: 0.90

layout:
  cables: 3                      # all the cables in the tunnel
  arrangement: vertical          # of one circuit: single, flat, vertical or trefoil
  spacing: 0.366 m               # between axes; touching if left out
  radiation_shape_factor: 0.90   # from the arrangement if left out

tunnel:
  diameter: 3.0 m                # or width and height
  depth: 4.0 m                   # to the axis
  length: 1000 m
  air_velocity: 2 m/s            # 0 for still air
  inlet_temperature: 20 °C
  # max_air_temperature: 35 °C   # a limit on the air, which may lower the rating

soil:
  resistivity: 1.0 K·m/W
  temperature: 20 °C

design_current: 2500 A           # optional: adds a pass or fail check
# operating_current: 2000 A      # optional: adds the temperatures at this current

# The least air speed that carries the design current; the note is then worked at it.
# solve: {find: least, input: tunnel.air_velocity, between: [0.5 m/s, 5 m/s]}

# options:
#   segments: 100                # elementary lengths, each with its own thermal resistances
#   air_properties_at: 30 °C     # a fixed temperature for Formulae (22) to (25)
#   convection: higher-resistance  # clause 4.2.4 to the letter; see the note's basis

# report:
#   paper: Letter
#   decimal: comma
#   units_in_formulas: true
#   sensitivity: true              # ranks the inputs by their effect on the rating
