"""Writes docs/validation.md: published figures beside those that the package computes.

Usage, from the repository's root: python docs/validate.py [DATA_FOLDER]
"""

import argparse
import csv
import math
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

from pbed_unitop import (
    CataloguePacking,
    Cone,
    ConstantFluid,
    CoolPropFluid,
    Cylinder,
    Granule,
    IdealGas,
    Irrigation,
    LocalFlow,
    PackedBed,
    Packing,
    Ring,
    Settling,
    SieveAnalysis,
    Sphere,
    Stream,
    Tube,
    VendorPacking,
    fit,
    friction_laws,
)

INCH, FOOT, POUND, GRAVITY = 0.0254, 0.3048, 0.45359237, 9.80665
PSI, PSF = POUND * GRAVITY / INCH**2, POUND * GRAVITY / FOOT**2
ATMOSPHERE = 101325.0
PAGE = Path(__file__).with_name("validation.md")
ERGUN_FILE, GELDART_FILE = "ergun-1952-fig7-markers.csv", "geldart_1973_table1.csv"
AIR, WATER = CoolPropFluid("Air"), CoolPropFluid("Water")
LAWS = friction_laws()


def room_air(mass_flow):
    return Stream(AIR, T="20 degC", P=ATMOSPHERE, mass_flow=mass_flow)


def area(diameter):
    return math.pi / 4 * diameter**2


def sphere_friction(law, modified_reynolds, diameter_ratio, voidage, taper=0.0):
    """A law's friction factor for smooth spheres."""
    flux = modified_reynolds * (1 - voidage) * 1e-3 / 0.01
    flow = LocalFlow(flux, 1e3, 1e-3, voidage, Sphere(0.01), diameter_ratio * 0.01, taper)
    return LAWS[law].friction_factor(flow)


# Leva, Weintraub, Grummer, Pollchik and Storch (1951)


def leva_problem_1(bore):
    """The pressure drop, in psi."""
    bed = PackedBed(
        Tube(bore * INCH, "10 ft", count=10),
        Packing(Cylinder("0.74 in", "0.74 in"), 0.47),
        correlation="leva_turbulent",
        thermal="isothermal",
    )
    return (
        bed.solve(Stream(AIR, T="197 degF", P="5 psig", mass_flow="1000 lb/h")).pressure_drop / PSI
    )


def leva_problem_2():
    """The diameter, in inches, of the tower that loses 10 psi."""
    molar_mass = 0.15 * POUND / FOOT**3 * 8.314462618 * 300 / (100 * PSI)
    feed = Stream(IdealGas(molar_mass, 1.78e-5), T=300, P=100 * PSI, mass_flow="15000 lb/h")
    saddles = CataloguePacking("berl_saddle", "1 in")

    def excess(inches):
        bed = PackedBed(Tube(inches * INCH, "20 ft"), saddles, correlation="leva_turbulent")
        return bed.solve(feed).pressure_drop - 10 * PSI

    return brentq(excess, 16, 22, xtol=1e-6)


def leva_brass_rings():
    """The predicted voidage, λ, and the gradient at the inlet in psi/ft at the printed voidage."""
    ring = Ring("0.375 in", "0.25 in", "0.375 in")
    bed = PackedBed(
        Tube("1.049 in", "0.873 ft"), Packing(ring, 0.724), correlation="leva_turbulent"
    )
    result = bed.solve(Stream(AIR, T="75 degF", P="15.5 psi", mass_flow="48.8 lb/h"))
    gradient = result.profile.friction_gradient[0] * FOOT / PSI
    return Packing(ring, "leva").voidage_at(1.049 * INCH), ring.shape_factor, gradient


def leva_table_24():
    """Gradients in lb/ft² per ft: spheres and rings at Re 1000, and rings at Re 1."""
    air = Stream(AIR, T="70 degF", P=ATMOSPHERE, mass_flow=1)
    spheres, rings = Sphere("0.25 in"), Granule("0.353 in", shape_factor=2.18)

    def gradient(law, particle, voidage, reynolds):
        flux = reynolds * air.viscosity / particle.equivalent_diameter
        flow = LocalFlow(flux, air.density, air.viscosity, voidage, particle, INCH)
        return LAWS[law].gradient(flow) * FOOT / PSF

    return (
        gradient("leva_turbulent", spheres, 0.431, 1000),
        gradient("leva_turbulent", rings, 0.732, 1000),
        gradient("leva_laminar", rings, 0.732, 1),
    )


