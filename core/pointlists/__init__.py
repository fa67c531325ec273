"""Surveyors' point lists: Netcad NCN, CSV, text and sheets.

``tables`` cuts a file into cells, and ``sample`` takes some of its rows. Start with
``detection.detect_layout``: step by step it works out the one ``layout`` that fits the sample, or
stops. ``reader`` then holds every row to that layout. ``common`` reads a list with two coordinate
pairs, and ``writer`` writes lists.
"""
