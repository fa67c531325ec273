"""The example's vector layers, as GeoJSON with a feature on each line."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import numpy as np

from .truth import BORDER, ED50, ED50_TM30, ED50_TM33, regrid
from .village import Block

Feature = dict[str, Any]


def write_parcels(west: Path, east: Path, blocks: list[Block]) -> None:
    """Each digitised block goes into the zone that its middle lies in."""
    features: dict[int, list[Feature]] = {ED50_TM30: [], ED50_TM33: []}
    for block in (block for block in blocks if block.is_digitised):
        corners = np.vstack(block.parcels)
        zone = ED50_TM30 if regrid(corners, ED50_TM30, ED50)[:, 0].mean() < BORDER else ED50_TM33
        rings = regrid(corners, ED50_TM30, zone).round(3).reshape(-1, 4, 2).tolist()
        features[zone] += [
            _feature("Polygon", [[*ring, ring[0]]], ada=block.number, parsel=number)
            for number, ring in enumerate(rings, 1)
        ]
    _write(west, ED50_TM30, features[ED50_TM30])
    _write(east, ED50_TM33, features[ED50_TM33])


def write_border(path: Path) -> None:
    ends = np.array([[BORDER, 39.5962], [BORDER, 39.6060]])
    line = regrid(ends, ED50, ED50_TM30).round(3).tolist()
    _write(path, ED50_TM30, [_feature("LineString", line, name="TM30  ◂ 31°30′ ▸  TM33")])


def _feature(kind: str, coordinates: list[Any], **properties: object) -> Feature:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _write(path: Path, code: int, features: list[Feature]) -> None:
    crs = json.dumps({"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}})
    rows = ",\n".join(json.dumps(one, ensure_ascii=False) for one in features)
    text = f'{{"type": "FeatureCollection",\n"crs": {crs},\n"features": [\n{rows}\n]}}\n'
    path.write_text(text, encoding="utf-8")
