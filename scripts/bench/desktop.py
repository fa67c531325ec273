"""Loading and responsiveness, timed in the real desktop."""

import json
import tempfile
from pathlib import Path

from ..profile import Profile
from ..run import ROOT
from .timing import report


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        profile = Profile(Path(folder))
        for _ in range(2):  # the first start also compiles the plugin
            done = profile.drive_desktop(ROOT / "scripts" / "in_desktop" / "timings.py")
    if done.returncode:
        raise RuntimeError(done.stderr)
    for row in json.loads(done.stdout.splitlines()[-1]):
        report(*row)