def leva_scale_up():
    """The height in ft for 100 times the flow, at equal flow per bed volume and per solids."""
    pellets = Packing(Cylinder("0.125 in", "0.125 in", roughness="rough"), "leva", 2000)
    small = PackedBed(Tube("0.493 in", "10 in"), pellets).solve(room_air(1e-6))
    one_foot = PackedBed(Tube("2.067 in", "1 ft"), pellets).solve(room_air(1e-4))
    return (
        one_foot.space_velocity / small.space_velocity,
        one_foot.weight_space_velocity / small.weight_space_velocity,
    )


def leva_table_4():
    """The weight-mean diameter, in inches."""
    openings = [0.250, 0.185, 0.157, 0.132, 0.111, 0.093, 0]
    sieves = SieveAnalysis(
        openings=[each * INCH for each in openings],
        retained=[0.06, 3.50, 57.00, 33.90, 3.50, 0.40, 1.64],
        shape_factor=1.1,
    )
    return sieves.weight_mean_diameter / INCH


def leva_table_9(name, size):
    """d in inches, λ, β for 1 in of bed, and A_c and V_c of a bed 12 in wide and high."""
    packing = CataloguePacking(name, size * INCH)
    particle, voidage, volume = packing.particle, packing.voidage, area(12) * 12
    beta = (1 - voidage) / (voidage**3 * particle.sauter_diameter / INCH)
    return (
        particle.equivalent_diameter / INCH,
        particle.shape_factor,
        beta,
        packing.specific_area * INCH * volume / beta,
        (1 - voidage) * volume / beta,
    )


# For a 3 in tube: the volume-equivalent diameter in inches, and the laminar β in 1/in².
LEVA_LAMINAR = {
    "21, cylinders": (
        lambda d: Cylinder(d / 1.5 ** (1 / 3), d / 1.5 ** (1 / 3)),
        {0.0715: 3628, 0.143: 800, 0.286: 177, 0.429: 62.7, 0.5005: 41.6, 0.572: 27.8,
         0.715: 14.4, 0.858: 7.40},
    ),
    "22, spheres": (
        Sphere,
        {0.15: 465, 0.30: 88.7, 0.525: 20.4, 0.81: 5.54, 1.02: 2.53, 1.26: 1.01, 1.44: 0.656},
    ),
    "23, granules": (
        lambda d: Granule(d, shape_factor=1.73),
        {0.15: 480, 0.30: 84, 0.525: 23.9, 0.81: 8.43, 1.02: 4.85},
    ),
}  # fmt: skip


def leva_laminar_betas():
    """Table, diameter, printed β, and the β of the laminar law at the predicted voidage."""
    for table, (shape, rows) in LEVA_LAMINAR.items():
        for inches, printed in rows.items():
            particle = shape(inches * INCH)
            voidage = Packing(particle, "leva").voidage_at(3 * INCH)
            flow = LocalFlow(1.0, 1.0, 1.0, voidage, particle, 3 * INCH)
            yield table, inches, printed, LAWS["leva_laminar"].gradient(flow) / 200 * INCH**2


