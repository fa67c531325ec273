"""Where the bulk path exists, and its switch."""

from contextlib import contextmanager

import pytest
from osgeo import gdal
from qgis.core import QgsSettings

from tekdilim.gis.arrow.switch import KEY

IN_BULK = "The features were moved in bulk."
# Not the plugin's own flag: if that broke, the tests must fail and not vanish.
HAS_BULK = int(gdal.VersionInfo()) >= 3_090_000
needs_bulk = pytest.mark.skipif(
    not HAS_BULK, reason=f"The bulk path needs GDAL 3.9, and this is {gdal.__version__}."
)


@contextmanager
def bulk_turned_off():
    QgsSettings().setValue(KEY, False)
    try:
        yield
    finally:
        QgsSettings().remove(KEY)
