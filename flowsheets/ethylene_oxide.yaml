# pbed size ethylene_oxide.yaml --units us --report reactor.html
# One tube of Fogler's example. His lumped constants give 44.5 lb of catalyst.
format: 1
title: An ethylene oxide reactor, sized for 60 % conversion
fluid: {cantera: ethylene_oxide.species.yaml, viscosity: 0.0673 lb/(ft h)}
streams:
  feed:
    T: 260 °C
    P: 10 atm
    molar_flow: 3.65 lbmol/h
    mole_fractions: {C2H4: 1.08, O2: 0.54, N2: 2.03}
operations:
  reactor:
    type: packed_bed
    inlet: feed
    outlet: product
    geometry: {shape: tube, nominal_size: 1 1/2 in, schedule: 40, height: 40 ft}
    packing: {shape: sphere, diameter: 1/4 in, voidage: 0.45, particle_density: 120 lb/ft3}
    thermal: isothermal
    kinetics:
      type: reaction
      equation: C2H4 + 0.5 O2 => C2H4O,ethylen
      rate:
        type: power_law
        rate_constant: 0.0141 lbmol/(atm lb h)
        orders: {C2H4: 1/3, O2: 2/3}
size:
  vary: reactor.geometry.height
  target: {conversion.C2H4: 60 %}
