"""Building frames in earthquakes: a Markov chain from the storeys' own data, its fragility and its annual risk."""

from reliab_core.frames.frame import Frame, Hazard, Storey, strengthened

__all__ = ["Frame", "Hazard", "Storey", "strengthened"]
