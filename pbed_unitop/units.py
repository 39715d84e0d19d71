"""Reads units as engineers write them, and asks pint for their size."""

import re
import threading
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

ATMOSPHERE = 101325.0
GAS_CONSTANT = 8.31446261815324
GRAVITY = 9.80665


class UnitError(Exception):
    """A unit cannot be read. The caller adds the argument's name."""


class Conversion(NamedTuple):
    """SI value = scale * value + offset."""

    scale: float
    offset: float = 0.0


_ALIASES = {
    "lbmol": "pound_mole", "lbmole": "pound_mole", "kgmol": "kmol", "kgmole": "kmol",
    "gmol": "mol", "lbm": "lb", "bbl": "oil_barrel", "cc": "cm**3", "ltr": "L",
    "gpm": "gallon/min", "gph": "gallon/h", "lpm": "L/min", "lph": "L/h", "bpd": "oil_barrel/day",
    "cfm": "ft**3/min", "acfm": "ft**3/min", "cfh": "ft**3/h", "acfh": "ft**3/h",
    "tph": "tonne/h", "tpd": "tonne/day", "psf": "lbf/ft**2", "psid": "psi",
    "mmwc": "millimeter_H2O", "mmwg": "millimeter_H2O", "cmwc": "centimeter_H2O",
    "mwc": "meter_H2O", "inwc": "inch*water*g_0", "inwg": "inch*water*g_0",
    "ftwc": "foot_H2O", "mmbtu": "megaBtu", "pas": "Pa*s", "mpas": "mPa*s", "%": "percent",
    "°": "degree", '"': "inch",
}  # fmt: skip
_AMBIGUOUS = {
    "ton": "write 't' for 1000 kg or 'short_ton'",
    "tons": "write 't' for 1000 kg or 'short_ton'",
    "mt": "write 't' for 1000 kg",
    "mbtu": "write 'kBtu' or 'MMBtu'",
    "mlb": "write 'klb'",
}
# Tried when a unit makes no sense as written. 'mpa' is absent: milli or mega cannot be told.
_ANY_CASE = {
    name.lower(): name
    for name in re.findall(
        r"\S+",
        "m cm mm um ft in inch kg g lb t s sec min h hr day bar mbar psi atm Pa kPa hPa torr "
        "mmHg inHg L mL mol kmol W kW J kJ Btu cP K deg rad",
    )
}
_AS_FORCE = {"kg": "kgf", "g": "gf", "lb": "lbf"}
_KELVINS = Conversion(1.0)
_CELSIUS = Conversion(1.0, 273.15)
_FAHRENHEIT = Conversion(5 / 9, 459.67 * 5 / 9)
_RANKINE = Conversion(5 / 9)
_TEMPERATURES = {
    "k": _KELVINS, "kelvin": _KELVINS, "c": _CELSIUS, "celsius": _CELSIUS,
    "f": _FAHRENHEIT, "fahrenheit": _FAHRENHEIT, "r": _RANKINE, "rankine": _RANKINE,
}  # fmt: skip
_PLAIN_NUMBERS = {"", "-", "%", "percent", "ppm"}
_ANGLES = {"deg", "degree", "degrees", "°", "rad", "radian", "radians"}

_FACTOR = re.compile(
    r"""[\s*·.()\[\]-]*(?:(?P<per>/)|1(?=\s*/)|(?P<name>[^\W\d]+|°[^\W\d]*|%|")"""
    r"(?:(?:\^|\*\*)\(?(?P<power>-?\d{1,2}(?:\.\d+)?)\)?|(?P<digit>-?\d)(?!\d))?)[\s)\]]*"
)
_GAUGE = re.compile(
    r"(?P<unit>.*?(?:bar|psi|pa|atm|torr|hg|wc|cm\^?2|in\^?2))[\s_-]*"
    r"[(\[]?(?P<mark>g|gauge|gage|a|abs|absolute)[)\]]?",
    re.IGNORECASE,
)
_PINT_LOCK = threading.Lock()


def tidy(unit: str) -> str:
    """One spelling for superscripts, degree signs, micro signs and water columns."""
    unit = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°"))
    unit = unit.replace("\N{MINUS SIGN}", "-").replace("\N{GREEK SMALL LETTER MU}", "u")
    unit = re.sub(r"(?i)\b(mm|cm|m|in|ft)[\s.]*(?:h2o|w\.?[cg]\b\.?)", r"\1wc", unit)
    unit = re.sub(r"(?i)\b(mm|in)\s+hg", r"\1Hg", unit)
    unit = re.sub(r"(?i)\b(lb|kg|g)[- ]mole?\b", r"\1mol", unit)
    return re.sub(r"(?i)(?:°|\bdeg(?:rees?)?)[\s_]*([cfrk])\b", r"°\1", unit).strip()


