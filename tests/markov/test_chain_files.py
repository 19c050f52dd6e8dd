import pytest

from reliab_core.errors import InputError
from reliab_core.locations import DATA
from reliab_core.markov import PUBLISHED, chain_table, read_chain
from reliab_core.tables import AmbiguityError, Source, to_csv, to_xlsx


def read(text, **settings):
    return read_chain(Source("chain.csv", text.encode()), **settings)


@pytest.mark.parametrize(
    ("chain", "name"), list(zip(PUBLISHED, ["frame_1_industrial", "frame_2_regular"], strict=True))
)
def test_the_published_chains_read_back(chain, name):
    table = chain_table(chain)
    for data in (to_csv(table), to_xlsx({"chain": table}), (DATA / "published" / f"{name}.csv").read_bytes()):
        assert read_chain(Source("chain", data), like=chain).value == chain


def test_another_chain_does_not_inherit_failed_states_in_silence():
    loaded = read_chain(Source("other", to_csv(chain_table(PUBLISHED[1]))), like=PUBLISHED[0])
    assert loaded.value.sketch is None
    assert "“H2”, “H3” and “H4” are still marked as failed" in loaded.notes[0]


def test_the_rates_set_the_unit_of_time():
    chain = read("Из состояния;В состояние;Интенсивность, 1/год\n007;NA;0,5\n").value
    assert (chain.states, chain.time_unit, chain.transitions[0].rate) == (("007", "NA"), "years", 0.5)
    assert chain.failed == ("NA",)
    assert read("from,to,rate (per year)\na,b,876\n", unit="hours").value.transitions[0].rate == pytest.approx(0.1)
    assert read("from,to,rate (FIT)\na,b,5\n").value.transitions[0].rate == pytest.approx(5e-9)
    mixed = read("from,to,rate\na,b,1 /h\nb,a,48 /day\n").value
    assert [move.rate for move in mixed.transitions] == pytest.approx([1, 2])
    with pytest.raises(AmbiguityError):
        read("from,to,rate per furlong\na,b,1\n")


def test_every_wrong_row_is_named():
    with pytest.raises(InputError, match=r"(?s)row 2: .*at least 0.*row 3: “b” leads to itself.*row 4: “to” is empty"):
        read("from,to,rate\na,b,-1\nb,b,1\nb,,1\n")


def test_too_many_states_are_refused():
    with pytest.raises(InputError, match="limit is 500"):
        read("from,to,rate\n" + "".join(f"s{i},s{i + 1},1\n" for i in range(500)))
