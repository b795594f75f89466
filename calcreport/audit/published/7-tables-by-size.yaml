# The standard gives no diameters, so each cable is given by its size, and the program assumes the rest.
- title: 6/10 kV single-core cables by their size, buried in trefoil
  source: &b2 IEC 60502-2:2014 Annex B, Table B.2, copper conductors
  note: >-
    The annex gives the conductor, the materials, the areas of the wire screens, the bonding and the
    site, but no diameters. Those are the program's own assumed ones, so the table's last digit
    cannot be expected. The same holds for the other examples from this annex.
  case: &single-core
    calcreport: 1
    method: steady-state
    system: {voltage: 6/10 kV, frequency: 50 Hz, bonding: both-ends}
    cable:
      cores: 1
      conductor: {material: copper, area: 120 mm²}
      layers: [{role: insulation, material: XLPE}, {role: oversheath, material: PE}]
    layout: {cables: 3, arrangement: trefoil, depth: 0.8 m}
    soil: &soil {resistivity: 1.5 K·m/W, temperature: 20 °C}
  ratings:
    16 mm²: {published: 109, differs_by: 0.8, changes: {cable.conductor.area: 16 mm²}}
    50 mm²: {published: 196, differs_by: 1.0, changes: {cable.conductor.area: 50 mm²}}
    120 mm²: {published: 323, differs_by: 0.6, changes: {cable.conductor.area: 120 mm²}}
    240 mm²: {published: 469, changes: {cable.conductor.area: 240 mm²}}
    400 mm²: {published: 590, changes: {cable.conductor.area: 400 mm²}}

- title: The same single-core cables, buried in a row with gaps of one diameter
  source: *b2
  case: *single-core
  changes:
    layout.arrangement: flat
  ratings:
    16 mm²: {published: 113, differs_by: 1.4, changes: {cable.conductor.area: 16 mm², layout.spacing: 38.9 mm}}
    50 mm²: {published: 203, differs_by: 1.6, changes: {cable.conductor.area: 50 mm², layout.spacing: 45.6 mm}}
    120 mm²: {published: 332, differs_by: 1.8, changes: {cable.conductor.area: 120 mm², layout.spacing: 55.0 mm}}
    240 mm²: {published: 470, differs_by: 1.4, changes: {cable.conductor.area: 240 mm², layout.spacing: 67.1 mm}}
    400 mm²: {published: 572, differs_by: 0.5, changes: {cable.conductor.area: 400 mm², layout.spacing: 79.2 mm}}

- title: The same single-core cables, in ducts in trefoil
  source: *b2
  note: >-
    Each cable has its own earthenware duct, and the ducts touch. The bore is 1.5 times the cable's
    diameter, and the wall is 6 % of the bore. Every computed rating is below the table's, and the
    cause is not known.
  case: *single-core
  changes:
    layout.duct: &duct {material: earthenware, inner_diameter: 41.3 mm, outer_diameter: 46.2 mm}
  ratings:
    16 mm²: {published: 103, differs_by: -0.6, changes: {cable.conductor.area: 16 mm², layout.duct.inner_diameter: 29.1 mm, layout.duct.outer_diameter: 32.6 mm}}
    50 mm²: {published: 186, differs_by: -2.3, changes: {cable.conductor.area: 50 mm², layout.duct.inner_diameter: 34.2 mm, layout.duct.outer_diameter: 38.3 mm}}
    120 mm²: {published: 308, differs_by: -5.8, changes: {cable.conductor.area: 120 mm², layout.duct.inner_diameter: 41.3 mm, layout.duct.outer_diameter: 46.2 mm}}
    240 mm²: {published: 447, differs_by: -11.5, changes: {cable.conductor.area: 240 mm², layout.duct.inner_diameter: 50.3 mm, layout.duct.outer_diameter: 56.4 mm}}
    400 mm²: {published: 564, differs_by: -21.2, changes: {cable.conductor.area: 400 mm², layout.duct.inner_diameter: 59.4 mm, layout.duct.outer_diameter: 66.6 mm}}

