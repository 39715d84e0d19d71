"""A packed-bed unit operation: pressure drop with real properties, and honest about its limits."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pbed_unitop.bed.irrigation import Irrigation
    from pbed_unitop.bed.layers import Layer
    from pbed_unitop.bed.packed_bed import PackedBed
    from pbed_unitop.bed.result import BedResult
    from pbed_unitop.bed.wall import Wall
    from pbed_unitop.correlations.general import DarcyForchheimer, Ergun
    from pbed_unitop.correlations.law import LocalFlow, correlation
    from pbed_unitop.correlations.registry import friction_laws
    from pbed_unitop.errors import (
        ChokedFlowError,
        ConvergenceError,
        InputError,
        PbedError,
        PhaseChangeError,
        PropertyError,
        UnreachableError,
    )
    from pbed_unitop.files.case import read_case
    from pbed_unitop.files.tables import read_measurements, read_sieves
    from pbed_unitop.findings import Finding
    from pbed_unitop.flowsheet.equipment import Compressor, Heater, Pump, Valve
    from pbed_unitop.flowsheet.junctions import Mixer, Separator, Splitter
    from pbed_unitop.flowsheet.parallel import ParallelBeds
    from pbed_unitop.flowsheet.sheet import Flowsheet
    from pbed_unitop.flowsheet.specifications import Specification
    from pbed_unitop.geometry import Cone, DiameterTable, RadialAnnulus, SphericalVessel, Tube
    from pbed_unitop.operation import OperationResult
    from pbed_unitop.packing.catalogue import CataloguePacking, VendorPacking
    from pbed_unitop.packing.packing import Packing
    from pbed_unitop.packing.particles import (
        CustomParticle,
        Cylinder,
        Granule,
        LobedExtrudate,
        MultiHolePellet,
        Ring,
        Sphere,
    )
    from pbed_unitop.packing.settling import Settling
    from pbed_unitop.packing.sieves import SieveAnalysis
    from pbed_unitop.properties.cantera import CanteraFluid
    from pbed_unitop.properties.coolprop import CoolPropFluid
    from pbed_unitop.properties.simple import ConstantFluid, IdealGas
    from pbed_unitop.reactions.constants import Arrhenius
    from pbed_unitop.reactions.effectiveness import Thiele
    from pbed_unitop.reactions.laws import LangmuirHinshelwood, PowerLaw
    from pbed_unitop.reactions.local import LocalState
    from pbed_unitop.reactions.mechanisms import GasKinetics, SurfaceKinetics
    from pbed_unitop.reactions.reaction import Reaction
    from pbed_unitop.stream import Stream
    from pbed_unitop.studies.distributions import LogNormal, Normal, Triangular, Uniform
    from pbed_unitop.studies.fitting.calibration import fit
    from pbed_unitop.studies.fitting.settling import fit_settling
    from pbed_unitop.studies.laws import compare
    from pbed_unitop.studies.packings import compare_packings
    from pbed_unitop.studies.propagation import uncertainty
    from pbed_unitop.studies.scaling import scale_up
    from pbed_unitop.studies.sizing import size
    from pbed_unitop.studies.space_velocities import space_velocities
    from pbed_unitop.studies.sweeping import sweep
    from pbed_unitop.studies.vessel import design_vessel

# A program waits only for the parts that it uses.
_ON_FIRST_USE = {
    "bed.irrigation": ("Irrigation",),
    "bed.layers": ("Layer",),
    "bed.packed_bed": ("PackedBed",),
    "bed.result": ("BedResult",),
    "bed.wall": ("Wall",),
    "correlations.general": ("DarcyForchheimer", "Ergun"),
    "correlations.law": ("LocalFlow", "correlation"),
    "correlations.registry": ("friction_laws",),
    "errors": (
        "ChokedFlowError",
        "ConvergenceError",
        "InputError",
        "PbedError",
        "PhaseChangeError",
        "PropertyError",
        "UnreachableError",
    ),
    "files.case": ("read_case",),
    "files.tables": ("read_measurements", "read_sieves"),
    "findings": ("Finding",),
    "flowsheet.equipment": ("Compressor", "Heater", "Pump", "Valve"),
    "flowsheet.junctions": ("Mixer", "Separator", "Splitter"),
    "flowsheet.parallel": ("ParallelBeds",),
    "flowsheet.sheet": ("Flowsheet",),
    "flowsheet.specifications": ("Specification",),
    "geometry": ("Cone", "DiameterTable", "RadialAnnulus", "SphericalVessel", "Tube"),
    "operation": ("OperationResult",),
    "packing.catalogue": ("CataloguePacking", "VendorPacking"),
    "packing.packing": ("Packing",),
    "packing.particles": (
        "CustomParticle",
        "Cylinder",
        "Granule",
        "LobedExtrudate",
        "MultiHolePellet",
        "Ring",
        "Sphere",
    ),
    "packing.settling": ("Settling",),
    "packing.sieves": ("SieveAnalysis",),
    "properties.cantera": ("CanteraFluid",),
    "properties.coolprop": ("CoolPropFluid",),
    "properties.simple": ("ConstantFluid", "IdealGas"),
    "reactions.constants": ("Arrhenius",),
    "reactions.effectiveness": ("Thiele",),
    "reactions.laws": ("LangmuirHinshelwood", "PowerLaw"),
    "reactions.local": ("LocalState",),
    "reactions.mechanisms": ("GasKinetics", "SurfaceKinetics"),
    "reactions.reaction": ("Reaction",),
    "stream": ("Stream",),
    "studies.distributions": ("LogNormal", "Normal", "Triangular", "Uniform"),
    "studies.fitting.calibration": ("fit",),
    "studies.fitting.settling": ("fit_settling",),
    "studies.laws": ("compare",),
    "studies.packings": ("compare_packings",),
    "studies.propagation": ("uncertainty",),
    "studies.scaling": ("scale_up",),
    "studies.sizing": ("size",),
    "studies.space_velocities": ("space_velocities",),
    "studies.sweeping": ("sweep",),
    "studies.vessel": ("design_vessel",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _ON_FIRST_USE.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__version__ = "0.1.0"

__all__ = [
    "Arrhenius",
    "BedResult",
    "CanteraFluid",
    "CataloguePacking",
    "ChokedFlowError",
    "Compressor",
    "Cone",
    "ConstantFluid",
    "ConvergenceError",
    "CoolPropFluid",
    "CustomParticle",
    "Cylinder",
    "DarcyForchheimer",
    "DiameterTable",
    "Ergun",
    "Finding",
    "Flowsheet",
    "GasKinetics",
    "Granule",
    "Heater",
    "IdealGas",
    "InputError",
    "Irrigation",
    "LangmuirHinshelwood",
    "Layer",
    "LobedExtrudate",
    "LocalFlow",
    "LocalState",
    "LogNormal",
    "Mixer",
    "MultiHolePellet",
    "Normal",
    "OperationResult",
    "PackedBed",
    "Packing",
    "ParallelBeds",
    "PbedError",
    "PhaseChangeError",
    "PowerLaw",
    "PropertyError",
    "Pump",
    "RadialAnnulus",
    "Reaction",
    "Ring",
    "Separator",
    "Settling",
    "SieveAnalysis",
    "Specification",
    "Sphere",
    "SphericalVessel",
    "Splitter",
    "Stream",
    "SurfaceKinetics",
    "Thiele",
    "Triangular",
    "Tube",
    "Uniform",
    "UnreachableError",
    "Valve",
    "VendorPacking",
    "Wall",
    "compare",
    "compare_packings",
    "correlation",
    "design_vessel",
    "fit",
    "fit_settling",
    "friction_laws",
    "read_case",
    "read_measurements",
    "read_sieves",
    "scale_up",
    "size",
    "space_velocities",
    "sweep",
    "uncertainty",
]
