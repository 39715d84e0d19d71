"""A packed-bed unit operation: pressure drop with real properties, and honest about its limits."""

from pbed_unitop.bed.irrigation import Irrigation
from pbed_unitop.bed.layers import Layer
from pbed_unitop.bed.packed_bed import PackedBed
from pbed_unitop.bed.result import BedResult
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
)
from pbed_unitop.findings import Finding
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
from pbed_unitop.stream import Stream

__version__ = "0.1.0"

__all__ = [
    "BedResult",
    "CanteraFluid",
    "CataloguePacking",
    "ChokedFlowError",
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
    "Granule",
    "IdealGas",
    "InputError",
    "Irrigation",
    "Layer",
    "LobedExtrudate",
    "LocalFlow",
    "MultiHolePellet",
    "OperationResult",
    "PackedBed",
    "Packing",
    "PbedError",
    "PhaseChangeError",
    "PropertyError",
    "RadialAnnulus",
    "Ring",
    "Settling",
    "SieveAnalysis",
    "Sphere",
    "SphericalVessel",
    "Stream",
    "Tube",
    "VendorPacking",
    "correlation",
    "friction_laws",
]
