"""Reliab: one linked study, from a failure rate to lives at risk."""

__version__ = "1.1.0"
