"""The bed as a unit of other simulators."""
