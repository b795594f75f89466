# CIGRE TB 880 itself was not seen. Each figure is as quoted by the public program named.
- title: 132 kV cables buried in touching trefoil
  source: CIGRE TB 880 case 0-1, as quoted by github.com/frdmendoza/cbl_CIGRE_TB880 (a9caa75) and others
  tolerance: &close 0.0001 % or 0.5 digit
  case: &case-0
    calcreport: 1
    method: steady-state
    system: {voltage: 132 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      max_temperature: 90 °C
      conductor: {material: copper, area: 630 mm², diameter: 30.3 mm, dc_resistance: 0.0283 Ω/km}
      layers:
        - {role: conductor-screen, material: semiconducting, thickness: 1.5 mm}
        - {role: insulation, material: XLPE, thickness: 15.5 mm}
        - {role: insulation-screen, material: semiconducting, thickness: 1.3 mm}
        - {role: sheath, material: aluminium, thickness: 0.8 mm}
        - {role: oversheath, material: PE, thickness: 3.5 mm}
    layout: {cables: 3, arrangement: trefoil, depth: 1.0 m}
    soil: {resistivity: 1.0 K·m/W, temperature: 20 °C}
  values:
    rating: 821.7763334392
    T_1: 0.4198714890
    T_3: 0.08671937479
    T_4: 1.594692892
    C: 2.1107662202e-10
    W_d: 0.3851382172
    y_s: 0.06012412684
    y_p: 0.03510006481
    R: 3.952152638e-5
    X: 5.0403313985e-5
    R_m0_4: 1.6691286499e-4
    R_s: 2.0640666491e-4
    lambda_1: 0.2939044611
    W_c: 26.6895326328
    W_s: 7.8441727056
    sheath_temperature: 78.7129719135
    surface_temperature: 75.6848316319

- title: The same, with eddy losses
  source: CIGRE TB 880 case 0-1, as printed by the notebooks of github.com/frdmendoza/cbl_CIGRE_TB880
  tolerance: *close
  case: *case-0
  changes: {options.eddy_losses: always}
  values:
    rating: 803.1595966445
    R_s: 2.0674432891e-4
    lambda_1: 0.3662940220
    W_c: 25.4939667597
    W_s: 9.3382876217
    sheath_temperature: 79.2149559368
    surface_temperature: 76.1609256690

- title: The same, with acosh(u) in place of ln(2u)
  source: CIGRE TB 880 case 0-1, as given by github.com/arunkarthicgr/IEC60287- (e870dae)
  case: *case-0
  changes: {options.trefoil_T4: exact}
  values: {rating: 821.81}

- title: The same, bonded at one point
  source: CIGRE TB 880 case 0-1, as quoted by github.com/alliander-opensource/cable-thermal-model (13dd5b2)
  tolerance: *close
  case: *case-0
  changes: {system.bonding: single-point}
  values:
    rating: 886.1752854720
    R_m: 2.0518e-4
    lambda_1: 0.07770
    W_c: 31.0365
    W_s: 2.4117
    sheath_temperature: 76.8878
    surface_temperature: 73.95

- title: The same cables in touching ducts
  source: >-
    CIGRE TB 880 case 0-2, as quoted by github.com/alliander-opensource/cable-thermal-model (b148433)
    and github.com/frdmendoza/cbl_CIGRE_TB880
  tolerance: *close
  case: *case-0
  changes: {layout.duct: &duct {material: PE, outer_diameter: 140 mm, inner_diameter: 119.4 mm}}
  values:
    rating: 682.8144648700
    y_p: 0.01010775634
    T_1: 0.419871488892
    T_3: 0.05419960924
    T_4: 1.8121
    T_4_wall: 0.08866064719
    T_4_soil: 1.38002093961
    W_d: 0.385138217161
    X: 8.9202596895e-5
    lambda_1: 0.8343050374
    W_c: 18.0058650782
    W_s: 15.0223839380
    sheath_temperature: 82.3589963399
    surface_temperature: 80.5480038084

- title: The same ducts, with eddy losses
  source: CIGRE TB 880 case 0-2, as quoted by github.com/KevinBean/emptyos (b06cc42)
  note: >-
    The inputs are those of the example above, and that eddy losses are included is inferred from the
    match. The source itself leaves them out, puts the ducts 22 mm deeper, and allows 0.5 A.
  tolerance: *close
  case: *case-0
  changes: {layout.duct: *duct, options.eddy_losses: always}
  values: {rating: 679.841}

- title: The same cables flat, in ducts in a concrete bank
  source: CIGRE TB 880 case 0-3, as quoted by github.com/KevinBean/emptyos (b06cc42)
  note: >-
    That eddy losses are included is inferred from the match. TB 880 takes the bank's correction with
    each cable's own loss, and that convention is chosen here. The soil outside the bank carries the
    sum of the three losses, which differ. The program's default allows for that, and gives 639.5 A.
    Its finite elements give 643.5 A.
  tolerance: *close
  case: *case-0
  changes:
    layout:
      cables: 3
      arrangement: flat
      spacing: 165 mm
      depth: 1.0 m
      duct: {material: PVC, outer_diameter: 125 mm, inner_diameter: 118.6 mm}
      backfill: {resistivity: 0.8 K·m/W, width: 655 mm, height: 325 mm}
    options: {eddy_losses: always, backfill: tb-880}
  values: {rating: 633.0357}

- title: The same cables in free air and sun
  source: CIGRE TB 880 case 0-4, as given by github.com/arunkarthicgr/IEC60287- (e870dae)
  note: The source gives only the sun, the ambient and the result. The rest is assumed to be as in case 0-1.
  case: *case-0
  changes: {soil: , layout.depth: , air: &sun {temperature: 25 °C, solar_intensity: 1000 W/m²}}
  values: {rating: 990.94}

- title: The same air and sun, with eddy losses
  source: CIGRE TB 880 case 0-4, as quoted by github.com/KevinBean/emptyos (b06cc42)
  note: That eddy losses are included is inferred from the match.
  tolerance: *close
  case: *case-0
  changes: {soil: , layout.depth: , air: *sun, options.eddy_losses: always}
  values: {rating: 974.2801}

- title: The same cables touching, flat, in an unfilled trough, with eddy losses
  source: CIGRE TB 880 case 0-5, as quoted by github.com/KevinBean/emptyos (b06cc42)
  note: >-
    The source does not give the trough, and uses an ambient of 20 °C with constants of its own. The
    ambient of 25 °C and the perimeter of 1.27 m are those of the notebooks of
    github.com/frdmendoza/cbl_CIGRE_TB880 (a9caa75). These print 756.65 A, as they hold the rise of
    the trough's air at 25 K while they find the surface's temperature, and give all three cables one
    conductor loss.
  tolerance: *close
  case: *case-0
  changes:
    soil:
    layout: {cables: 3, arrangement: flat}
    air: {temperature: 25 °C, trough_perimeter: 1.27 m}
    options.eddy_losses: always
  values: {rating: 754.8608}

- title: 132 kV Milliken cables with wires and foil, in touching trefoil
  source: >-
    CIGRE TB 880 case 1, as quoted by github.com/luohui1/CableSimPro (9fa5fec) and
    github.com/amirosama22892/EMBR (544a9ac)
  tolerance: *close
  case: &case-1
    <<: *case-0
    cable:
      cores: 1
      max_temperature: 90 °C
      conductor: {material: copper, area: 1200 mm², type: milliken, diameter: 43.1 mm, dc_resistance: 0.0151 Ω/km}
      layers:
        - {role: conductor-screen, material: semiconducting, outer_diameter: 46.7 mm}
        - {role: insulation, material: XLPE, outer_diameter: 80.5 mm}
        - {role: insulation-screen, material: semiconducting, outer_diameter: 82.9 mm}
        - {role: tape, material: water-blocking tape, outer_diameter: 84.3 mm}
        - {role: screen-wires, material: copper, count: 57, wire_diameter: 1.77 mm, lay_length: 500 mm}
        - {role: tape, material: water-blocking tape, outer_diameter: 88.4 mm}
        - {role: foil, material: aluminium, thickness: 0.2 mm}
        - {role: oversheath, material: PE, outer_diameter: 97.0 mm}
        - {role: oversheath, material: semiconducting, outer_diameter: 98.0 mm}
  values:
    rating: 990.5401450554
    R_dc: 1.925401e-5
    y_s: 0.1275058631
    y_p: 0.0229311323
    R: 2.2150525415e-5
    W_d: 0.4654100053
    W_c: 21.7334261256
    W_s: 12.7998446427
    W_A: 4.3814875547

- title: The same cables flat, spaced and cross-bonded
  source: CIGRE TB 880 case 1, as quoted by github.com/luohui1/CableSimPro (9fa5fec)
  tolerance: *close
  case: *case-1
  changes:
    layout: {cables: 3, arrangement: flat, spacing: 500 mm, depth: 1.0 m}
    system.bonding: cross-bonded
    system.minor_sections: [500 m, 500 m, 600 m]
  values:
    rating: 1460.4545417538
    W_c_mid: 46.339394097
    W_s_mid: 0.4531725789
    W_A_mid: 0.2842802473
    W_c_lag: 45.7747093487
    W_s_lag: 0.6331964226
    W_A_lag: 0.2133339555
    W_c_lead: 45.7619829087
    W_s_lead: 0.4819647423
    W_A_lead: 0.1727253769

- title: 30 kV three-core submarine cable with lead sheaths and wire armour
  source: CIGRE TB 880 case 2, as quoted by github.com/luohui1/CableSimPro (707f487)
  tolerance: *close
  case:
    calcreport: 1
    method: steady-state
    system: {voltage: 30 kV, frequency: 50 Hz}
    cable:
      cores: 3
      max_temperature: 90 °C
      conductor: {material: copper, area: 630 mm², diameter: 30.0 mm, dc_resistance: 0.0283 Ω/km}
      layers:
        - {role: tape, material: semiconducting tape, outer_diameter: 30.5 mm}
        - {role: conductor-screen, material: semiconducting, outer_diameter: 32.5 mm}
        - {role: insulation, material: XLPE, outer_diameter: 48.5 mm}
        - {role: insulation-screen, material: semiconducting, outer_diameter: 50.3 mm}
        - {role: tape, material: water-blocking tape, outer_diameter: 52.5 mm}
        - {role: sheath, material: lead, thickness: 2.3 mm}
        - {role: core-jacket, material: semiconducting, outer_diameter: 62.1 mm}
        - {role: laid-up, outer_diameter: 134.9 mm, lay_length: 2152 mm}
        - {role: filler, thermal_resistivity: 6 K·m/W, outer_diameter: 137.3 mm}
        - {role: armour-wires, material: steel, count: 71, wire_diameter: 6.0 mm, lay_length: 1785 mm}
        - {role: oversheath, material: jute, outer_diameter: 155.3 mm}
    layout: {depth: 1.0 m}
    soil: {resistivity: 0.7 K·m/W, temperature: 15 °C}
    options: {eddy_losses: always}
  values:
    rating: 838.3399739336
    W_cn: 88.78608438409
    W_s: 14.4576402222
    W_A: 37.3481046684

- title: 33 kV cables with a screen of spaced wires, in touching trefoil
  source: CIGRE TB 880 case 4, as quoted by github.com/amirosama22892/EMBR (2ce413e)
  tolerance: *close
  case: &case-4
    <<: *case-0
    system: {voltage: 33 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      max_temperature: 90 °C
      conductor: &cu-240 {material: copper, area: 240 mm², diameter: 18.4 mm, dc_resistance: 0.0754 Ω/km}
      layers:
        - {role: conductor-screen, material: semiconducting, outer_diameter: 19.4 mm}
        - {role: insulation, material: XLPE, outer_diameter: 34.8 mm}
        - {role: insulation-screen, material: semiconducting, outer_diameter: 35.8 mm}
        - {role: tape, thermal_resistivity: 6 K·m/W, outer_diameter: 36.8 mm}
        - {role: screen-wires, material: copper, count: 56, wire_diameter: 0.9 mm, lay_length: 240 mm}
        - {role: tape, thermal_resistivity: 6 K·m/W, outer_diameter: 39.2 mm}
        - {role: oversheath, material: PE, outer_diameter: 43.6 mm}
        - {role: oversheath, material: semiconducting, outer_diameter: 44.0 mm}
  values:
    rating: 537.4631099368
    R_dc: 9.614254000e-5
    y_s: 8.835005445e-3
    y_p: 6.622704052e-3
    R: 9.762868345e-5
    W_d: 0.10842143853
    lambda_1: 0.0435122656
    T_1: 0.4110322351
    T_3: 0.12419418991
    T_4: 1.8524966955

- title: 220 kV three-core submarine cable with stainless armour
  source: >-
    CIGRE TB 880 case 8. The rating is as quoted by a script on GitHub that names no author. The
    inputs are those of github.com/Periklis-Vrachamis/Ampacity-Calculations-for-submarine-three-phase-cables-with-lead-sheath
    (8e64fa4)
  note: >-
    The source of the inputs multiplies the conductor's resistance by the lay factor of the cores,
    1.0118, for which there is no key. So the resistance is given directly, as worked separately from
    that source's formulas. Without that lay factor, which the program does not apply, those formulas
    give 1139.9 A, or 0.45 % more. The source gives the armour no loss, and that too is given directly.
  case:
    calcreport: 1
    method: steady-state
    system: {voltage: 220 kV, frequency: 50 Hz}
    cable:
      cores: 3
      max_temperature: 90 °C
      ac_resistance: 27.27716 µΩ/m
      armour_loss_factor: 0
      conductor: {material: copper, area: 1000 mm², diameter: 38.6 mm}
      layers:
        - {role: tape, thermal_resistivity: 6 K·m/W, outer_diameter: 39.0 mm}
        - {role: conductor-screen, material: semiconducting, outer_diameter: 42.0 mm}
        - {role: insulation, material: XLPE, outer_diameter: 88.0 mm}
        - {role: insulation-screen, material: semiconducting, outer_diameter: 90.8 mm}
        - {role: tape, material: water-blocking tape, outer_diameter: 92.2 mm}
        - {role: sheath, material: lead, outer_diameter: 99.4 mm}
        - {role: core-jacket, material: semiconducting, outer_diameter: 104.6 mm}
        - {role: laid-up, outer_diameter: 226.0 mm, lay_length: 2750 mm}
        - {role: filler, thermal_resistivity: 6 K·m/W, outer_diameter: 227.0 mm}
        - {role: armour-wires, material: stainless steel, count: 133, wire_diameter: 5.0 mm, lay_length: 2900 mm}
        - {role: oversheath, thermal_resistivity: 6 K·m/W, outer_diameter: 245.0 mm}
    layout: {depth: 1.0 m}
    soil: {resistivity: 0.7 K·m/W, temperature: 15 °C}
    options: {eddy_losses: always}
  values: {rating: 1134.82}

- title: 10 kV belted paper cable with tape armour
  source: >-
    CIGRE TB 880 case 10, as quoted by github.com/alliander-opensource/cable-thermal-model (b148433)
    and github.com/MohamedNumair/LineCableModels.jl
  note: The first source also lists T4 = 0.6851 K·m/W, which conflicts with the second and with the rating.
  tolerance: *close
  case:
    calcreport: 1
    method: steady-state
    system: {voltage: 10 kV, frequency: 50 Hz}
    cable:
      cores: 3
      max_temperature: 50 °C
      conductor:
        material: aluminium
        area: 95 mm²
        type: sector
        diameter: 11.0 mm
        circumscribed_diameter: 28.2 mm
        dc_resistance: 0.320 Ω/km
        ks: 1
        kp: 0.8
      layers:
        - {role: insulation, material: paper, thickness: 2.35 mm}
        - {role: belt, outer_diameter: 36.0 mm}
        - {role: sheath, material: lead, thickness: 2.0 mm}
        - {role: bedding, material: jute, outer_diameter: 46.0 mm}
        - {role: armour-tape, material: steel, outer_diameter: 49.2 mm, area: 159.5091309983 mm²}
        - {role: oversheath, material: PVC, outer_diameter: 55.0 mm}
    layout: {depth: 1.0 m}
    soil: {resistivity: 1.0 K·m/W, temperature: 15 °C}
  values:
    rating: 165.7415608133
    R_dc: 3.58688e-4
    y_s: 6.3894394042e-4
    y_p: 6.0458825885e-4
    R: 3.5935706012e-4
    R_m0_3: 8.9629362689e-4
    R_s: 9.7531967474e-4
    sheath_temperature: 42.0424550288
    F_t: 2.4173685240
    lambda_1: 4.7915004419e-3
    lambda_2: 1.2858e-3
    T_1: 0.804568981
    T_2: 0.1334628239
    T_3: 0.0886807855
    T_4: 0.6822
    W_d: 0.0376

- title: Grouping factors of two to six trefoils, with an assumed cable
  source: >-
    Gulf Cable, group rating factors for 18/30 kV single-core cables, at gulfcable.com
    (Product_Subdetails, key 272)
  note: >-
    Each value is the rating of so many circuits in a row over that of one. The maker gives averages
    over its sizes, and the page states no cable, depth or soil. The cable of CIGRE TB 880 case 4 is
    assumed, 0.8 m deep in soil of 1.2 K·m/W, with the spacing taken between centres. One cable need
    not match an average to its last digit. Every computed factor is below the maker's, by at most 0.013.
  case: *case-4
  changes: {layout.depth: 0.8 m, soil.resistivity: 1.2 K·m/W}
  factors:
    2 at 0.15 m: {changes: {layout.cables: 6, layout.circuit_spacing: 0.15 m}, published: 0.81, differs_by: -0.009}
    2 at 0.30 m: {changes: {layout.cables: 6, layout.circuit_spacing: 0.30 m}, published: 0.85}
    2 at 0.45 m: {changes: {layout.cables: 6, layout.circuit_spacing: 0.45 m}, published: 0.88}
    2 at 0.60 m: {changes: {layout.cables: 6, layout.circuit_spacing: 0.60 m}, published: 0.90}
    3 at 0.15 m: {changes: {layout.cables: 9, layout.circuit_spacing: 0.15 m}, published: 0.71, differs_by: -0.012}
    3 at 0.30 m: {changes: {layout.cables: 9, layout.circuit_spacing: 0.30 m}, published: 0.76}
    3 at 0.45 m: {changes: {layout.cables: 9, layout.circuit_spacing: 0.45 m}, published: 0.80}
    3 at 0.60 m: {changes: {layout.cables: 9, layout.circuit_spacing: 0.60 m}, published: 0.83}
    4 at 0.15 m: {changes: {layout.cables: 12, layout.circuit_spacing: 0.15 m}, published: 0.65, differs_by: -0.011}
    4 at 0.30 m: {changes: {layout.cables: 12, layout.circuit_spacing: 0.30 m}, published: 0.72, differs_by: -0.011}
    4 at 0.45 m: {changes: {layout.cables: 12, layout.circuit_spacing: 0.45 m}, published: 0.76}
    4 at 0.60 m: {changes: {layout.cables: 12, layout.circuit_spacing: 0.60 m}, published: 0.80}
    5 at 0.15 m: {changes: {layout.cables: 15, layout.circuit_spacing: 0.15 m}, published: 0.60}
    5 at 0.30 m: {changes: {layout.cables: 15, layout.circuit_spacing: 0.30 m}, published: 0.68, differs_by: -0.008}
    5 at 0.45 m: {changes: {layout.cables: 15, layout.circuit_spacing: 0.45 m}, published: 0.73}
    5 at 0.60 m: {changes: {layout.cables: 15, layout.circuit_spacing: 0.60 m}, published: 0.77}
    6 at 0.15 m: {changes: {layout.cables: 18, layout.circuit_spacing: 0.15 m}, published: 0.57}
    6 at 0.30 m: {changes: {layout.cables: 18, layout.circuit_spacing: 0.30 m}, published: 0.66, differs_by: -0.012}
    6 at 0.45 m: {changes: {layout.cables: 18, layout.circuit_spacing: 0.45 m}, published: 0.72, differs_by: -0.013}
    6 at 0.60 m: {changes: {layout.cables: 18, layout.circuit_spacing: 0.60 m}, published: 0.76, differs_by: -0.006}

- title: 6/10 kV cables of 240 mm² in trefoil, with an assumed construction
  source: IEC 60502-2:2005 Table B.2, as copied at qdoc.tips/iec-60502-tables-pdf-free.html
  note: >-
    The table gives the conductor's metal and area, the insulation's material, the bonding and the site.
    The insulation has its nominal 3.4 mm. The rest is assumed: the conductor and the 0.5 mm semiconducting
    screens of CIGRE TB 880 case 4, a 25 mm² screen of 50 copper wires at a lay of 240 mm, and 2.0 mm of
    polyethylene. The standard's own construction was not seen, so its last digit cannot be expected.
  case:
    <<: *case-0
    system: {voltage: 10 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      max_temperature: 90 °C
      conductor: *cu-240
      layers:
        - {role: conductor-screen, material: semiconducting, thickness: 0.5 mm}
        - {role: insulation, material: XLPE, thickness: 3.4 mm}
        - {role: insulation-screen, material: semiconducting, thickness: 0.5 mm}
        - {role: screen-wires, material: copper, count: 50, wire_diameter: 0.8 mm, lay_length: 240 mm}
        - {role: oversheath, material: PE, thickness: 2.0 mm}
    layout: {cables: 3, arrangement: trefoil, depth: 0.8 m}
    soil: {resistivity: 1.5 K·m/W, temperature: 20 °C}
  values:
    rating: {published: 469, differs_by: -1.2}

- title: Three 20 kV cables in one water-filled pipe
  source: &vision >-
    Vision Cable Analysis, as quoted by the tests of
    github.com/alliander-opensource/cable-thermal-model (09a3c22)
  note: >-
    This is another program's result, and not a standard's. Its source allows 2 K. The cable is from
    that source's table of cables. Its two semiconducting screens are assumed to be equally thick, and
    its 50 mm² screen is taken as a tube.
  case: &in-a-pipe
    calcreport: 1
    method: steady-state
    system: {voltage: 20 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      max_temperature: 90 °C
      conductor: {material: aluminium, area: 630 mm², type: solid, diameter: 27.9 mm, dc_resistance: 0.0469 Ω/km}
      layers:
        - {role: conductor-screen, material: semiconducting, thermal_resistivity: 3.5 K·m/W, thickness: 0.7 mm}
        - {role: insulation, material: XLPE, thickness: 5.5 mm}
        - {role: insulation-screen, material: semiconducting, thermal_resistivity: 3.5 K·m/W, thickness: 0.7 mm}
        - {role: tape, thermal_resistivity: 5 K·m/W, thickness: 0.785 mm}
        - {role: sheath, material: copper, area: 50 mm², outer_diameter: 44 mm}
        - {role: oversheath, material: PE, outer_diameter: 52 mm}
    layout:
      depth: 1.1 m
      duct: {material: PE, outer_diameter: 200 mm, inner_diameter: 163.6 mm, cables: 3, fill: water}
    soil: {resistivity: 0.75 K·m/W, temperature: 15 °C}
    operating_current: 575 A
  values:
    operating_conductor_temperature: {published: 56.0, differs_by: 0.06}

- title: Two such pipes
  source: *vision
  case: *in-a-pipe
  changes: {layout.depth: 1.0 m, layout.cables: 6, layout.spacing: 0.5 m}
  values:
    operating_conductor_temperature: {published: 67.8, differs_by: -0.4}

- title: A 20 kV cable with three cores in a common screen, in air
  source: &three-cores >-
    Vision Cable Analysis, as quoted by the tests of
    github.com/alliander-opensource/cable-thermal-model (efcf833)
  note: >-
    This is another program's result, and the difference lies in T1. The cable's diameters put 8.32 mm
    between a conductor and the screen, for which T1 is 0.860 K·m/W. A field solution of these layers
    agrees with that within 2 %. The source takes only the 5.5 mm of the insulation, and so finds
    0.627 K·m/W. The quoted program's own T1 is not stated. A value of 0.651 K·m/W gives its 90.4 °C,
    and also its conductor temperatures for the same cable in two soils, within 0.3 K. The
    semiconducting screens are assumed, and the wire screen is taken as a tube.
  case: &common-screen
    calcreport: 1
    method: steady-state
    system: {voltage: 20 kV, frequency: 50 Hz}
    cable:
      cores: 3
      max_temperature: 90 °C
      conductor: {material: aluminium, area: 240 mm², type: solid, diameter: 17.1 mm, dc_resistance: 0.125 Ω/km}
      layers:
        - {role: conductor-screen, material: semiconducting, thickness: 0.5 mm}
        - {role: insulation, material: XLPE, thickness: 5.5 mm}
        - {role: insulation-screen, material: semiconducting, thickness: 0.5 mm}
        - {role: laid-up, outer_diameter: 65 mm}
        - {role: bedding, material: rubber, outer_diameter: 68.64 mm}
        - {role: sheath, material: copper, outer_diameter: 69.1 mm}
        - {role: oversheath, material: PE, outer_diameter: 76.4 mm}
    layout: {cables: 1}
    air: {temperature: 30 °C}
    operating_current: 445 A
  values:
    operating_conductor_temperature: {published: 90.4, differs_by: 8.2}

- title: The same cable, with the T1 that the source finds from 5.5 mm
  source: *three-cores
  note: The source allows 2 K.
  case: *common-screen
  changes: {cable.T1: 0.6274 K·m/W}
  values:
    operating_conductor_temperature: {published: 90.4, differs_by: -0.9}

- title: Rating with a dry zone
  source: &c4 Tests of github.com/chennigsolar/C4_open (ce3f2db)
  tolerance: *close
  case:
    calcreport: 1
    method: steady-state
    cable:
      cores: 1
      max_temperature: 90 °C
      ac_resistance: 0.0002641883482816506 Ω/m
      dielectric_loss: 0.047048491580160744 W/m
      sheath_loss_factor: 0.02113104974373334
      T1: 0.3291386548277138 K·m/W
      T3: 0.0940005981829874 K·m/W
    layout: {T4: 1.8323328774746943 K·m/W}
    soil: {resistivity: 1.0 K·m/W, temperature: 20 °C, dry_resistivity: 2.5 K·m/W, critical_rise: 15 K}
  values: {rating: 261.62334379175905}

- title: Sheath loss of a transposed flat circuit
  source: *c4
  tolerance: *close
  equations:
    - iec60287.iec60287_1_1_losses.ANGULAR_FREQUENCY
    - iec60287.iec60287_1_1_losses.TRANSPOSED_REACTANCE
    - iec60287.iec60287_1_1_losses.CIRCULATING
  given: {f: 50, s_1: 0.038, d_s: 0.0272, R: 0.000206, R_s: 0.000741}
  values: {X: 7.907799800125202e-5, lambda_circulating: 0.04050492176837549}

- title: Two touching cables with no metallic sheath
  source: *c4
  tolerance: *close
  case: &unsheathed
    calcreport: 1
    method: steady-state
    cable:
      cores: 1
      outer_diameter: 30 mm
      max_temperature: 90 °C
      ac_resistance: 0.206 Ω/km
      dielectric_loss: 0
      sheath_loss_factor: 0
      T1: 0.3 K·m/W
      T3: 0.1 K·m/W
    layout: {cables: 2, arrangement: flat, depth: 0.7 m}
    soil: {resistivity: 1.0 K·m/W, temperature: 20 °C}
  values: {T_4: 1.350008668264133}

- title: Three such cables, flat
  source: *c4
  tolerance: *close
  case: *unsheathed
  changes: {layout.cables: 3}
  values: {T_4: 2.0126842243880416}

- title: Three such cables, in trefoil
  source: *c4
  tolerance: *close
  case: *unsheathed
  changes: {layout.cables: 3, layout.arrangement: trefoil}
  values: {T_4: 1.9452295268798752}

- title: Six-hour emergency rating
  source: &f62 IEC 60853-2 Amendment 1:2008, F.6.2, as quoted by github.com/luohui1/CableSimPro (6749e4e)
  note: This tests the last formula only. Its inputs are rounded, and the source itself allows 1 A.
  equations: [iec60853_2.EMERGENCY]
  given: {I_R: 1550, h_1: 0.771, R_1: 11.625e-6, R: 12.612e-6, R_max: 12.612e-6, r_em: 1, theta_R: 18.1, theta_R_final: 53.7}
  values:
    I_2: {published: 2131, tolerance: 1}

- title: Correction of a transient for the conductor's resistance
  source: *f62
  equations: [iec60853_2.RESISTANCE_CORRECTION]
  given: {theta_R: 7.1, theta_R_final: 53.7, theta_i: 31.3, beta_0: 234.5}
  values: {theta_corrected: 6.0}
