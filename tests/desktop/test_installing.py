def test_the_zip_installs_works_in_turkish_unloads_and_reloads(journey):
    journey("installing.py", locale="tr_TR", install=False)


def test_a_downloaded_repository_works_without_dxf_and_a_second_copy_stands_back(journey):
    journey("downloading.py", install=False)
