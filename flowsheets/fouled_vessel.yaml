# pbed run fouled_vessel.yaml --units metric
format: 1
title: Three water filters in parallel, one with a fouled top layer
fluid: {coolprop: Water}
streams:
  raw: {T: 15 °C, P: 1 bar, volume_flow: 120 m3/h}
operations:
  pump: {type: pump, inlet: raw, outlet: pumped, P: 3 bar, efficiency: 0.72}
  filters:
    type: parallel_beds
    inlet: pumped
    outlet: filtered
    beds:
      A: &clean
        geometry: {shape: tube, diameter: 2 m, height: 1.2 m}
        packing: &sand {shape: granule, diameter: 0.9 mm, sphericity: 0.8, voidage: 0.43}
        direction: down
      B: *clean
      C:
        <<: *clean
        packing:
          - {name: fouled, height: 0.15 m, packing: {<<: *sand, voidage: 0.27}}
          - {name: clean, packing: *sand}