# By table and tube bore in inches: run, charge in g, static height in ft, static voidage, and the
# observed and calculated drops in lb/ft². None stands for a figure that our scan has lost.
LEVA_FLUIDIZED = {
    (15, 2.5): [
        ("a-1", 756, 0.505, 0.422, 48, 49), ("a-2", 1193, 0.784, 0.416, 76, 77),
        ("b-1", 750, 0.489, 0.410, None, 49), ("b-2", 1150, 0.754, 0.414, None, 75),
        ("b-3", 1511, 0.980, 0.408, None, 98), ("b-4", 750, 0.489, 0.410, None, 49),
        ("b-5", 1150, 0.748, 0.410, None, 75), ("b-6", 1511, 0.977, 0.407, 97, 98),
        ("c-1", 874, 0.584, 0.423, 57, 57), ("c-2", 874, 0.584, 0.423, 57, 57),
        ("d-1", 650, 0.449, 0.444, 43, 42), ("d-2", 1116, 0.724, 0.447, 75, 72),
        ("e-1", 980, 0.679, 0.445, 64, 64), ("e-2", 980, 0.676, 0.443, 64, 64),
        ("e-3", 980, 0.669, 0.436, 66, 64), ("f-1", 557, 0.394, 0.454, 35, 36),
        ("f-2", 858, 0.597, 0.445, 56, 56), ("f-3", 858, 0.590, 0.442, 55, 56),
        ("g-1", 898, 0.656, 0.474, 57, 58), ("g-2", 1080, 0.771, 0.461, 69, 70),
        ("g-3", 898, 0.656, 0.474, 58, 58), ("g-4", 1080, 0.771, 0.461, 71, 70),
        ("h-1", 1865, 1.473, 0.511, 111, 121), ("h-2", 2376, 1.890, 0.516, 139, 154),
        ("h-3", 2376, 1.890, 0.516, 144, 154), ("i-1", 1185, 0.920, 0.508, 69, 77),
        ("i-2", 1185, 0.920, 0.508, 70, None), ("j-1", 920, 0.793, 0.550, 51, 60),
        ("j-2", 1339, 1.108, 0.533, 74, 90), ("j-3", 1339, 1.090, 0.528, 76, 90),
    ],
    (16, 2.5): [
        ("b'-1", 755, 0.580, 0.500, 47, 49), ("b'-2", 1255, 0.945, 0.490, 81, 82),
        ("c'-1", 1150, 0.900, 0.510, 70, 75), ("d'-1", 1181, 0.982, 0.539, 70, 77),
        ("d'-2", 2181, 1.747, 0.520, 131, 142), ("f'-1", 850, 0.742, 0.559, 47, 55),
        ("f'-2", 1150, 1.000, 0.559, 64, 75), ("g'-1", 630, 0.570, 0.572, 33, 41),
        ("g'-2", 981, 0.868, 0.566, 56, 64), ("g'-3", 1759, 1.578, 0.570, 101, 114),
        ("g'-4", 1759, 1.578, 0.570, 101, 114), ("h'-1", 900, 0.820, 0.578, 50, 58),
    ],
    (17, 4): [
        ("A-1", 3239, 0.891, 0.447, 80, 82), ("A-2", 5508, 1.554, 0.458, 140, 140),
        ("B-1", 2487, 0.690, 0.453, 62, 63), ("B-2", 2487, 0.698, 0.457, 61, 63),
        ("C-1", 2545, 0.737, 0.475, 63, 64), ("C-2", 2545, 0.737, 0.475, 63, 64),
        ("D-1", 2355, 0.786, 0.545, 57, 60), ("D-2", 2355, 0.775, 0.538, 58, 60),
        ("A'-1", 2168, 0.734, 0.550, 53, 55), ("A'-2", 2168, 0.727, 0.548, 53, 55),
        ("B'-1", 2352, 0.839, 0.574, 57, 60), ("B'-2", 2352, 0.842, 0.573, 57, None),
        ("C'-1", 1793, 0.658, 0.587, 44, 45), ("C'-2", 3541, 1.288, 0.578, 86, 90),
    ],
    (18, 2.5): [
        ("1M", 1000, 0.681, 0.437, 57, 65), ("1M", 1492, 0.989, 0.423, 87, 97),
        ("2M", 1000, 0.675, 0.431, 58, 65), ("2M", 1500, 1.008, 0.428, 87, 97),
        ("3M", 1362, 0.884, 0.409, 79, 88), ("3M", 1000, 0.655, 0.414, 59, 65),
        ("4M", 1000, 0.665, 0.422, 59, 65), ("4M", 1972, 1.290, 0.410, 116, 128),
    ],
    (18, 4): [("5M", 2975, 0.761, None, 75, 75), ("6M'", 2223, 0.675, None, 58, 56)],
}  # fmt: skip


def leva_bed_weights():
    """Table, run, printed and computed voidage, and observed, printed and computed drop."""
    for (table, bore), runs in LEVA_FLUIDIZED.items():
        for run, grams, feet, voidage, observed, printed in runs:
            tube = Tube(bore * INCH, feet * FOOT)
            sand = Packing(
                Sphere(2e-4), particle_density=2650, bulk_density=grams / 1e3 / tube.volume
            )
            result = PackedBed(tube, sand, direction="up").solve(room_air(0))
            yield table, run, voidage, result.voidage, observed, printed, result.bed_weight / PSF


# Table 1, smooth spheres in air at 75 °F: diameter and bore in inches, gas density in lb/ft³, and
# the gradient measured at Re 1000 in psi/ft, which the authors corrected to a voidage of 0.40.
LEVA_SPHERES = [
    (0.172, 2.067, 0.0884, 1.860), (0.228, 2.067, 0.0884, 0.720), (0.388, 2.067, 0.0871, 0.139),
    (0.5075, 2.067, 0.0860, 0.058), (0.204, 0.824, 0.0840, 1.20), (0.224, 0.824, 0.0833, 0.94),
    (0.391, 0.824, 0.0843, 0.18), (0.5075, 0.824, 0.0826, 0.085), (0.228, 3.068, 0.075, 0.990),
    (0.388, 3.068, 0.075, 0.179), (0.5075, 3.068, 0.075, 0.068), (0.73, 3.068, 0.075, 0.0268),
    (0.393, 1.049, 0.083, 0.130), (0.5075, 1.049, 0.083, 0.0725),
]  # fmt: skip


