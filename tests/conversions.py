"""Runs of ``convertdrawing`` for the tests, and checks of their results."""

import numpy as np
import pytest
from cad import TO_TUTM, by_proj, ezdxf, traced
from layers import Log, run
from qgis.core import QgsProcessingException

MILLIMETRE = 1e-3


class Conversion:
    def __init__(self, folder):
        self.source, self.target, self.log = folder / "in.dxf", folder / "out.dxf", Log()

    def run(self, **parameters):
        given = {"INPUT": self.source, "SOURCE_CRS": "EPSG:5254", "OUTPUT": self.target}
        self.results = run("convertdrawing", self.log, **{**given, **parameters})

    def __call__(self, document, form="asc", **parameters):
        """The drawing as it was saved, and as it came out."""
        document.saveas(self.source, fmt=form)
        self.run(**parameters)
        return ezdxf.readfile(self.source), ezdxf.readfile(self.target)

    def refuses(self, words, **parameters):
        with pytest.raises(QgsProcessingException, match=words):
            self.run(**parameters)
        assert not [path for path in self.target.parent.iterdir() if path.stem != "in"]


def assert_follows_proj(before, after, tolerance=MILLIMETRE, transformer=TO_TUTM):
    assert len(before) == len(after) > 0
    for old, moved in zip(before, after):
        found = np.array([place.xyz for place in traced([moved])])
        gap = np.abs(found - by_proj(traced([old]), transformer)).max()
        assert gap < tolerance, old.dxftype()


def tags_of(path):
    lines = path.read_bytes().rstrip(b"\x1a").splitlines()
    return list(zip(map(int, lines[::2]), lines[1::2]))
