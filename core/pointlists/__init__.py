"""Surveyors' point lists: Netcad NCN, CSV and text.

Bytes become lines in ``text``, lines become cells in ``table``, ``detection`` and ``columns`` work
out the ``layout``, and ``reader`` gives points. ``writer`` goes the other way.
"""
