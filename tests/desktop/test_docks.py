import pytest


@pytest.mark.parametrize("locale", ["en", "tr"])
def test_measuring_and_calculating_on_a_small_screen(journey, locale):
    journey("docks.py", locale)


def test_both_docks_go_by_the_projects_fit_and_tell_of_the_map(journey):
    journey("docks_with_a_fit.py", "tr", managed=True)
