"""A scratch QGIS profile with the plugin installed, so that the user's own is never touched."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import scratch
from .package import build


class Profile:
    """The profile ``default`` under a folder, with or without the plugin's zip unpacked in it.

    With no ``locale``, QGIS follows the system's.
    """

    def __init__(self, folder: Path, locale: str | None = "en", install: bool = True) -> None:
        self.folder = folder
        profile = folder / "profiles" / "default"
        self.plugin = profile / "python" / "plugins" / "tekdilim"
        shutil.rmtree(self.plugin, ignore_errors=True)
        self.plugin.parent.mkdir(parents=True, exist_ok=True)
        if install:
            with zipfile.ZipFile(build(folder)) as archive:
                archive.extractall(self.plugin.parent)
        plugins = "processing=true\ntekdilim=true" if install else "processing=true"
        override = f"overrideFlag=true\nuserLocale={locale}\nglobalLocale={locale}"
        settings = (
            f"[PythonPlugins]\n{plugins}\n"
            f"[locale]\n{override if locale else ''}\n"
            "[qgis]\ncheckVersion=false\n"
            "[fonts]\ndownloadMissingFonts=false\n"
            "[app]\nprojections\\promptWhenMultipleTransformsExist=false\n"
            "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
        )
        (profile / "QGIS").mkdir(exist_ok=True)
        for name in ("QGIS3.ini", "QGIS4.ini"):
            (profile / "QGIS" / name).write_text(settings, encoding="utf-8")

    def environment(self, headless: bool) -> dict[str, str]:
        """The variables that keep a QGIS process inside this profile, on the system's Python."""
        path = os.pathsep.join(["/usr/bin", os.environ["PATH"]])
        variables = {**os.environ, **scratch.variables(self.folder), "PATH": path}
        if not headless:  # the desktop crashes off screen
            del variables["QT_QPA_PLATFORM"]
        return variables

    def process_command(self, algorithm: str, **parameters: object) -> list[str]:
        """The ``qgis_process`` command for an algorithm."""
        # Debian 12's wrapper script passes a flag that the program rejects.
        program = shutil.which("qgis_process.bin") or "qgis_process"
        arguments = [f"{name}={value}" for name, value in parameters.items()]
        return [program, "--json", "run", algorithm, "--", *arguments]

    def process(self, algorithm: str, **parameters: object) -> dict[str, Any]:
        """Run an algorithm through ``qgis_process``, and return its results and log."""
        done = subprocess.run(
            self.process_command(algorithm, **parameters),
            env=self.environment(headless=True),
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode:
            raise RuntimeError(f"{algorithm} failed:\n{done.stdout}\n{done.stderr}")
        return json.loads(done.stdout)

    def desktop_command(self, *arguments: str) -> list[str]:
        """The command that opens the desktop in this profile."""
        return [
            "qgis",
            "--nologo",
            "--noversioncheck",
            "--profiles-path",
            str(self.folder),
            *arguments,
        ]

    def drive_desktop(
        self,
        script: Path,
        size: str = "1366x768",
        managed: bool = False,
        arguments: Sequence[str] = (),
        **variables: str,
    ) -> subprocess.CompletedProcess[str]:
        """Run a script's ``main(iface)`` in the real desktop under Xvfb.

        A ``managed`` screen has a window manager, which real input needs for its focus.
        """
        launcher = Path(__file__).parent / "in_desktop" / "launch.py"
        # Two runs that looked for a free display from the same number could both take it.
        screen = [
            "xvfb-run",
            "--auto-servernum",
            f"--server-num={100 + os.getpid() % 10_000}",
            f"--server-args=-screen 0 {size}x24 -dpi 96",
        ]
        if managed:
            screen += ["sh", "-c", 'openbox & exec "$@"', "-"]
            variables["WINDOW_MANAGER"] = "openbox"
        return subprocess.run(
            [*screen, "timeout", "360", *self.desktop_command(*arguments, "--code", str(launcher))],
            env={**self.environment(headless=False), "DESKTOP_SCRIPT": str(script), **variables},
            capture_output=True,
            text=True,
            check=False,
        )
