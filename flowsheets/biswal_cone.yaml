# pbed run biswal_cone.yaml --units metric
# Row 6 of Table 1 in Biswal, Bhowmik and Roy: 1780 kg/(m2 h) at the inlet, and 10.7 cm along the
# wall. They print 4.72 gf/cm2 (4.63 mbar) as computed, and 4.89 as observed.
format: 1
title: Air rising through glass beads in a 10° cone, by Biswal's law
fluid: {coolprop: Air}
streams:
  air: {T: 20 °C, P: 1 atm, mass_flow: 2.2368 kg/h}
operations:
  cone:
    type: packed_bed
    inlet: air
    outlet: vent
    geometry: {shape: cone, inlet_diameter: 4 cm, apex_angle: 10°, height: 10.659 cm}
    packing: {shape: sphere, diameter: 1.5 mm, voidage: 0.304, particle_density: 2500 kg/m3}
    direction: up
    correlation: biswal
