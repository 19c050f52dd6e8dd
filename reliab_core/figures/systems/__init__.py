"""Figures of failure data, systems and event trees."""