- title: The same single-core cables, in a row of ducts
  source: *b2
  note: The ducts are as above. The difference grows with the size, and its cause is not known.
  case: *single-core
  changes:
    layout.arrangement: flat
    layout.duct: *duct
  ratings:
    16 mm²: {published: 104, differs_by: -2.8, changes: {cable.conductor.area: 16 mm², layout.duct.inner_diameter: 29.1 mm, layout.duct.outer_diameter: 32.6 mm}}
    50 mm²: {published: 188, differs_by: -7.0, changes: {cable.conductor.area: 50 mm², layout.duct.inner_diameter: 34.2 mm, layout.duct.outer_diameter: 38.3 mm}}
    120 mm²: {published: 311, differs_by: -14.8, changes: {cable.conductor.area: 120 mm², layout.duct.inner_diameter: 41.3 mm, layout.duct.outer_diameter: 46.2 mm}}
    240 mm²: {published: 453, differs_by: -32.1, changes: {cable.conductor.area: 240 mm², layout.duct.inner_diameter: 50.3 mm, layout.duct.outer_diameter: 56.4 mm}}
    400 mm²: {published: 571, differs_by: -56.6, changes: {cable.conductor.area: 400 mm², layout.duct.inner_diameter: 59.4 mm, layout.duct.outer_diameter: 66.6 mm}}

- title: The same single-core cables, in air in trefoil
  source: *b2
  case: *single-core
  changes:
    soil:
    layout.depth:
    air: {temperature: 30 °C}
  ratings:
    16 mm²: {published: 125, differs_by: 2.0, changes: {cable.conductor.area: 16 mm²}}
    50 mm²: {published: 238, differs_by: 2.7, changes: {cable.conductor.area: 50 mm²}}
    120 mm²: {published: 417, differs_by: 2.8, changes: {cable.conductor.area: 120 mm²}}
    240 mm²: {published: 641, differs_by: 5.1, changes: {cable.conductor.area: 240 mm²}}
    400 mm²: {published: 845, differs_by: 11.0, changes: {cable.conductor.area: 400 mm²}}

- title: The same single-core cables, in air in a touching row
  source: *b2
  case: *single-core
  changes:
    soil:
    layout.depth:
    air: {temperature: 30 °C}
    layout.arrangement: flat
  ratings:
    16 mm²: {published: 128, differs_by: 2.1, changes: {cable.conductor.area: 16 mm²}}
    50 mm²: {published: 243, differs_by: 3.6, changes: {cable.conductor.area: 50 mm²}}
    120 mm²: {published: 426, differs_by: 2.9, changes: {cable.conductor.area: 120 mm²}}
    240 mm²: {published: 647, differs_by: 5.0, changes: {cable.conductor.area: 240 mm²}}
    400 mm²: {published: 837, differs_by: 8.8, changes: {cable.conductor.area: 400 mm²}}

- title: The same single-core cables, in air in a row with gaps of one diameter
  source: *b2
  case: *single-core
  changes:
    soil:
    layout.depth:
    air: {temperature: 30 °C}
    layout.arrangement: flat
  ratings:
    16 mm²: {published: 150, differs_by: 3.8, changes: {cable.conductor.area: 16 mm², layout.spacing: 38.9 mm}}
    50 mm²: {published: 286, differs_by: 6.2, changes: {cable.conductor.area: 50 mm², layout.spacing: 45.6 mm}}
    120 mm²: {published: 500, differs_by: 5.7, changes: {cable.conductor.area: 120 mm², layout.spacing: 55.0 mm}}
    240 mm²: {published: 745, differs_by: 7.8, changes: {cable.conductor.area: 240 mm², layout.spacing: 67.1 mm}}
    400 mm²: {published: 938, differs_by: 11.9, changes: {cable.conductor.area: 400 mm², layout.spacing: 79.2 mm}}

