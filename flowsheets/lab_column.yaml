# pbed fit lab_column.csv --case lab_column.yaml --units metric --plot fit.png
# The readings are synthetic: Ergun's form with 175 and 1.55, and 2 % of noise.
format: 1
title: Ergun's constants for a pellet, from a laboratory column
fluid: {coolprop: Air}
streams:
  air: {T: 21 °C, P: 1.3 bar, mass_flow: 10 kg/h}  # the table replaces the flow
operations:
  column:
    type: packed_bed
    inlet: air
    outlet: vent
    geometry: {shape: tube, diameter: 80 mm, height: 0.6 m}
    packing: {shape: cylinder, diameter: 3 mm, length: 4 mm, voidage: 0.38}
    direction: down
