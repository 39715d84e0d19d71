# A Cantera mechanism with no reactions, from the NASA data that come with Cantera.
phases:
- name: gas
  thermo: ideal-gas
  species:
  - nasa_gas.yaml/species: [C2H4, O2, "C2H4O,ethylen", N2]