@lru_cache(maxsize=1024)
def conversion(unit: str, si_unit: str, absolute: bool = False) -> Conversion:
    """How to turn `unit` into `si_unit`.

    With `absolute`, a gauge pressure gains an atmosphere and a temperature gains its scale's
    zero. Without it both are differences.
    """
    if unit == si_unit:
        return Conversion(1.0)
    unit, offset = tidy(unit), 0.0
    if si_unit == "K":
        found = _TEMPERATURES.get(unit.lower().lstrip("°"))
        if found is None:
            raise UnitError(f"{unit!r} is not one of K, °C, °F and °R")
        return found if absolute else Conversion(found.scale)
    # pint counts angles as plain numbers, which would let "30 deg" pass as a voidage.
    if si_unit in ("", "rad") and unit.lower() not in (_ANGLES if si_unit else _PLAIN_NUMBERS):
        raise UnitError(f"{unit!r} is the wrong kind of unit")
    if si_unit == "Pa" and (gauge := _GAUGE.fullmatch(unit)):
        unit = gauge["unit"]
        offset = ATMOSPHERE if absolute and gauge["mark"][0] in "gG" else 0.0
    return Conversion(_scale("" if unit == "-" else unit, si_unit), offset)


def _scale(unit: str, si_unit: str) -> float:
    wanted = _measure(_factors(si_unit))
    factors = _factors(unit)
    recased = [(_ANY_CASE.get(name.lower(), name), power) for name, power in factors]
    readings = [factors, recased]
    if si_unit.startswith("Pa") and "s" not in si_unit:  # kg/cm2 and lb/ft2 are pressures
        readings.append([(_AS_FORCE.get(name, name), power) for name, power in recased])
    problem = None
    for reading in readings:
        try:
            size, dimensions = _measure(reading)
        except UnitError as error:
            problem = problem or error
            continue
        if dimensions == wanted[1]:
            return size / wanted[0]
    raise problem or UnitError(f"{unit!r} is the wrong kind of unit")


def _factors(unit: str) -> list[tuple[str, float]]:
    """Names with their powers. All that follows a slash divides, as in 'W/m2 K'."""
    factors, sign, at = [], 1.0, 0
    if len(unit) > 80 or re.search(r"\([^)]*/.*\)", unit.partition("/")[2]):
        raise UnitError(f"the unit {unit[:80]!r} is too involved: write it as a*b/(c*d)")
    while at < len(unit):
        match = _FACTOR.match(unit, at)
        if match is None:
            raise UnitError(f"the unit {unit!r} cannot be read")
        if match["per"]:
            sign = -1.0
        elif match["name"]:
            factors.append((match["name"], sign * float(match["power"] or match["digit"] or 1)))
        at = match.end()
    return factors


def _measure(factors: list[tuple[str, float]]) -> tuple[float, dict[str, float]]:
    size = 1.0
    dimensions: dict[str, float] = {}
    for name, power in factors:
        factor, its_dimensions = _look_up(name)
        size *= factor**power
        for dimension, exponent in its_dimensions.items():
            dimensions[dimension] = dimensions.get(dimension, 0.0) + exponent * power
    return size, {name: round(power, 3) for name, power in dimensions.items() if abs(power) > 1e-3}


@lru_cache(maxsize=1024)
def _look_up(name: str) -> tuple[float, dict[str, float]]:
    import pint

    lower = name.lower()
    if lower in _AMBIGUOUS:
        raise UnitError(f"{name!r} has several meanings: {_AMBIGUOUS[lower]}")
    if name in ("C", "F", "R") or (name[0] == "°" and lower[1:] in _TEMPERATURES):
        return _TEMPERATURES[lower.lstrip("°")].scale, {"[temperature]": 1.0}
    with _PINT_LOCK:
        registry = _registry()
        try:
            one = registry.Quantity(1.0, registry.parse_units(_ALIASES.get(lower, name)))
            return float(one.to_base_units().magnitude), dict(one.dimensionality)
        except (pint.PintError, ValueError, TypeError):
            raise UnitError(f"{name!r} is not a known unit") from None


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("pound_mole = 453.59237 * mole")
    return registry
