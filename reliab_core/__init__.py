"""Reliab: one linked study, from a failure rate to lives at risk."""
