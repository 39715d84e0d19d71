# pbed run cooled_tubes.yaml --units metric --report tubes.html
# pbed size cooled_tubes.yaml --units metric
# The rate constants are illustrative, and not those of any real catalyst.
format: 1
title: Methanol to formaldehyde in 5000 cooled tubes, with a hot spot
fluid: {cantera: gri30.yaml}
streams:
  feed: {T: 520 K, P: 1.8 bar, mass_flow: 3 kg/s, mole_fractions: {CH3OH: 0.06, O2: 0.10, N2: 0.84}}
operations:
  reactor:
    type: packed_bed
    inlet: feed
    outlet: product
    geometry: {shape: tube, diameter: 21 mm, height: 1.5 m, count: 5000}
    packing:
      - name: inert
        height: 0.1 m
        kinetics: none
        packing: &pellets {shape: sphere, diameter: 4 mm, voidage: 0.45, particle_density: 1800 kg/m3}
      - {name: diluted, height: 0.5 m, catalyst_fraction: 0.6, packing: *pellets}
      - {name: catalyst, packing: *pellets}
    direction: down
    correlation: recommended
    thermal: {coefficient: 220 W/(m2 K), coolant_temperature: 540 K}
    kinetics:
      - type: reaction
        equation: CH3OH + 0.5 O2 => CH2O + H2O
        rate:
          type: power_law
          rate_constant: {factor: 0.11 mol/(kg s bar), activation_energy: 75 kJ/mol, reference_temperature: 540 K}
          orders: {CH3OH: 1}
      - type: reaction
        equation: CH2O + 0.5 O2 => CO + H2O
        rate:
          type: power_law
          rate_constant: {factor: 0.0015 mol/(kg s bar), activation_energy: 65 kJ/mol, reference_temperature: 540 K}
          orders: {CH2O: 1}
size:  # the warmest coolant that keeps the hot spot at 600 K
  vary: reactor.thermal.coolant_temperature
  target: {hot_spot_temperature: 600 K}
