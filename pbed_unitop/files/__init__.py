"""Case files and tables of measurements, read into objects."""
