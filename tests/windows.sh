#!/bin/bash
# Runs tests with the Windows build of Python, under Wine. Needs `wine` and `micromamba`.
# Arguments go to pytest, in place of the usual choice of tests.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=${WINDOWS_FOLDER:-$PWD/work/windows}
python=${PYTHON:-python3}
export WINEPREFIX=$folder/wine WINEDEBUG=-all LANG=C.UTF-8

for program in wine micromamba; do
    command -v $program >/dev/null || { echo "$0 needs $program" >&2; exit 1; }
done

if [ ! -e "$folder/installed" ]; then
    mkdir -p "$folder"
    [ -e "$folder/python/python.exe" ] ||
        micromamba create --quiet --yes --prefix "$folder/python" --channel conda-forge \
            --platform win-64 python=3.11
    # What the linguist's side and its tests import. Wine 8 cannot load python-calamine, and pip
    # does not see from here that Windows needs colorama.
    $python -m pip install --quiet --upgrade --no-warn-conflicts --only-binary=:all: \
        --platform win_amd64 --python-version 3.11 --target "$folder/python/Lib/site-packages" \
        conllu defusedxml 'numba<0.69' scipy tqdm flask waitress colorama \
        hypothesis networkx pytest udtools
    wine wineboot --init </dev/null 2>&1 | cat
    touch "$folder/installed"
fi

# NumPy needs Microsoft's own C library. Python needs pipes, not files, as its standard streams.
windows_python() {
    WINEDLLOVERRIDES=ucrtbase=n PYTHONPATH="Z:$PWD/src" XLING_CACHE=Z:$folder/cache \
        wine "$folder/python/python.exe" "$@" </dev/null 2>&1 | cat
}

if [ $# -eq 0 ]; then
    $python -m xling parse --quiet docs/story.flextext >"$folder/linux.conllu"
    windows_python -m xling parse --quiet docs/story.flextext >"$folder/windows.conllu"
    cmp "$folder/linux.conllu" "$folder/windows.conllu"
    echo "parse gives the same bytes as on Linux"
    set -- tests/test_files.py tests/editing tests/test_platforms.py
fi
windows_python -m pytest -p no:cacheprovider "$@"
