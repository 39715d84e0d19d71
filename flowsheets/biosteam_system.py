"""A guard bed in a pump-around loop, in BioSTEAM.

Aqueous ethanol is pumped through a bed of ion-exchange resin, and most of it is sent round again
to keep the resin well swept. What does each recycle ratio cost in pressure drop and pump power,
and what is the most that the resin's limit of 1.5 bar allows?
"""

import biosteam as bst

from pbed_unitop import PackedBed, Packing, Sphere, Tube
from pbed_unitop.hosts.biosteam import PackedBedUnit

RESIN = PackedBed(
    Tube(diameter="0.5 m", height="1.5 m"),
    Packing(Sphere(diameter="0.6 mm"), voidage=0.38, particle_density="1200 kg/m3"),
    direction="down",
)
LIMIT = 1.5e5
"""The friction drop at which the beads begin to crush, in Pa."""
DELIVERY = 3e5
"""The pressure of the feed and of the product, in Pa."""


def build() -> bst.System:
    bst.main_flowsheet.set_flowsheet("guard_bed")
    bst.settings.set_thermo(["Water", "Ethanol"])
    feed = bst.Stream("feed", Water=4500, Ethanol=500, units="kg/hr", T=308.15, P=DELIVERY)
    recycle = bst.Stream("recycle")
    mixer = bst.Mixer("M1", ins=(feed, recycle))
    pump = bst.Pump("P1", ins=mixer - 0, P=2 * DELIVERY)
    guard = PackedBedUnit("R1", ins=pump - 0, outs="treated", bed=RESIN)
    bst.Splitter("S1", ins=guard - 0, outs=(recycle, "product"), split=0.5)
    system = bst.main_flowsheet.create_system("loop")
    system.set_tolerance(mol=1e-6, rmol=1e-8)
    return system


def operate(system: bst.System, ratio: float) -> PackedBedUnit:
    """Run at a ratio of recycle to feed, with the pump making up the bed's drop."""
    units = system.flowsheet.unit
    units.S1.split[:] = ratio / (1 + ratio)
    system.simulate()
    # A liquid's drop hardly depends on its pressure, so one correction of the pump is enough.
    units.P1.P = DELIVERY + units.R1.result.pressure_drop
    system.simulate()
    return units.R1


if __name__ == "__main__":
    system = build()
    print("Recycle ratio  Friction [bar]  Pump [kW]")
    allowed = 0
    for ratio in range(1, 7):
        friction = operate(system, ratio).result.friction_drop
        power = system.flowsheet.unit.P1.power_utility.rate
        print(f"{ratio:13}  {friction / 1e5:14.3f}  {power:9.2f}")
        allowed = ratio if friction <= LIMIT else allowed
    print(f"\nThe resin allows a recycle ratio of {allowed}.\n")
    print(operate(system, allowed).results())
