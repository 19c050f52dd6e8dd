"""Figures of a site: its map, weather, effects and F-N curve."""
