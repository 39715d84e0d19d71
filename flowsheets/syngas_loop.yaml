# pbed run syngas_loop.yaml --units metric --diagram loop.png
# The hydraulics of a synthesis loop before its catalyst is active. The separator stands for a
# membrane that draws off hydrogen-rich gas, and the purge keeps the argon from building up.
format: 1
title: A synthesis-gas loop with a recycle compressor and a purge
fluid: {cantera: gri30.yaml}
streams:
  make_up:
    T: 40 °C
    P: 50 bar
    molar_flow: 400 kmol/h
    mole_fractions: {H2: 0.68, CO: 0.24, CO2: 0.06, AR: 0.02}
operations:
  mix: {type: mixer, inlets: [make_up, recycle], outlet: mixed}
  preheat: {type: heater, inlet: mixed, outlet: hot, T: 230 °C, pressure_drop: 0.4 bar}
  reactor:
    type: packed_bed
    inlet: hot
    outlet: effluent
    geometry: {shape: tube, diameter: 38 mm, height: 7 m, count: 900}
    packing: {shape: cylinder, diameter: 5 mm, length: 4 mm, voidage: 0.41, particle_density: 1900 kg/m3}
    direction: down
    correlation: recommended
    thermal: isothermal
  cool: {type: cooler, inlet: effluent, outlet: cold, T: 40 °C, pressure_drop: 0.4 bar}
  membrane:
    type: separator
    inlet: cold
    outlets: [product, retained]
    recoveries: {H2: 0.25, CO: 0.15, CO2: 0.2}
  split: {type: splitter, inlet: retained, outlets: {purge: 0.05, back: 0.95}}
  circulator: {type: compressor, inlet: back, outlet: recycle, P: 50 bar, efficiency: 0.75}
specifications:
  - vary: split.fractions.purge
    target: {mixed.mole_fractions.AR: 0.08}
