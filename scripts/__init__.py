"""Tools for developers. None is shipped. `run.py NAME` calls `main` in `NAME.py`."""
