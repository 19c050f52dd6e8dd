"""Footprints summed over the wind, the route and the people."""
