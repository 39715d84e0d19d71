"""Finds what other installed packages add through entry points."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pbed_unitop.errors import InputError


def plugins(group: str) -> dict[str, Callable[[], Any]]:
    """A loader for each entry point of a group. Nothing is imported until its loader is called."""
    from importlib.metadata import entry_points

    return {
        entry.name.lower().replace("-", "_"): partial(_load, entry)
        for entry in entry_points(group=group)
    }


def _load(entry: Any) -> Any:
    try:
        return entry.load()
    except Exception as error:
        raise InputError(
            f"The plugin {entry.name!r} ({entry.value}) cannot be loaded: {error!r}. "
            "Repair or uninstall the package that supplies it."
        ) from error
