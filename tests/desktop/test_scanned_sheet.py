def test_a_fit_leaves_as_a_grid_and_a_scanned_sheet_follows_it(journey):
    journey("scanned_sheet.py", locale="tr", managed=True)
