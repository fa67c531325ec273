from bulk_path import needs_bulk


@needs_bulk
def test_a_large_file_is_moved_in_the_background_and_reopens_in_place(journey):
    journey("moving_in_bulk.py")
