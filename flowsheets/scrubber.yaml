# pbed run scrubber.yaml --units metric
# pbed size scrubber.yaml --units metric
# pbed compare-packings scrubber.yaml --units metric
format: 1
title: A water scrubber, sized for 70 % of flooding
fluid: {coolprop: Air}
streams:
  gas: {T: 25 °C, P: 1.05 bar, mass_flow: 2000 kg/h}
operations:
  scrubber:
    type: packed_bed
    inlet: gas
    outlet: washed
    geometry: {shape: tube, diameter: 1 m, height: 4 m}
    packing: {shape: berl_saddle, size: 1 in, bulk_density: 720 kg/m3}
    direction: up
    correlation: recommended
    irrigation: {volume_flow: 10 m3/h}
size:
  vary: scrubber.geometry.diameter
  target: {flooding_fraction: 70 %}
compare_packings:
  diameter: 1 m
  height: 4 m
  packings:
    Raschig 25: {shape: raschig_ring, size: 1 in}
    Raschig 38: {shape: raschig_ring, size: 1 1/2 in}
    Berl 25: {shape: berl_saddle, size: 1 in}
    Berl 38: {shape: berl_saddle, size: 1 1/2 in}
    Lessing 25: {shape: lessing_ring, size: 1 in}
