import importlib
import sys

import pytest

from pbed_unitop import GasKinetics, InputError, Layer, Wall
from pbed_unitop.hosts.admission import admitted
from tests.hosts.examples import tube


@pytest.mark.parametrize("host", ["tespy", "biosteam"])
def test_a_missing_host_names_the_extra_to_install(host, monkeypatch):
    for name in [name for name in sys.modules if name.startswith(f"{host}.")] + [host]:
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.delitem(sys.modules, f"pbed_unitop.hosts.{host}", raising=False)
    with pytest.raises(ImportError, match=rf'pip install "pbed-unitop\[{host}\]"'):
        importlib.import_module(f"pbed_unitop.hosts.{host}")


def test_kinetics_are_refused_on_the_bed_and_on_a_layer():
    bed = tube()
    layers = [Layer(bed.packing, 1.0), Layer(bed.packing, kinetics=GasKinetics())]
    for reacting in (bed.replace(kinetics=GasKinetics()), bed.replace(packing=layers)):
        with pytest.raises(InputError, match="in TESPy a bed cannot change the composition"):
            admitted(reacting, "TESPy")


def test_a_wall_and_a_layer_marked_inert_are_admitted():
    bed = tube(thermal=Wall(50, 300))
    bed = bed.replace(packing=[Layer(bed.packing, kinetics="none")])
    assert admitted(bed, "TESPy") is bed


def test_something_other_than_a_bed_is_refused():
    with pytest.raises(InputError, match="bed must be a PackedBed"):
        admitted(tube().geometry, "TESPy")
