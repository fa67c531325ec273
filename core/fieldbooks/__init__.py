"""Field books: tables with a row for each pointing of a total station.

``titles`` tells what each column holds, ``cells`` reads its values, ``checks`` tests them, and
``faces`` brings them to face left. ``book`` does all of that to rows from any source.
"""
