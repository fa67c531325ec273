"""Opens the QGIS desktop with the plugin, in a scratch profile."""

import subprocess

from .profile import Profile
from .run import ROOT


def main(locale: str = "en") -> None:
    profile = Profile(ROOT / "build" / "desktop", locale)
    subprocess.run(profile.desktop_command(), env=profile.environment(headless=False), check=True)
