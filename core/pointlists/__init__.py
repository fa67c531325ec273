"""Surveyors' point lists: Netcad NCN, CSV, text and sheets.

``tables`` cuts a file into cells, ``shapes`` gives each point a row and each coordinate a cell, and
``sample`` takes some of the rows. ``own_crs`` gathers what the list says of its CRS. Start with
``detection.detect_layout``: step by step it works out the one ``layout`` that fits the sample, or
stops. ``reader`` then holds every row to that layout. ``common`` reads a list with two coordinate
pairs, and ``writer`` writes lists.
"""
