"""The Processing provider: one file an algorithm, and what they share in ``shared``.

QGIS imports these files at start-up, so they reach NumPy only once an algorithm runs.
"""
