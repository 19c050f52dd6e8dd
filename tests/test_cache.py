from reliab_core.cache import Cache


def test_the_least_recently_used_result_goes_when_the_room_is_full():
    memory = Cache(1, lambda _: 400_000)
    for key in "abac":
        memory.recall(key, lambda: "first")
    assert [memory.recall(key, lambda: "again") for key in "acb"] == ["first", "first", "again"]


def test_a_result_that_is_long_unused_goes_though_there_is_room():
    memory = Cache(1, lambda _: 1)
    for key in ["idle", *["busy"] * 6000, "new"]:
        memory.recall(key, lambda: "first")
    assert [memory.recall(key, lambda: "again") for key in ("busy", "idle")] == ["first", "again"]
