"""Which of Türkiye's provinces points fall in."""

from __future__ import annotations

from collections import Counter

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY

from ...core.arrays import Array
from ..reading.layers import open_layer
from ..reading.turkiye import provinces_uri

_SAMPLE_SIZE = 12  # points
_OFFSHORE = 0.1  # degrees; the map's coasts are that rough
# Natural Earth leaves the Turkish letters out of these.
_SPELLED = "Adıyaman Ağrı Aydın Balıkesir Bartın Bingöl Çanakkale Çankırı Çorum Diyarbakır Düzce \
Elazığ Eskişehir Gümüşhane Iğdır İstanbul İzmir Kahramanmaraş Karabük Kırıkkale Kırklareli \
Kırşehir Kütahya Muğla Muş Nevşehir Niğde Şanlıurfa Şırnak Tekirdağ Uşak"
_PLAIN = str.maketrans("çğıöşüÇĞİÖŞÜ", "cgiosuCGIOSU")
_NAMES = {name.translate(_PLAIN): name for name in _SPELLED.split()}
_NAMES |= {"K. Maras": "Kahramanmaraş", "Kinkkale": "Kırıkkale", "Zinguldak": "Zonguldak"}


class Provinces:
    def __init__(self) -> None:
        self.layer = open_layer(provinces_uri())
        self._shapes = [
            (_NAMES.get(one["name"].translate(_PLAIN), one["name"]), one.geometry())
            for one in self.layer.getFeatures()
        ]

    def of(self, lon: Array, lat: Array) -> list[str]:
        """The provinces of some of the points, the commonest first; none if most lie in none."""
        sample = np.flatnonzero(np.isfinite(lon + lat))
        sample = sample[:: sample.size // _SAMPLE_SIZE + 1]
        found = Counter(self._province_at(QgsPointXY(lon[index], lat[index])) for index in sample)
        abroad = found.pop("", 0)
        return [name for name, _ in found.most_common()] if abroad <= sample.size / 2 else []

    def _province_at(self, place: QgsPointXY) -> str:
        point = QgsGeometry.fromPointXY(place)
        near = [
            (shape.distance(point), name)
            for name, shape in self._shapes
            if shape.boundingBox().buffered(_OFFSHORE).contains(place)
        ]
        distance, name = min(near, default=(np.inf, ""))
        return name if distance < _OFFSHORE else ""
