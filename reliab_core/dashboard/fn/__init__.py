"""The panels of the F-N page."""
