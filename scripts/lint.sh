#!/usr/bin/env bash
# Style on all code, types on the source, and the plugin repository's scanners on the built zip.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$PWD/.venv/bin/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$python" -m ruff check .
"$python" -m ruff format --check .

# Any finding of Bandit blocks an upload. flake8 looks for real faults, and for the Qt 6 rules.
"$python" -m zipfile --extract "$("$python" scripts/run.py package)" "$scratch/zip"
"$python" -m bandit --quiet --recursive "$scratch/zip"
"$python" -m flake8 --select=E9,F,QGS1,QGS4 --extend-ignore=QGS105,QGS402 "$scratch/zip"

# mypy takes a package's name from its folder, and the checkout may be called anything.
mkdir "$scratch/links"
ln -s "$PWD" "$scratch/links/tekdilim"
MYPYPATH=$scratch/links "$python" -m mypy -p tekdilim
