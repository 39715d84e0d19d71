# pbed fit-settling compost_column.csv --case compost_column.yaml --plot line.png
# The experiment of Gerrard, Hockborn and Glass. They print no readings, so these are synthetic:
# their equation with a voidage of 0.6 and 17000 1/m, and 1 % of noise.
format: 1
title: The voidage and surface of compost, from its pressure drop as it is compressed
fluid: {coolprop: Air}
streams:
  air: {T: 20 °C, P: 1.05 bar, mass_flow: 1 kg/h}  # the table replaces the flow
operations:
  column:
    type: packed_bed
    inlet: air
    outlet: vent
    geometry: {shape: tube, diameter: 6 in, height: 0.61 m}  # the original height
    packing: {shape: sphere, diameter: 1 mm, voidage: 0.5}  # a placeholder
