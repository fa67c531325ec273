"""What a drawing's coordinates mean, by the CRS that the user states."""

from __future__ import annotations

import numpy as np

from ....core.area_of_use import IN_TURKIYE
from ....core.errors import TekDilimError
from ....core.i18n import tr
from ....core.setting_names import setting_name
from ....gis.crs.coordinate_check import CoordinateCheck
from ....gis.crs.systems import Crs
from ....gis.crs.transformer_factory import TransformerFactory
from ....gis.dxf.transform import DrawingTransform

_METRE_IN_DEGREES = 1e-5


def georeference(
    name: str, stated: Crs | None, target: Crs, transformers: TransformerFactory, trusted: bool
) -> DrawingTransform:
    if transformers.takes_as_local(stated or Crs()):
        transformers.log.inform(tr("{layer} is taken to be in a local grid.", layer=name))
        return DrawingTransform(
            transformers.create(Crs(), target), lambda _east, _north: None, origin_is_on_map=True
        )
    if stated is None:
        raise TekDilimError(
            tr(
                "A drawing does not say its CRS. Choose it in {setting}.",
                setting=setting_name("SOURCE_CRS"),
            )
        )
    swap_remedy = tr("In the CAD program, the first coordinate must be the easting.")
    check = CoordinateCheck(stated, transformers.log, name, trusted, swap_remedy)
    return DrawingTransform(
        transformers.create(stated, target),
        check.check_alone,
        origin_is_on_map=check.grade(np.zeros(1), np.zeros(1))[0] == IN_TURKIYE,
        metre=_METRE_IN_DEGREES if stated.isGeographic() else 1.0,
    )
