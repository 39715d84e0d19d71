# pbed sweep biofilter.yaml --units metric --plot power.png
# The compost is that of Gerrard, Hockborn and Glass: voidage 0.6 and 17000 1/m, so 0.353 mm.
format: 1
title: A biofilter whose blower power climbs as the compost settles
fluid: {coolprop: Air}
streams:
  foul_air: {T: 20 °C, P: 1 atm, volume_flow: 2000 m3/h}
operations:
  blower: {type: blower, inlet: foul_air, outlet: blown, pressure_rise: 20 mbar, efficiency: 0.65}
  filter:
    type: packed_bed
    inlet: blown
    outlet: clean_air
    geometry: {shape: tube, diameter: 5 m, height: 0.61 m}
    packing: {shape: sphere, diameter: 0.353 mm, voidage: 0.6, bulk_density: 550 kg/m3}
    direction: down
    correlation: kozeny_carman
    settling: {height: 0.61 m, model: gerrard}
specifications:
  - vary: blower.pressure_rise
    target: {clean_air.P: 1 atm}
sweep:
  inputs:
    filter.settling.height: {start: 0.61 m, stop: 0.45 m, count: 9}
  outputs: [blower.power, filter.pressure_drop]
