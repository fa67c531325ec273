"""Field books: tables with a row for each pointing of a total station.

``titles`` tells what each column holds, ``cells`` reads its values, and ``checks`` tests them, in
either of the ``faces``. ``book`` does all of that to rows from any source.
"""