def leva_sphere_errors(law):
    """N and the relative error of a law, or of "recommended", for each measured bed."""
    for inches, bore, density, gradient in LEVA_SPHERES:
        diameter, flux = inches * INCH, 1000 * 1.8e-5 / (inches * INCH)
        scale = flux**2 / (density * POUND / FOOT**3 * diameter) * 0.6 / 0.4**3
        packing = Packing(Sphere(diameter), "leva")
        bed = PackedBed(Tube(bore * INCH, 1), packing, correlation=law)
        result = bed.solve(room_air(0))
        reynolds = 1000 / (1 - result.voidage)
        factor = sphere_friction(result.correlation, reynolds, bore / inches, result.voidage)
        yield bore / inches, factor / (gradient * PSI / FOOT / scale) - 1


# Ribeiro, Neto and Pinho. Table 1: N, voidage, and the range of Re.
RIBEIRO_BEDS = [
    (16.5, 0.373, 3, 28), (8.09, 0.374, 25, 126), (5.40, 0.384, 7, 205), (3.15, 0.441, 41, 379),
]  # fmt: skip


def ribeiro_example():
    """The gradient in Pa/m at Re 100 and N 8.09, for water at 20 °C."""
    diameter, water = 0.032 / 8.09, Stream(WATER, T="20 degC", P=ATMOSPHERE, mass_flow=1)
    bed = PackedBed(Tube(0.032, 1), Packing(Sphere(diameter), 0.374), correlation="ribeiro")
    feed = water.replace(mass_flow=100 * water.viscosity / diameter * area(0.032))
    return bed.solve(feed).pressure_drop


def ribeiro_deviations(law):
    """A law's relative deviation from their fit: a row of 20 even steps in Re for each bed."""
    rows = []
    for ratio, voidage, low, high in RIBEIRO_BEDS:
        place = (np.linspace(low, high, 20) / (1 - voidage), ratio, voidage)
        rows.append(sphere_friction(law, *place) / sphere_friction("ribeiro", *place) - 1)
    return np.array(rows)


# Biswal, Bhowmik and Roy (1984). Table 1, by apex angle in degrees, diameter in mm and voidage:
# G in kg/(m² h), R - R0 in cm, and the calculated and observed drops in gf/cm².
BISWAL = {
    (10, 1.0, 0.26): [(1428, 9.2, 8.23, 7.17), (2491, 10.7, 17.59, 14.51),
                      (3350, 13.0, 28.67, 24.72), (2491, 15.4, 21.9, 17.43)],
    (10, 1.5, 0.304): [(2849, 9.2, 7.89, 8.80), (1780, 10.7, 4.72, 4.89),
                       (1428, 13.0, 3.97, 3.91), (2138, 15.4, 7.29, 7.17)],
    (30, 2.0, 0.242): [(3566, 9.2, 5.19, 4.80), (1428, 10.7, 1.63, 1.42),
                       (3566, 13.0, 5.92, 5.44), (5007, 15.4, 10.36, 8.96)],
    (45, 2.5, 0.216): [(6416, 9.2, 12.78, 14.26), (4277, 10.7, 6.55, 6.34),
                       (7133, 13.0, 16.14, 18.22), (4277, 15.4, 6.92, 5.42)],
    (60, 3.0, 0.1848): [(9167, 9.2, 18.40, 18.02), (10186, 10.7, 22.68, 24.40),
                        (12733, 13.0, 34.82, 37.64), (14773, 15.4, 46.57, 47.69)],
}  # fmt: skip


def biswal_table_1():
    """Angle, diameter, voidage, G, R - R0, then observed, printed, computed and Ergun's drop."""
    air = room_air(1)
    fluid = ConstantFluid(density=air.density, viscosity=air.viscosity)
    for (degrees, millimetres, voidage), rows in BISWAL.items():
        angle, packing = math.radians(degrees), Packing(Sphere(millimetres / 1e3), voidage)
        for flux, slant, printed, observed in rows:
            cone = Cone(0.04, height=slant / 100 * math.cos(angle / 2), apex_angle=angle)
            feed = Stream(fluid, T=air.T, P=air.P, mass_flow=flux / 3600 * area(0.04))
            beds = (PackedBed(cone, packing, correlation=law) for law in ("biswal", "ergun"))
            drops = [bed.solve(feed).friction_drop / (10 * GRAVITY) for bed in beds]
            yield degrees, millimetres, voidage, flux, slant, observed, printed, *drops


# Gerrard, Hockborn and Glass


