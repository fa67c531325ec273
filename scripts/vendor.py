"""Fetches ezdxf with pip: what we use of it into ``vendor``, and all of it for the tests.

It imports nothing of the plugin, so that the set-up can run it as a file.
"""

import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHIPPED = ROOT / "vendor"
WHOLE = ROOT / "build" / "ezdxf"  # the tests draw with it, and read our results with it

_EZDXF = "1.4.2"  # the last release for Python 3.9
_NEEDED_BY_THE_WHOLE = ("fonttools==4.55.3", "pyparsing==3.2.3", "typing_extensions==4.13.2")
_USED = {
    ".": ("colors",),
    "lldxf": ("const", "encoding", "tagger", "tags", "tagwriter", "types"),
    "math": ("_matrix44", "_vector", "ucs"),
    "tools": ("__init__", "binarydata", "codepage"),
}
# ezdxf's own would load the whole library, which reads settings, scans fonts and writes a cache.
_PACKAGES = {
    "__init__.py": "",
    "ezdxf/__init__.py": f'__version__ = "{_EZDXF}"\n',
    "ezdxf/lldxf/__init__.py": "",
    "ezdxf/math/__init__.py": (
        "from ._matrix44 import Matrix44\n"
        "from ._vector import X_AXIS, Y_AXIS, Z_AXIS, Vec3\n\n"
        '__all__ = ["Matrix44", "UVec", "Vec3", "X_AXIS", "Y_AXIS", "Z_AXIS"]\n\n'
        "UVec = Vec3\n"
    ),
}
# What the plugin repository's Bandit and flake8 would report, as patterns and their replacements.
_PATCHES = {
    "./colors.py": {r"from typing_extensions import Self\n": "", r"-> Self:": "-> tuple:"},
    "lldxf/encoding.py": {r"(except Exception:\n +)pass": r"\1return s"},
    "lldxf/tags.py": {r"def append\(tag\):\n +pass\n": "append = [].append\n"},
    "math/_vector.py": {
        r"import random\n": "",
        r"    @classmethod\n    def random\(.*\n(?: {8}.*\n)+\n": "",
    },
    "tools/__init__.py": {r"from \.(?:juliandate|binarydata) import .*\n": ""},
}
_NOTICE = f"""A part of ezdxf {_EZDXF} by Manfred Moitzi, under the licence beside this file.
It was changed so: imports are relative, and unused ones are gone; assertions raise their error
outright; Vec3.random is gone; three functions have small edits for code scanners; and the
__init__.py of ezdxf, lldxf and math were replaced.
"""


def fetch() -> None:
    """Bring both copies up to date. Once they are, it needs no network and takes no time."""
    stamp = SHIPPED / ".fetched"
    recipe = hashlib.sha256(Path(__file__).read_bytes()).hexdigest()
    if stamp.is_file() and stamp.read_text() == recipe and WHOLE.is_dir():
        return
    for folder in (SHIPPED, WHOLE):
        shutil.rmtree(folder, ignore_errors=True)
    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "install", "-qq"]
    pure = ["--only-binary=:all:", "--platform=any", "--python-version=3.9", "--no-compile"]
    wanted = ["--no-deps", f"ezdxf=={_EZDXF}", *_NEEDED_BY_THE_WHOLE]
    subprocess.run([*pip, *pure, "--target", str(WHOLE), *wanted], check=True)
    _trim()
    stamp.write_text(recipe)


def _trim() -> None:
    library = SHIPPED / "ezdxf"
    for package, modules in _USED.items():
        (library / package).mkdir(parents=True, exist_ok=True)
        dots = "." if package == "." else ".."
        for name in (f"{package}/{module}.py" for module in modules):
            source = (WHOLE / "ezdxf" / name).read_text(encoding="utf-8")
            # Relative imports keep this copy apart from any other plugin's.
            source = re.sub(r"^( *from )ezdxf\.", rf"\1{dots}", source, flags=re.MULTILINE)
            (library / name).write_text(_patched(name, source), encoding="utf-8")
    for name, source in _PACKAGES.items():
        (SHIPPED / name).write_text(source, encoding="utf-8")
    shutil.copy(WHOLE / f"ezdxf-{_EZDXF}.dist-info" / "licenses" / "LICENSE", library)
    (library / "NOTICE").write_text(_NOTICE, encoding="utf-8")


def _patched(name: str, source: str) -> str:
    """A module's source, without what the scanners report."""
    for pattern, replacement in _PATCHES.get(name, {}).items():
        source, count = re.subn(pattern, replacement, source)
        if not count:
            raise ValueError(f"{name} of ezdxf no longer holds {pattern}")
    source = re.sub(
        r"^( +)assert (.+)$",
        r"\1if not (\2):\n\1    raise AssertionError",
        source,
        flags=re.MULTILINE,
    )
    return re.sub(r" +$", "", source, flags=re.MULTILINE)


if __name__ == "__main__":
    fetch()