- title: Two and three trefoils of those cables, side by side
  source: IEC 60502-2:2014 Annex B, Table B.19
  note: >-
    Each value is the rating of so many buried circuits over that of one, at a spacing between their
    centres. The table gives means over all sizes, and the computed factors are for 120 mm².
  case: *single-core
  factors:
    2 at 200 mm: {published: 0.83, changes: {layout.cables: 6, layout.circuit_spacing: 200 mm}}
    2 at 400 mm: {published: 0.88, differs_by: -0.006, changes: {layout.cables: 6, layout.circuit_spacing: 400 mm}}
    2 at 600 mm: {published: 0.90, changes: {layout.cables: 6, layout.circuit_spacing: 600 mm}}
    2 at 800 mm: {published: 0.92, changes: {layout.cables: 6, layout.circuit_spacing: 800 mm}}
    3 at 200 mm: {published: 0.73, changes: {layout.cables: 9, layout.circuit_spacing: 200 mm}}
    3 at 400 mm: {published: 0.79, changes: {layout.cables: 9, layout.circuit_spacing: 400 mm}}
    3 at 600 mm: {published: 0.83, changes: {layout.cables: 9, layout.circuit_spacing: 600 mm}}
    3 at 800 mm: {published: 0.86, changes: {layout.cables: 9, layout.circuit_spacing: 800 mm}}

- title: 6/10 kV unarmoured three-core cables by their size, buried
  source: &b6 IEC 60502-2:2014 Annex B, Table B.6, copper conductors
  note: >-
    Only the size is given to the program, which assumes a copper tape on each core, and a bedding
    and an oversheath of PVC. The thermal resistance of the filling is derived, and allows for the
    uneven temperature round the screens. Nothing in it was fitted to this table.
  case: &three-core
    calcreport: 1
    method: steady-state
    system: {voltage: 6/10 kV, frequency: 50 Hz}
    cable: {cores: 3, conductor: {material: copper, area: 120 mm²}}
    layout: {cables: 1, depth: 0.8 m}
    soil: *soil
  ratings:
    16 mm²: {published: 101, differs_by: 1.2, changes: {cable.conductor.area: 16 mm²}}
    120 mm²: {published: 298, differs_by: 3.4, changes: {cable.conductor.area: 120 mm²}}
    240 mm²: {published: 434, differs_by: 3.6, changes: {cable.conductor.area: 240 mm²}}

- title: The same three-core cables, in an earthenware duct
  source: *b6
  case: *three-core
  changes:
    layout.duct: {material: earthenware, inner_diameter: 85.6 mm, outer_diameter: 95.9 mm}
  ratings:
    16 mm²: {published: 87, differs_by: 0.7, changes: {cable.conductor.area: 16 mm², layout.duct.inner_diameter: 55.8 mm, layout.duct.outer_diameter: 62.5 mm}}
    120 mm²: {published: 264, differs_by: 1.9, changes: {cable.conductor.area: 120 mm², layout.duct.inner_diameter: 85.6 mm, layout.duct.outer_diameter: 95.9 mm}}
    240 mm²: {published: 390, differs_by: 2.0, changes: {cable.conductor.area: 240 mm², layout.duct.inner_diameter: 105.0 mm, layout.duct.outer_diameter: 117.6 mm}}

- title: The same three-core cables, in air
  source: *b6
  case: *three-core
  changes:
    soil:
    layout.depth:
    air: {temperature: 30 °C}
  ratings:
    16 mm²: {published: 109, differs_by: 2.1, changes: {cable.conductor.area: 16 mm²}}
    120 mm²: {published: 351, differs_by: 6.5, changes: {cable.conductor.area: 120 mm²}}
    240 mm²: {published: 531, differs_by: 7.4, changes: {cable.conductor.area: 240 mm²}}
