from pathlib import Path

from tekdilim.scripts.package import build
from tekdilim.scripts.profile import Profile

HERE = Path(__file__).parent


def test_the_zip_installs_works_in_turkish_unloads_and_reloads(tmp_path):
    profile = Profile(tmp_path, locale="tr_TR", install=False)
    done = profile.drive_desktop(
        HERE / "in_real_desktop.py", ZIP=str(build(tmp_path)), TESTS=str(HERE.parent)
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "all done" in done.stdout
