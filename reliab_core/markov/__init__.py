"""Continuous-time Markov chains: the published frames, and any repairable system."""

from reliab_core.markov.chain import Chain, Transition
from reliab_core.markov.published import PUBLISHED

__all__ = ["PUBLISHED", "Chain", "Transition"]