def gerrard_drops(model, heights, velocity=0.01):
    """The drops in Pa across their 0.61 m of compost, pressed down to each height."""
    air = room_air(1)
    fluid = ConstantFluid(density=air.density, viscosity=air.viscosity)
    feed = Stream(fluid, T=air.T, P=air.P, volume_flow=velocity * area(6 * INCH))
    compost = Packing(Sphere(6 / 17000), 0.6)
    bed = PackedBed(Tube("6 in", 0.61), compost, correlation="kozeny_carman")
    settled = (bed.replace(settling=Settling(height, model=model)) for height in heights)
    return np.array([each.solve(feed).pressure_drop for each in settled])


def gerrard_line():
    """The original voidage and specific surface, read back from their straight line."""
    heights = np.linspace(0.61, 0.41, 6)
    slope, intercept = np.polyfit(heights, (0.01 / gerrard_drops("gerrard", heights)) ** (1 / 3), 1)
    solid = -intercept / slope / 0.61
    return 1 - solid, math.sqrt(slope**-3 / (5 * 0.61**4 * solid**2 * room_air(1).viscosity))


# Irrigated towers. Robbins's dry packing factors in 1/m, from Perry's handbook (7th edition,
# Table 14-7b) as DWSIM's packing catalogue gives them.
DRY_FACTORS = {
    ("raschig_ring", 0.5): 1705, ("raschig_ring", 1.0): 492, ("berl_saddle", 0.5): 900,
    ("berl_saddle", 1.0): 308, ("berl_saddle", 1.5): 154,
}  # fmt: skip
LIQUID_LOADS = (2, 5, 10)


def flood_velocity(packing, model, load):
    """Of room air, in m/s, against a load of water in kg/(m² s)."""
    liquid = Irrigation(mass_flux=load, model=model)
    result = PackedBed(Tube(1, 0.01), packing, direction="up", irrigation=liquid).solve(
        room_air(0.01)
    )
    return result.max_velocity / result.flooding_fraction


def flood_points():
    """Packing, load, the flood velocity from published constants, and the estimates over it."""
    for (name, size), factor in DRY_FACTORS.items():
        packing = CataloguePacking(name, size * INCH)
        for load in LIQUID_LOADS:
            published = flood_velocity(packing.replace(packing_factor=factor), "robbins", load)
            ratios = [
                flood_velocity(packing, m, load) / published for m in ("stichlmair", "robbins")
            ]
            yield f"{name}, {size:g} in", load, published, *ratios


def stichlmair_example():
    """Load, and flood velocities with the constants of Stichlmair's example and with estimates."""
    packing = VendorPacking(260, 0.68, nominal_size="25 mm")
    for load in LIQUID_LOADS:
        both = (packing.replace(stichlmair=(32, 7, 1)), packing)
        yield load, *(flood_velocity(each, "stichlmair", load) for each in both)


# Measurements in the data folder


