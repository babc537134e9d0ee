#!/bin/sh
# Installs the validators into .cache/operations. Debian's are too old for our files, so they come from conda-forge,
# through conda's own Python library, which needs no conda on the machine.
set -eu
here="$(cd "$(dirname "$0")" && pwd)"
tools="$here/../../.cache/operations"

if ! command -v prometheus >/dev/null || ! command -v promtool >/dev/null; then
  echo 'These tests need prometheus and promtool on the PATH. On Debian: apt-get install prometheus' >&2
  exit 1
fi
if ! Rscript -e 'library(jsonlite)' >/dev/null 2>&1; then
  echo 'These tests need R with jsonlite. On Debian: apt-get install r-cran-jsonlite' >&2
  exit 1
fi

# The Python packages of docs/recipes.md.
recipes="$here/../../.cache/recipes"
if ! cmp -s "$here/recipes.txt" "$recipes/installed.txt"; then
  python3 -m venv --clear "$recipes"
  "$recipes/bin/pip" install --quiet --disable-pip-version-check --no-compile --requirement "$here/recipes.txt"
  cp "$here/recipes.txt" "$recipes/installed.txt"
fi

cmp -s "$here/install-tools.py" "$tools/installed-by.py" && exit

rm -rf "$tools" "$tools-installer"
python3 -m venv "$tools-installer"
"$tools-installer/bin/pip" install --quiet --disable-pip-version-check py-rattler==0.28.0
"$tools-installer/bin/python" "$here/install-tools.py" "$tools"
cp "$here/install-tools.py" "$tools/installed-by.py"
