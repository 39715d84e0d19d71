# pbed size saddle_tower.yaml --units us
# Problem 2 of Leva et al. (1951). They print 17.2 in, read from a nomograph.
format: 1
title: The narrowest tower of Berl saddles that loses 10 psi
# The problem gives only a density, 0.15 lb/ft3 at 100 psia. This molar mass has it at 70 °F.
fluid: {ideal_gas: {molar_mass: 8.526 g/mol, viscosity: 1.78e-5 Pa s}}
streams:
  feed: {T: 70 °F, P: 100 psia, mass_flow: 15000 lb/h}
operations:
  tower:
    type: packed_bed
    inlet: feed
    outlet: product
    geometry: {shape: tube, diameter: 1 ft, height: 20 ft}  # the diameter is a first guess
    packing: {shape: berl_saddle, size: 1 in}
    correlation: leva_turbulent
    thermal: isothermal
size:
  vary: tower.geometry.diameter
  target: {pressure_drop: 10 psi}
