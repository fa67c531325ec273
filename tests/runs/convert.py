import numpy as np
from layers import DATA, layer, points, write_dem


def reproject(_folder):
    return {"INPUT": layer("Point", 5254, ("Point (42e4 454e4)", "Şile"), fields="name:string")}


def reprojectraster(folder):
    return {"INPUT": write_dem(folder / "heights.tif", np.full((40, 50), 900), 32, 40, 0.001)}


def mergezones(_folder):
    return {"LAYERS": [points(5254, (42e4, 454e4)), points(5255, (5e5, 44e5))]}


def mergethreezones(_folder):
    line = "LineString (500000 4400000, 500000 4410000)"
    return {f"ZONE_{n}": layer("LineString", 5253 + n, line) for n in (1, 2, 3)}


def importpoints(_folder):
    return {"INPUT": str(DATA / "netcad.NCN"), "SOURCE_CRS": "EPSG:5254"}


def convertcoordinates(_folder):
    return {"INPUT": points(5254, (42e4, 454e4, 85)), "GEOID_HEIGHT": 37}


exportpoints = reproject
