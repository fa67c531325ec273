import pytest


@pytest.mark.parametrize("locale", ["en", "tr"])
def test_a_list_is_seen_placed_imported_and_repeated_from_the_history(journey, locale):
    journey("importing.py", locale, managed=True)
