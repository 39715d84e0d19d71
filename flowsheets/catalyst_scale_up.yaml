# pbed scale-up catalyst_scale_up.yaml --units us
# The example of Leva et al. (1951). They print 3.82 ft, and 4.72 ft with basis: bed_volume.
format: 1
title: A catalyst reduction scaled a hundredfold, from a 3/8 in pipe to a 2 in pipe
fluid: {coolprop: Hydrogen}
streams:
  hydrogen: {T: 450 °C, P: 1 atm, volume_flow: 1.1 scfh, reference_state: [70 °F, 1 atm]}
operations:
  reactor:
    type: packed_bed
    inlet: hydrogen
    outlet: spent
    geometry: {shape: tube, diameter: 0.493 in, height: 10 in}
    packing: {shape: cylinder, diameter: 0.125 in, length: 0.125 in, roughness: rough, voidage: leva}
    correlation: leva
    thermal: isothermal
scale_up:
  volume_flow: 110 scfh
  nominal_size: 2 in
  basis: solid_volume
