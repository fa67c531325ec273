"""The papers' series for reducing a side, one module a projection.

They serve to check hand computation. On 100 km they are centimetres off; the exact method is not.
"""

from ..chords import Chords, Reduction
from ..errors import ParameterError
from ..i18n import tr
from . import double, gauss_kruger, lambert

_SERIES = {"tmerc": gauss_kruger.reduce, "double": double.reduce, "lcc": lambert.reduce}


def reduce_by_series(chords: Chords) -> Reduction:
    """The series of the chords' own projection."""
    if chords.system.projection not in _SERIES:
        raise ParameterError(tr("This projection has no series. Use the exact method."), "method")
    return _SERIES[chords.system.projection](chords)
