# A case file of format 1, with every section. It must open in every later release: never edit it.
format: 1
title: Every part of format 1
fluid: {cantera: gri30.yaml}
streams:
  feed: {T: 500 K, P: 9 barg, volume_flow: 900 Nm3/h, reference_state: [20 °C, 1 atm], mole_fractions: {N2: 0.9, CH3OH: 0.04, O2: 0.06}}
  water: {fluid: {constant: {density: 998, viscosity: 1 cP}}, T: 20 °C, P: 1 bar, mass_flow: 1}
  air: {fluid: {ideal_gas: {molar_mass: 29 g/mol, viscosity: 1.8e-5}}, T: 20 °C, P: 1.2 bar, mass_flow: 0.2}
operations:
  mix: {type: mixer, inlets: [feed, recycle], outlet: mixed}
  heat: {type: heater, inlet: mixed, outlet: hot, T: 520 K, pressure_drop: 0.1 bar}
  reactor:
    type: packed_bed
    inlet: hot
    outlet: spent
    geometry: {shape: tube, nominal_size: 1 in, schedule: 40, height: 2 m, count: 400}
    direction: down
    correlation: recommended
    thermal: {coefficient: 200 W/(m2 K), coolant_temperature: 520 K}
    packing:
      - {name: top, height: 0.2 m, kinetics: none, packing: {shape: sphere, diameter: 5 mm}}
      - {catalyst_fraction: 0.5, packing: {shape: ring, outer_diameter: 5 mm, inner_diameter: 2 mm, length: 5 mm, bulk_density: 800, particle_density: 1800}}
    kinetics:
      type: reaction
      equation: CH3OH + 0.5 O2 => CH2O + H2O
      effectiveness: {diffusivity: 1e-6}
      rate: {type: power_law, orders: {CH3OH: 1}, rate_constant: {factor: 0.01 mol/(kg s bar), activation_energy: 60 kJ/mol, reference_temperature: 520 K}}
  part: {type: separator, inlet: spent, outlets: [product, rest], recoveries: {CH2O: 0.9}}
  split: {type: splitter, inlet: rest, outlets: {purge: 0.6, back: 0.4}}
  blow: {type: compressor, inlet: back, outlet: recycle, P: 9 barg, efficiency: 0.7}
  pump: {type: pump, inlet: water, outlet: pumped, pressure_rise: 3 bar, efficiency: 0.7}
  filters:
    type: parallel_beds
    inlet: pumped
    outlet: filtered
    beds:
      - geometry: {shape: cone, inlet_diameter: 0.5, apex_angle: 10 deg, height: 1}
        packing: {shape: sieve_analysis, mesh: [10, 14, 20], retained: [0, 1, 1], sphericity: 0.8, voidage: 0.4}
        correlation: {type: ergun, viscous: 180, inertial: 1.8}
      - geometry: {shape: tube, diameter: 0.5, height: 1}
        packing: {shape: granule, diameter: 1 mm, shape_factor: 1.2, voidage: 0.45}
        settling: {height: 0.95, model: kozeny}
  valve: {type: valve, inlet: filtered, outlet: drained, pressure_drop: 1 bar}
  tower:
    type: packed_bed
    inlet: air
    outlet: washed
    geometry: {shape: tube, diameter: 0.8, height: 2}
    packing: {shape: raschig_ring, size: 1 in, bulk_density: 700}
    direction: up
    irrigation: {volume_flow: 3 m3/h, model: robbins}
specifications:
  - {vary: valve.pressure_drop, target: {drained.P: 2 bar}}
compare: {bed: tower}
size: {vary: tower.geometry.diameter, target: {tower.flooding_fraction: 0.6}}
design_vessel: {bed: tower, bed_volume: 1 m3, max_flooding_fraction: 0.7}
space_velocities: {bed: reactor}
scale_up: {bed: reactor, factor: 2, by: tubes}
compare_packings: {diameter: 1, height: 1, packings: {a: {shape: berl_saddle, size: 1 in}}}
sweep: {grid: true, inputs: {feed.T: {start: 400 K, stop: 500 K, count: 3}, air.mass_flow: [0.1, 0.2]}}
uncertainty: {inputs: {feed.T: {type: normal, sd: 2 K}}, above: {reactor.hot_spot_temperature: 560 K}}
fit: {bed: tower, parameters: [voidage], measurements: {file: run.csv, decimal: ","}}
fit_settling: {bed: tower, model: gerrard}
