# pbed run gas_dryer.yaml --units metric --report dryer.html
format: 1
title: Natural gas through a layered dryer and a radial-flow guard bed
fluid: {coolprop: [Methane, Ethane, Propane, Nitrogen, CO2]}
streams:
  wet_gas:
    T: 30 °C
    P: 65 barg
    volume_flow: 60 MMSCFD
    mole_fractions: {Methane: 0.88, Ethane: 0.05, Propane: 0.02, Nitrogen: 0.03, CO2: 0.02}
operations:
  dryer:
    type: packed_bed
    inlet: wet_gas
    outlet: dry_gas
    geometry: {shape: tube, diameter: 1.6 m, height: 5 m}
    direction: down
    correlation: recommended
    packing:
      - name: hold-down balls
        height: 150 mm
        packing: {shape: sphere, diameter: 19 mm, voidage: 0.41, particle_density: 2300 kg/m3}
      - name: sieve  # without a height, it takes what the others leave
        packing:
          shape: cylinder
          diameter: 3.2 mm
          length: 6 mm
          bulk_density: 690 kg/m3
          particle_density: 1100 kg/m3
      - name: support balls
        height: 200 mm
        packing: {shape: sphere, diameter: 6 mm, voidage: 0.39, particle_density: 2300 kg/m3}
  guard:
    type: packed_bed
    inlet: dry_gas
    outlet: product
    geometry: {shape: radial_annulus, inner_diameter: 0.4 m, outer_diameter: 1.5 m, height: 2 m}
    packing: {shape: sphere, diameter: 2.5 mm, voidage: 0.37, bulk_density: 800 kg/m3}
    correlation: recommended
