#!/usr/bin/env bash
# Runs a command with the newest QGIS of Debian 13 and its backports, kept in .qgis-latest.
# The checkout and /tmp have the same paths in there. Delete the folder to get a newer QGIS.
set -euo pipefail
cd "$(dirname "$0")/.."
[ "$(id -u)" = 0 ] || exec sudo --preserve-env "$PWD/scripts/in_latest.sh" "$@"
root=$(realpath -m .qgis-latest)

packages=qgis,qgis-providers,python3-qgis,python3-numpy,python3-gdal,python3-pyproj,gdal-bin
packages+=,proj-bin,xvfb,xauth,fonts-dejavu-core,git,locales,openbox,xdotool,xclip

if [ "$(cat "$root/packages" 2>/dev/null)" != "$packages" ]; then
  scripts/setup.sh mmdebstrap debian-archive-keyring
  mirror() { apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1; }
  [ -n "$(mirror)" ] || apt-get update -qq
  echo "Installing the newest QGIS into $root (2 GB)"
  rm -rf --one-file-system "$root"
  unshare --mount mmdebstrap --quiet --variant=apt --include="$packages" \
    --aptopt='APT::Default-Release "trixie-backports"' \
    --dpkgopt='path-exclude=/usr/share/doc/*' --dpkgopt=force-unsafe-io \
    trixie "$root" "deb $(mirror) trixie main" "deb $(mirror) trixie-backports main"
  chroot "$root" localedef --inputfile=tr_TR --charmap=UTF-8 tr_TR.UTF-8
  echo "$packages" >"$root/packages"
fi

# The test tools are pure Python, so the pip outside can fetch them for the Python inside.
if ! cmp -s requirements-dev.txt "$root/installed"; then
  scripts/setup.sh
  tools=$root$(chroot "$root" /usr/bin/python3 -c 'import site; print(site.getsitepackages()[0])')
  .venv/bin/python -m pip install --quiet --disable-pip-version-check --upgrade --no-compile \
    --root-user-action=ignore --target "$tools" -c requirements-dev.txt \
    pytest pytest-qgis pytest-xdist hypothesis geographiclib hatchling
  cp requirements-dev.txt "$root/installed"
fi

# There is no pip inside to fetch ezdxf with.
[ -x .venv/bin/python ] || scripts/setup.sh
.venv/bin/python -I scripts/vendor.py

# The mounts belong to this process alone, and end with it.
exec unshare --mount bash -euc '
  root=$1; shift
  for folder in /proc /dev /tmp; do mount --rbind $folder "$root$folder"; done
  mkdir -p "$root$PWD" && mount --bind "$PWD" "$root$PWD"
  exec chroot "$root" env --chdir="$PWD" PATH=/usr/bin:/usr/sbin "$@"' - "$root" "$@"
