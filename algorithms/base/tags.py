"""The words by which the toolbox and the locator find each algorithm.

Both languages are always there: a Turkish user types *dilim* in an English QGIS too.
"""

from __future__ import annotations

_PLUGIN = "tekdilim, geodesy, jeodezi, turkey, türkiye"
_SYSTEMS = (
    "tutm, lambert, lcc, gauss-krüger, utm, turef, itrf, ed50, projection, projeksiyon, "
    "izdüşüm, zone, dilim"
)
_OWN = {
    "reproject": "reproject, transform, crs, datum, dönüştür, dönüşüm, krs, katman",
    "reprojectraster": (
        "reproject, warp, raster, scan, orthophoto, dem, geotiff, datum, dönüştür, dönüşüm, "
        "taranmış pafta, ortofoto, sayısal yükseklik modeli, sym"
    ),
    "mergezones": "merge, combine, append, reproject, birleştir, dönüşüm, katman",
    "mergethreezones": "model, example, merge, reduction, örnek, birleştir, indirgeme",
    "importpoints": (
        "import, netcad, ncn, csv, excel, xlsx, text, coordinate list, içe aktar, nokta, "
        "koordinat listesi"
    ),
    "exportpoints": (
        "export, netcad, ncn, csv, excel, xlsx, dxf, coordinate list, dışa aktar, nokta, "
        "koordinat listesi, köşe"
    ),
    "convertcoordinates": (
        "geographic, geocentric, ecef, latitude, longitude, coğrafi, kartezyen, enlem, boylam, "
        "koordinat dönüşümü"
    ),
    "convertdrawing": "dxf, cad, autocad, netcad, drawing, çizim, dönüşüm",
    "sheetindex": "map sheet, index, grid, pafta, indeks, bölümleme",
    "fitdatum": (
        "helmert, similarity, affine, hausbrandt, datum, common points, local grid, ed50, turef, "
        "itrf, benzerlik, afin, ortak nokta, lokal, dönüşüm parametreleri"
    ),
    "pointfactors": (
        "scale factor, convergence, combined factor, ölçek faktörü, meridyen yakınsaması"
    ),
    "reducelines": (
        "reduction, length, distance, azimuth, arc-to-chord, indirgeme, kenar, uzunluk, semt, "
        "açıklık"
    ),
    "reduceareas": "reduction, area, parcel, indirgeme, alan, parsel, yüzölçümü",
    "reduceobservations": (
        "total station, field book, polar, reduction, takeometre, ölçü karnesi, kutupsal alım, "
        "indirgeme"
    ),
    "stakeout": "setting out, staking, total station, aplikasyon, kutupsal",
    "adjustnetwork": (
        "adjustment, least squares, traverse, network, error ellipse, dengeleme, "
        "en küçük kareler, poligon, nirengi, ağ, hata elipsi"
    ),
    "comparesystems": "compare, rank, scale error, karşılaştır, ölçek hatası",
    "distortionmap": "distortion, scale error, ppm, isolines, deformasyon, ölçek hatası, harita",
    "designsystem": (
        "design, low distortion, ldp, oblique, hotine, custom crs, tasarım, eğik, özel sistem"
    ),
}
_WITHOUT_SYSTEM = ("fitdatum",)


def search_tags(key: str) -> list[str]:
    """An algorithm's tags. A Turkish word also stands without its marks, as it is often typed."""
    groups = [_OWN[key], _PLUGIN] if key in _WITHOUT_SYSTEM else [_OWN[key], _PLUGIN, _SYSTEMS]
    tags = ", ".join(groups).split(", ")
    unmarked = [tag.translate(str.maketrans("çğıöşü", "cgiosu")) for tag in tags]
    return list(dict.fromkeys(tags + unmarked))
