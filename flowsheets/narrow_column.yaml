# pbed run narrow_column.yaml --units metric
# pbed compare narrow_column.yaml --units metric
# The column of Ribeiro, Neto and Pinho, 8.09 beads wide, at a Reynolds number of 100. Their
# equation gives 3826.7 Pa/m of friction.
format: 1
title: Water through a narrow column of glass beads, by Ribeiro's wall-effect law
fluid: {coolprop: Water}
streams:
  water: {T: 20 °C, P: 1.2 bar, mass_flow: 73.314 kg/h}
operations:
  column:
    type: packed_bed
    inlet: water
    outlet: overflow
    geometry: {shape: tube, diameter: 32 mm, height: 0.501 m}
    packing: {shape: sphere, diameter: 3.9555 mm, voidage: 0.374, particle_density: 2500 kg/m3}
    direction: up
    correlation: ribeiro
