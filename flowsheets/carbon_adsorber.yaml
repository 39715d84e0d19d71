# pbed design-vessel carbon_adsorber.yaml --units metric --plot window.png
# pbed sweep carbon_adsorber.yaml --units metric --csv cases.csv
# pbed uncertainty carbon_adsorber.yaml --units metric
format: 1
title: An upflow adsorber for 1500 kg of carbon pellets
fluid: {coolprop: Air}
streams:
  vent: {T: 35 °C, P: 100 mbarg, volume_flow: 3000 Nm3/h}
operations:
  adsorber:
    type: packed_bed
    inlet: vent
    outlet: clean
    geometry: {shape: tube, diameter: 1.6 m, height: 1.5 m}
    packing: {shape: cylinder, diameter: 4 mm, length: 7 mm, voidage: 0.38, particle_density: 800 kg/m3}
    direction: up
    correlation: recommended
design_vessel:
  solids_mass: 1500 kg
  max_pressure_drop: 30 mbar
  min_lifting_margin: 30 %
  min_height_to_diameter: 0.5
  min_diameter_ratio: 20
sweep:
  grid: true
  inputs:
    adsorber.packing.diameter: [3 mm, 4 mm, 5 mm]
    vent.mass_flow: {start: 1000 kg/h, stop: 8000 kg/h, count: 50}
  outputs: [pressure_drop, lifting_margin]
uncertainty:
  inputs:
    adsorber.packing.voidage: {type: normal, sd: 0.015}
    adsorber.packing.diameter: {type: uniform, low: 3.8 mm, high: 4.2 mm}
    vent.molar_flow: {type: normal, sd: 5 %}
  above: {pressure_drop: 30 mbar}
  below: {lifting_margin: 0}
