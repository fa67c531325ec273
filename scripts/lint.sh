#!/usr/bin/env bash
# Style on all code; types, Qt 6 rules and Bandit on the source.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$PWD/.venv/bin/python
shipped=(__init__.py plugin.py core gis algorithms ui)

"$python" -m ruff check .
"$python" -m ruff format --check .
"$python" -m flake8 --select=QGS1,QGS4 --extend-ignore=QGS105,QGS402 "${shipped[@]}"
"$python" -m bandit --quiet --recursive "${shipped[@]}"

# mypy takes a package's name from its folder, and the checkout may be called anything.
links=$(mktemp -d)
trap 'rm -rf "$links"' EXIT
ln -s "$PWD" "$links/tekdilim"
MYPYPATH=$links "$python" -m mypy -p tekdilim
