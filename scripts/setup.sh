#!/usr/bin/env bash
# Installs what is missing: QGIS from Debian, the test tools into .venv, and ezdxf into vendor.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
for package in qgis qgis-providers python3-qgis python3-numpy python3-gdal python3-pyproj \
    gdal-bin proj-bin python3-venv xvfb xauth openbox xdotool xclip fonts-dejavu-core git "$@"; do
  [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
    missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
  echo "Installing from Debian: ${missing[*]}"
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

# QGIS runs on Debian's own Python, whichever python3 comes first on the PATH.
if ! cmp -s requirements-dev.txt .venv/installed.txt; then
  /usr/bin/python3 -m venv --system-site-packages .venv
  .venv/bin/python -m pip install --quiet --disable-pip-version-check -r requirements-dev.txt
  cp requirements-dev.txt .venv/installed.txt
fi

.venv/bin/python -I scripts/vendor.py
