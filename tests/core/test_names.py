from layout_studio.core.value import UnusedNames


def test_a_taken_name_gets_the_next_free_number():
    names = UnusedNames(["Pump", "Pump 3", "A07", "A9"])
    wishes = ["Fan", "Pump", "Pump", "A07", "A07", "A9", "A1", "A1"]
    taken = ["Fan", "Pump 2", "Pump 4", "A8", "A10", "A11", "A1", "A2"]
    assert [names.take(wish) for wish in wishes] == taken


def test_a_long_numbered_series_continues():
    """Counting afresh for each name would take minutes."""
    series = [f"A{number}" for number in range(1, 100_001)]
    old, new = series[:50_000], series[50_000:]
    assert list(map(UnusedNames(old).take, old)) == new
