"""The two frames of A. D. Abakarov and R. G. Gasanov. The graphs are theirs; the rates are invented."""

from reliab_core.markov.chain import Chain, Transition


def _moves(**rates: float) -> tuple[Transition, ...]:
    return tuple(Transition(source=pair[:2], target=pair[3:], rate=rate) for pair, rate in rates.items())


PUBLISHED = (
    Chain(
        name="Published frame 1: industrial",
        transitions=_moves(H0_H1=0.08, H0_H2=0.01, H1_H3=0.05, H1_H4=0.02),
        failed=("H2", "H3", "H4"),
        sketch="industrial",
    ),
    Chain(
        name="Published frame 2: regular",
        transitions=_moves(H0_H1=0.08, H0_H2=0.04, H1_H3=0.05, H1_H4=0.02, H2_H3=0.06, H2_H5=0.01),
        failed=("H4", "H5"),
        sketch="regular",
    ),
)
