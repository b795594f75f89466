# Two circuits rated together at their crossing, by 4.4 of IEC 60287-3-3:2007.
# The cables' resistances and their ratings away from the crossing are derived, so they follow any edit.
# `calcreport validate` reproduces the standard's Annex A from the annex's own data.
calcreport: 1
method: mutual-crossing
title: A 10 kV circuit and a 33 kV cable rated together at their crossing

document:
  number: CN-004
  revision: A

angle: 90°

circuits:                        # exactly two
  - name: 10 kV circuit
    design_current: 550 A        # optional
    system: {voltage: 10 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      conductor: {material: copper, area: 300 mm²}
      layers:                    # from the inside out; a size that is left out is nominal
        - {role: insulation, material: XLPE}
        - {role: screen-wires, material: copper, area: 35 mm²}
        - {role: oversheath, material: PE}
    layout: {cables: 3, arrangement: trefoil, spacing: 0.072 m, depth: 1.20 m}

  - name: 33 kV cable
    system: {voltage: 33 kV, frequency: 50 Hz}
    cable:
      cores: 3
      conductor: {material: copper, area: 400 mm²}
      layers:
        - {role: insulation, material: XLPE}
        - {role: screen-tape, material: copper}
        - {role: bedding, material: PVC, thickness: 2 mm}
        - {role: oversheath, material: PE}
    layout: {depth: 0.90 m}

soil:
  resistivity: 0.8 K·m/W
  temperature: 25 °C
