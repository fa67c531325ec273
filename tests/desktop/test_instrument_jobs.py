def test_an_instruments_file_gives_the_known_points_and_the_adjustment(journey):
    journey("instrument_jobs.py", locale="tr", managed=True)
