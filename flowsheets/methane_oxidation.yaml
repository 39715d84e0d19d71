# pbed run methane_oxidation.yaml --units metric --plot profile.png
# The conditions are those of Cantera's own example for this mechanism.
format: 1
title: Partial oxidation of methane on platinum
fluid: {cantera: methane_pox_on_pt.yaml}
streams:
  feed: {T: 800 °C, P: 1 atm, mass_flow: 5.943e-8 kg/s, mole_fractions: {CH4: 1, O2: 1.5, AR: 0.1}}
operations:
  reactor:
    type: packed_bed
    inlet: feed
    outlet: product
    geometry: {shape: tube, volume: 0.3 cm3, height: 3 mm}
    packing: {shape: sphere, diameter: 0.1 mm, voidage: 0.3}
    thermal: isothermal
    kinetics: {type: surface, phase: Pt_surf, area_per_volume: 1000 cm2/cm3}
