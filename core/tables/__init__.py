"""Tables as people keep them in text files and sheets, read without guessing.

Bytes become lines in ``text``, by the encoding that ``encodings`` detects. Lines become cells in
``cells``, in the ``dialect`` that fits. ``titles`` and ``numbers`` say what cells mean. Start with
``titled``, which puts them together.
"""
