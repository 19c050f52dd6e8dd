"""The panels of the Seismic frames page."""
