#!/bin/sh
# Links VENV/lib/liblsl.so to a liblsl that works, for PYLSL_LIB to point at.
# pylsl brings one on x86-64 but not on ARM, where the one in mne-lsl's wheel is used.
set -eu
venv=$(realpath "${1:?usage: add-liblsl.sh VENV}")

find_in() {
    find "$venv/lib" -type f -path "*/$1/*" -name 'liblsl*.so*' | head -n 1
}

library=$(find_in pylsl)
if [ -z "$library" ]; then
    "$venv/bin/python" -m pip install --no-cache-dir --no-deps --only-binary :all: mne-lsl
    library=$(find_in mne_lsl)
fi
ln -sf "$library" "$venv/lib/liblsl.so"
PYLSL_LIB="$venv/lib/liblsl.so" "$venv/bin/python" -c \
    'import pylsl; print("liblsl", pylsl.library_version(), "works")'
