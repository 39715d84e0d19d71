"""Kinetics."""
