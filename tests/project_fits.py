"""A site's fits for a project to keep, and points whose true places PROJ gives."""

from sites import HELMERT, among, by_proj, site

from tekdilim.core import ED50, Zone, fit_datum
from tekdilim.gis.project_entry import FITS_ENTRY

_OLD, _NEW = Zone(3, 10).system(ED50), Zone(3, 10).system()
_NAMES, _SOURCE, _TARGET = site(noise=0)
_TO_LOCAL = "+proj=affine +xoff=-410000 +yoff=-4530000"

FIT = fit_datum(_NAMES, _SOURCE, _TARGET, _OLD, _NEW).fit
LOCAL_FIT = fit_datum(_NAMES, by_proj(_TO_LOCAL, _SOURCE), _TARGET, None, _NEW).fit
ON_ED50 = among(_SOURCE, 4).round(3)  # in TM30, as the next are
ON_TUREF = by_proj(HELMERT, ON_ED50)
IN_LOCAL_GRID = by_proj(_TO_LOCAL, ON_ED50)


def damage_fits(project):
    project.writeEntry(*FITS_ENTRY, ["Bozuk\n{"])
