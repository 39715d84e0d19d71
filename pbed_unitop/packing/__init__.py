"""Particles, and the voidage of a bed of them."""
