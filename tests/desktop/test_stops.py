def test_stops_name_what_is_on_screen_and_keep_a_users_text(journey):
    journey("stops.py", "tr", managed=True)
