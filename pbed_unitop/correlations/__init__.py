"""Friction laws, with their sources and ranges."""
