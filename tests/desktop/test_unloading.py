def test_unloading_cancels_runs_and_closes_dialogs_in_the_language_of_the_command_line(journey):
    journey("unloading.py", locale=None, arguments=("--lang", "tr"))
