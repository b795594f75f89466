- &prysmian
  title: Short-circuit current of a copper conductor of 240 mm² in PVC, for 1 s
  source: >-
    Prysmian's table for low-voltage cables, as printed at
    abimat.generadordeprecios.info/prysmian_cables_bt/pagina55.html
  note: >-
    Adiabatic, from 70 °C to 160 °C. The table rests on a current density rounded to 115 A/mm², and
    the formula on a constant rounded to 226. Half a unit of the latter, 0.22 %, is allowed.
  tolerance: 0.22 %
  case:
    calcreport: 1
    method: withstand
    system: {voltage: 400 V}
    cable:
      cores: 1
      conductor: {material: copper, area: 240 mm²}
      layers: [{role: insulation, material: PVC}]
    fault: {duration: 1 s}
  values:
    conductor_withstand: 27600
- <<: *prysmian
  title: The same conductor for 0.1 s
  note: As for 1 s.
  changes: {fault.duration: 0.1 s}
  values:
    conductor_withstand: 87279
- <<: *prysmian
  title: The same conductor for 3 s
  note: As for 1 s.
  changes: {fault.duration: 3 s}
  values:
    conductor_withstand: 15935

- title: Circulating loss that unequal minor sections leave
  source: >-
    IEEE 575, 6.7.3.1, as quoted in github.com/solarsofts/DiTuS-Kablo-Anlaliz-r-
    (CALCULATION_STANDARD_REGISTER.md)
  note: Minor sections as 1 to 1 to 1.2, in trefoil. The guide itself was not seen.
  equations: [iec60287.iec60287_1_1_losses.UNEQUAL_SECTIONS]
  given: {p: 1, q: 1.2}
  values:
    F_x: "0.0039"

- title: Impedance matrix of three cables with concentric neutrals, side by side
  source: >-
    IEEE 13-node test feeder, configuration 606. The matrix is as quoted in
    github.com/thuang/InterPSS_3phase (IEEEFeederLineCode.java), and the inputs as in the tests of
    github.com/opusonesolutions/carsons
  note: >-
    The feeder's own report was not seen. The resistances, the conductor's geometric mean radius and
    the neutral's wires and diameter are given. The other dimensions and the lay are assumed, and do
    not enter these values.
  unit: Ω/mile
  case:
    calcreport: 1
    method: electrical
    system: {voltage: 4.16 kV, frequency: 60 Hz, bonding: both-ends}
    cable:
      cores: 1
      max_temperature: 90 °C
      ac_resistance: 0.41 Ω/mile
      conductor: {material: aluminium, diameter: 0.567 in}
      layers:
        - {role: insulation, material: XLPE, outer_diameter: 1.1618 in}
        - role: screen-wires
          material: copper
          count: 13
          wire_diameter: 0.0641 in
          lay_length: 12 in
          resistance: 1.144015 Ω/mile  # 13 wires of 14.8722
    layout: {cables: 3, arrangement: flat, spacing: 6 in}
    route_length: 500 ft
    geometric_mean_radius: 0.0171 ft
    sheath_temperature: 20 °C
    earth_resistivity: 100 Ω·m
  values:
    R_11: "0.7982"
    X_11: "0.4463"
    R_22: "0.7891"
    X_22: "0.4041"
    R_12: "0.3192"
    X_12: "0.0328"
    R_13: "0.2849"
    X_13: "-0.0143"
