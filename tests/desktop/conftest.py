from pathlib import Path

import pytest

from tekdilim.scripts.package import build
from tekdilim.scripts.profile import Profile

HERE = Path(__file__).parent


@pytest.fixture
def journey(tmp_path):
    """Runs ``main(iface)`` of a script of this folder in the real desktop, at 1366×768."""

    def run(script, locale="en", install=True, **options):
        profile = Profile(tmp_path, locale, install)
        places = {"ZIP": build(tmp_path), "PYTHONPATH": HERE.parent, "FOLDER": tmp_path}
        done = profile.drive_desktop(
            HERE / script, **options, **{k: str(v) for k, v in places.items()}
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert "all done" in done.stdout

    return run
