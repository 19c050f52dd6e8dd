"""Societal risk: F-N curves, accident records, and the criteria."""
