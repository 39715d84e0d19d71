# pbed run conical_bed.yaml --units metric --plot profile.png
# pbed compare conical_bed.yaml
format: 1
title: Hot nitrogen through a widening cone
fluid: {coolprop: Nitrogen}
streams:
  feed: {T: 500 K, P: 10 bar, mass_flow: 1.2 kg/s}
operations:
  bed:
    type: packed_bed
    inlet: feed
    outlet: product
    geometry: {shape: cone, inlet_diameter: 0.4 m, outlet_diameter: 0.6 m, height: 3 m}
    packing: {shape: sphere, diameter: 3 mm, voidage: 0.4}
    thermal: isothermal