def read(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def ergun_marker_errors(folder):
    """By law: the relative errors on all markers, and which are within its Reynolds range."""
    rows = read(folder / ERGUN_FILE)
    reynolds = np.array([float(row["Re_over_one_minus_eps"]) for row in rows])
    measured = np.array([float(row["f_k"]) for row in rows])
    errors = {}
    for name, law in LAWS.items():
        within = np.ones(len(rows), dtype=bool)
        for quantity, (low, high) in law.valid.items():
            if quantity.endswith("reynolds"):
                value = reynolds if quantity == "modified_reynolds" else 0.6 * reynolds
                within &= (low <= value) & (value <= high)
        factor = sphere_friction(name, reynolds, 50, 0.4, taper=2 * math.tan(math.radians(15)))
        errors[name] = factor / measured - 1, within
    return errors


def ergun_fit(folder):
    """The markers as drops of a liquid across 1 m of spheres, fitted like any measurements."""
    rows = read(folder / ERGUN_FILE)
    density, viscosity, diameter, voidage = 1e3, 1e-3, 0.01, 0.4
    reynolds = np.array([float(row["Re_over_one_minus_eps"]) for row in rows])
    velocity = reynolds * (1 - voidage) * viscosity / (density * diameter)
    scale = density * velocity**2 / diameter * (1 - voidage) / voidage**3
    drop = np.array([float(row["f_k"]) for row in rows]) * scale
    bed = PackedBed(Tube(1, 1), Packing(Sphere(diameter), voidage))
    feed = Stream(ConstantFluid(density, viscosity), T=293.15, P=1e6, mass_flow=1)
    return fit(bed, feed, {"velocity": velocity, "pressure_drop": drop})


def geldart_velocities(folder):
    """By powder, the measured, Wen-Yu and Ergun minimum fluidization velocities."""
    for row in read(folder / GELDART_FILE):
        if not row["U_0"]:
            continue
        at_rest = 1 - (1 - float(row["eps_MB"])) * float(row["H_MB_over_H_0"])
        packing = Packing(Sphere(float(row["d_sv_um"]) * 1e-6), at_rest, float(row["rho_s"]) * 1e3)
        bed = PackedBed(Tube(0.05, 0.2), packing, direction="up")
        results = [bed.replace(fluidization=m).solve(room_air(0)) for m in ("wen_yu", "ergun")]
        yield (
            row["powder"],
            float(row["U_0"]) / 100,
            *(result.minimum_fluidization_velocity for result in results),
        )


# The page


def table(header, rows, formats):
    """A Markdown table, with one format for each column."""
    lines = [header, ["---" if spec == "" else "---:" for spec in formats]]
    for row in rows:
        cells = zip(row, formats, strict=True)
        lines.append(
            ["" if x is None else x if isinstance(x, str) else format(x, f) for x, f in cells]
        )
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def percent(errors):
    """The mean absolute error and the mean error."""
    return (100 * np.mean(np.abs(errors)), 100 * np.mean(errors)) if len(errors) else (None, None)


def leva_section():
    brass, table_24, scale_up = leva_brass_rings(), leva_table_24(), leva_scale_up()
    examples = [
        ("Problem 1, 2.469 in bore, psi", "2.3", leva_problem_1(2.469)),
        ("Problem 1, 2.5 in bore, psi", "2.3", leva_problem_1(2.5)),
        ("Problem 2, tower diameter, in", "17.2", leva_problem_2()),
        ("Brass rings, predicted voidage", "0.724", brass[0]),
        ("Brass rings, λ", "2.20", brass[1]),
        ("Brass rings, gradient, psi/ft", "1.21", brass[2]),
        ("Table 24, spheres at Re 1000, lb/ft² per ft", "81.6", table_24[0]),
        ("Table 24, rings at Re 1000", "6.75", table_24[1]),
        ("Table 24, rings at Re 1", "0.000414", table_24[2]),
        ("Scale-up by bed volume, ft", "4.72", scale_up[0]),
        ("Scale-up by solid volume, ft", "3.82", scale_up[1]),
        ("Table 4, weight-mean diameter, in", "0.1594", leva_table_4()),
    ]
    for name, printed in {
        "raschig_ring": ("0.925", "2.32", "2.56", "2560", "170"),
        "berl_saddle": ("0.765", "2.68", "3.31", "2650", "128"),
    }.items():
        symbols = ("d, in", "λ", "β", "A_c", "V_c")
        labels = (f"Table 9, 1 in {name.replace('_', ' ').capitalize()}s, {s}" for s in symbols)
        examples += zip(labels, printed, leva_table_9(name, 1), strict=True)
    rows = [(*row, row[2] / float(row[1])) for row in examples]
    betas = [(*row, row[3] / row[2]) for row in leva_laminar_betas()]
    weights = list(leva_bed_weights())
    shortfall = 100 * np.array([1 - row[4] / row[6] for row in weights if row[4]])
    beta_header = ("Table", "d, in", "Printed β, 1/in²", "Computed", "Ratio")
    weight_header = (
        "Table", "Run", "Voidage, printed", "Voidage, computed", "Drop, observed",
        "Weight, printed", "Weight, computed",
    )  # fmt: skip
    return f"""\
## Leva, Weintraub, Grummer, Pollchik and Storch (1951)

{table(("Example", "Printed", "Computed", "Ratio"), rows, ("", "s", ".4g", ".3f"))}

The printed answers to Problems 1 and 2 were read from a nomograph. Problem 2's own mass flux of
8600 lb/(ft² h) gives 17.9 in. It states no viscosity, so we take 1.78e-5 Pa s. Table 24 states no
pressure or viscosity, so we take air at 1 atm.

### Laminar bed factors

β is (1-ε)² λ² / (ε³ d²). The computed value comes from `leva_laminar` and `voidage="leva"`.

{table(beta_header, betas, ("", "g", "g", ".4g", ".3f"))}

### Bed weights

Drops and weights are in lb/ft². The computed values come from the printed charge and height, with
sand of 2650 kg/m³. A blank is a figure that our scan has lost. Table 18 is damaged most, so it has
one row for each charge, without the repeats in another gas.

{table(weight_header, weights, ("d", "", ".3f", ".3f", "d", "d", ".1f"))}

The observed drop of the fluidized bed is {shortfall.mean():.0f} % below its weight on average,
and at most {shortfall.max():.0f} % below. The printed weight of runs j-2 and j-3 and the printed
voidage of run d-2 do not follow from their charges.
"""


def ribeiro_section():
    laws = ("ergun", "dixon_wall", "eisfeld_schnitzlein", "kta", "foumeny")
    deviations = {law: 100 * ribeiro_deviations(law) for law in laws}
    rows = [
        (f"`{law}`", *each.mean(axis=1), math.sqrt(np.mean(each**2)))
        for law, each in deviations.items()
    ]
    header = ("Law", *(f"N = {bed[0]:g}" for bed in RIBEIRO_BEDS), "Root mean square")
    return f"""\
## Ribeiro, Neto and Pinho

At Re 100 and N 8.09 their Eq. 4 gives 3826.7 Pa/m.
A solved bed of water gives {ribeiro_example():.1f} Pa/m.

The paper prints no measurements, only root-mean-square deviations from them: 9.8 % for its fit and
41 % for Ergun. With the fit standing in for the measurements, other laws deviate from it by these
mean percentages, over each bed's range of Re:

{table(header, rows, ("", "+.0f", "+.0f", "+.0f", "+.0f", ".0f"))}

Ergun's deviation is of the printed size. The two middle beds lie far below every one of these
laws, including `dixon_wall`, which `recommended` picks for all four beds.
"""


def biswal_section():
    rows = [(i, *row[:8], row[7] / row[6], row[8]) for i, row in enumerate(biswal_table_1(), 1)]
    header = (
        "Row", "α, °", "d, mm", "ε", "G", "R - R0, cm", "Observed", "Printed", "Computed",
        "Computed / printed", "Ergun",
    )  # fmt: skip
    formats = ("d", "d", "g", "g", "d", ".1f", ".2f", ".2f", ".2f", ".2f", ".1f")
    return f"""\
## Biswal, Bhowmik and Roy (1984)

Table 1, with drops in gf/cm², for air at 20 °C and constant density. G is read in kg/(m² h), since
the printed g/(cm² s) would be far beyond the speed of sound.

{table(header, rows, formats)}

**Two beds of five reproduce:** rows 5-8 and 13-16. In the others the ratio is nearly constant for
the bed, which points to misprinted bed data. The printed voidages are below what equal spheres
reach when poured, so Ergun's law with them gives several times the observed drop.
"""


def gerrard_section():
    voidage, surface = gerrard_line()
    growth = {m: np.divide(*gerrard_drops(m, (0.50, 0.61))) for m in ("gerrard", "kozeny")}
    rows = [
        ("Original voidage", "0.6", voidage),
        ("Original specific surface, 1/m", "17000", surface),
        ('Growth of the drop from 0.61 m to 0.50 m, `model="gerrard"`', None, growth["gerrard"]),
        ('The same, `model="kozeny"`', None, growth["kozeny"]),
    ]
    return f"""\
## Gerrard, Hockborn and Glass

The paper prints no measurements. The first two rows only show that a bed with its printed
constants gives them back through its straight line of (u/ΔP)^(1/3) against height.

{table(("Quantity", "Printed", "Computed"), rows, ("", "s", ".5g"))}
"""


def spheres_section():
    laws = (
        "recommended", "dixon_wall", "dixon_wall_damped", "dixon", "kta", "erdim_akgiray_demir",
        "eisfeld_schnitzlein", "harrison_brunner_hecker", "leva", "ergun", "foumeny",
    )  # fmt: skip
    rows = []
    for law in laws:
        ratios, errors = np.array(list(leva_sphere_errors(law))).T
        groups = (ratios < 3, (ratios >= 3) & (ratios < 5), ratios >= 5)
        rows.append((f"`{law}`", *(percent(errors[g])[0] for g in groups), *percent(errors)))
    counts = [int(group.sum()) for group in groups]
    header = (
        "Law", f"N < 3 ({counts[0]} beds)", f"N 3-5 ({counts[1]})", f"N > 5 ({counts[2]})", "All",
        "Bias",
    )  # fmt: skip
    return f"""\
## Measured beds of spheres

Mean absolute error, in %, on {len(LEVA_SPHERES)} beds of smooth spheres in Table 1 of Leva et al.,
all at Re 1000 and 1.6 to 13.5 spheres wide. The table omits the voidage, so Leva's curve supplies
it for Re_m. Its columns are partly run together in our scan, and the pairing of runs with gradients
and gas densities is model-labelled. Beds of nearly equal N differ from each other by
about 30 %.

{table(header, rows, ("", ".0f", ".0f", ".0f", ".1f", "+.1f"))}
"""


def ergun_section(folder):
    errors = ergun_marker_errors(folder)
    rows = [
        (f"`{name}`", *percent(each), int(within.sum()), *percent(each[within]))
        for name, (each, within) in errors.items()
    ]
    header = (
        "Law",
        "Error, all",
        "Bias, all",
        "Markers in range",
        "Error in range",
        "Bias in range",
    )
    fitted = ergun_fit(folder)
    constants = [
        (f"`{name}`", printed, fitted.parameters[name], *fitted.intervals[name])
        for name, printed in (("viscous", 150), ("inertial", 1.75))
    ]
    constants_header = ("Constant", "Ergun", "Fitted", "95 % interval from", "to")
    his_deviation = np.sqrt(np.mean(errors["ergun"][0] ** 2))
    return f"""\
## Ergun's markers

Mean absolute error and mean error, in %, on the {len(errors["ergun"][0])} friction factors of
Figure 7 of Ergun (1952), at Re_m 7 to 1820. They include data of Burke and Plummer and of Morcom,
and were digitised by the PyMRM Gallery contributors. Ergun fitted his constants to them, so they
favour his law, and not all are for spheres.

The markers carry no voidage or vessel size, so every law is given smooth spheres, ε 0.4 and N 50.
"In range" concerns the Reynolds number alone. `ribeiro` and `guo_sun` are for far narrower tubes,
and `biswal`, taken at 30°, is for cones.

{table(header, sorted(rows, key=lambda row: row[1]), ("", ".1f", "+.1f", "d", ".1f", "+.1f"))}

[`fit`](fitting.md) on the same markers gives these constants. Their mean deviation (root mean
square) is {100 * fitted.mean_deviation:.1f} %, and that of Ergun's own is
{100 * his_deviation:.1f} %.

{table(constants_header, constants, ("", "g", ".4g", ".4g", ".4g"))}
"""


def geldart_section(folder):
    powders, *velocities = zip(*geldart_velocities(folder), strict=True)
    measured, wen_yu, ergun = np.array(velocities)
    rows = []
    for name in (*dict.fromkeys(powders), "All"):
        chosen = np.array([name in (powder, "All") for powder in powders])
        errors = [(each / measured - 1)[chosen] for each in (wen_yu, ergun)]
        rows.append((name, int(chosen.sum()), *percent(errors[0]), *percent(errors[1])))
    header = ("Powder", "Cuts", "Wen-Yu, error", "Wen-Yu, bias", "Ergun, error", "Ergun, bias")
    return f"""\
## Geldart's minimum fluidization velocities

Mean absolute error and mean error, in %, on Table 1 of Geldart (1973), transcribed by the PyMRM
Gallery contributors: powders of 25 to 318 µm in room air. The Ergun balance needs a voidage. It is
given that of the bed at rest, worked back from the reported voidage and height at minimum bubbling.
The densities of the two catalysts are approximate.

{table(header, rows, ("", "d", ".0f", "+.0f", ".0f", "+.0f"))}
"""


def flooding_section():
    header = (
        "Packing", "Water, kg/(m² s)", "Reference, m/s", "Stichlmair / reference",
        "Robbins / reference",
    )  # fmt: skip
    example = [(*row, row[2] / row[1]) for row in stichlmair_example()]
    example_header = ("Water, kg/(m² s)", "Published constants, m/s", "Estimated, m/s", "Ratio")
    return f"""\
## Flood points from estimated constants

These compare models, not measurements: the air velocity at flooding with constants estimated from
Ergun's law, against that with published constants.

The packing of Stichlmair's worked example, as the `fluids` documentation gives it, has 260 m²/m³,
ε 0.68 and the constants (32, 7, 1). Its area and voidage are those of 25 mm ceramic Berl saddles.

{table(example_header, example, ("g", ".2f", ".2f", ".2f"))}

For the catalogue, the reference is Robbins's model with the dry packing factors of Perry's handbook
(7th edition, Table 14-7b, as DWSIM's packing catalogue gives them). Perry's rings have a higher
voidage than Leva's: 0.64 against 0.53, and 0.74 against 0.68.

{table(header, flood_points(), ("", "g", ".2f", ".2f", ".2f"))}
"""


def page(folder):
    introduction = """\
# Validation

Published figures beside computed ones. Nothing is tuned to them. `python docs/validate.py FOLDER`
writes this page, where the folder holds the two tables of measurements by Ergun and by Geldart,
which are not part of this repository. The symbols are those of [Friction laws](friction-laws.md).
"""
    sections = (
        introduction,
        leva_section(),
        ribeiro_section(),
        biswal_section(),
        gerrard_section(),
        spheres_section(),
        ergun_section(folder),
        geldart_section(folder),
        flooding_section(),
    )
    return "\n".join(sections)


def main():
    parser = argparse.ArgumentParser(description="Write docs/validation.md.")
    parser.add_argument("folder", nargs="?", type=Path, default=Path("../shared/data"))
    folder = parser.parse_args().folder
    for name in (ERGUN_FILE, GELDART_FILE):
        if not (folder / name).is_file():
            parser.error(f"{folder} does not hold {name}. Give the folder that does.")
    PAGE.write_text(page(folder), encoding="utf-8")


if __name__ == "__main__":
    main()
