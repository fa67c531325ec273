"""Total stations' own files, recognised by their content.

Each format has a reader of its own, which tells a ``recording.Recording`` what happened in the
field. ``book`` turns that into a field book's rows, and ``points`` into a point list. Start with
``files``.
"""
