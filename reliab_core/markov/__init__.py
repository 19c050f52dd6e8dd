"""Continuous-time Markov chains: the published frames, and any repairable system."""

from reliab_core.markov.acyclic import absorbed_by
from reliab_core.markov.analysis import ChainResult, analyse_chain, states_table
from reliab_core.markov.chain import Chain, TimeUnit, Transition
from reliab_core.markov.files import chain_table, read_chain
from reliab_core.markov.history import History, history_table
from reliab_core.markov.published import PUBLISHED
from reliab_core.markov.transient import dense_history, sparse_history

__all__ = [
    "PUBLISHED",
    "Chain",
    "ChainResult",
    "History",
    "TimeUnit",
    "Transition",
    "absorbed_by",
    "analyse_chain",
    "chain_table",
    "dense_history",
    "history_table",
    "read_chain",
    "sparse_history",
    "states_table",
]
