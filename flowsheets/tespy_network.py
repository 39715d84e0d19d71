"""A packed-bed heat store, charged by a closed nitrogen loop, in TESPy.

A blower of fixed power drives nitrogen through a heater, two vessels of pebbles side by side, and
a cooler. In one vessel the pebbles have broken up and packed closer. How much flow does that
cost, and how unevenly do the vessels share it? No flow is given: TESPy finds it.

The vessels are taken at the end of a charge, when they are hot throughout and resist most.
"""

from tespy.components import Compressor, CycleCloser, Merge, SimpleHeatExchanger, Splitter
from tespy.connections import Connection
from tespy.networks import Network

from pbed_unitop import PackedBed, Packing, Sphere, Tube
from pbed_unitop.hosts.tespy import PackedBedComponent

SOUND = PackedBed(
    Tube(diameter="2 m", height="5 m"),
    Packing(Sphere(diameter="15 mm"), voidage=0.40),
    correlation="kta",
    direction="down",
)
BROKEN = SOUND.replace(packing=Packing(Sphere(diameter="10 mm"), voidage=0.37))


def build() -> Network:
    network = Network(iterinfo=False)
    network.units.set_defaults(
        temperature="degC", pressure="bar", pressure_difference="mbar", power="kW", heat="kW"
    )
    closer, blower = CycleCloser("closer"), Compressor("blower", eta_s=0.75, P=60)
    heater, cooler = (
        SimpleHeatExchanger("heater", pr=0.995),
        SimpleHeatExchanger("cooler", pr=0.995),
    )
    split, merge = Splitter("split"), Merge("merge")
    first, second = (PackedBedComponent(label, bed=SOUND) for label in ("vessel 1", "vessel 2"))
    network.add_conns(
        Connection(closer, "out1", blower, "in1", label="suction", fluid={"N2": 1}, p=8, T=40),
        Connection(blower, "out1", heater, "in1", label="discharge"),
        Connection(heater, "out1", split, "in1", label="hot", T=550),
        Connection(split, "out1", first, "in1", label="to 1"),
        Connection(split, "out2", second, "in1", label="to 2"),
        Connection(first, "out1", merge, "in1", label="from 1"),
        Connection(second, "out1", merge, "in2", label="from 2"),
        Connection(merge, "out1", cooler, "in1", label="spent"),
        Connection(cooler, "out1", closer, "in1", label="cold"),
    )
    return network


def report(network: Network, title: str) -> None:
    network.solve("design")
    network.assert_convergence()
    print(f"{title}: the blower moves {network.get_conn('suction').m.val:.2f} kg/s")
    for label in ("vessel 1", "vessel 2"):
        vessel = network.get_comp(label)
        flow = vessel.result.inlet.mass_flow
        print(f"  {label} takes {flow:.2f} kg/s and loses {vessel.dp.val:.1f} mbar")


if __name__ == "__main__":
    network = build()
    report(network, "Both vessels sound")
    network.get_comp("vessel 2").set_attr(bed=BROKEN)
    report(network, "Vessel 2 broken up")
