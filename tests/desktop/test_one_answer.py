def test_a_dialog_a_batch_and_a_model_agree_and_every_crs_outlives_a_minute(journey):
    journey("one_answer.py", install=False, managed=True)
