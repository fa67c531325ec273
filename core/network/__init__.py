"""Least-squares adjustment of traverses and networks. Start with ``adjusting``.

1. ``sets`` sorts a field book's ``readings`` into sets of directions, and averages the faces.
2. ``building`` makes the network of their ``observations``, with the height groups of ``levels``.
3. ``starting`` finds approximate coordinates, by growing ``figures`` from intersected ``loci``.
4. ``solving`` iterates on the observation ``equations``, in one of the models of ``spaces``. Each
   step is one of ``least_squares``, on the sparse normal equations of ``normals``.
5. ``verdicts`` tests the solution with ``statistics``, and ``control`` tests the known points.
6. ``fitting`` repeats 4 and 5 while it drops blunders. ``determinacy`` and ``refusals`` stop it.
7. ``results`` gives the figures, and ``wording`` the sentences. ``traverses`` finds the traverses,
   and ``longhand`` makes their classical computation.

``coordinates`` is always an array of three rows, east, north and height, with a column for each
point. A ``position`` is the complex number north + i·east, whose phase is a bearing.
"""
