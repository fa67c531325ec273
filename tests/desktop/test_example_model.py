def test_the_example_model_runs_from_the_toolbox_and_opens_in_the_designer(journey):
    journey("example_model.py", locale="tr", managed=True)
