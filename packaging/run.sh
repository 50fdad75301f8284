#!/usr/bin/env bash
# Installs what is missing, builds Ringdown and opens FILE, or a bell, in the workbench.
# With no display it analyses the sound on the command line instead.
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_packages build
configure
sound=${1:-/usr/share/sonic-pi/samples/perc_bell.flac}

if [[ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]]; then
    build ringdown ringdown-cli ringdown-library
    exec "$root/build/bin/ringdown" "$sound"
fi

build ringdown-cli
name=$(basename -- "$sound")
output="$root/build/example/${name%.*}"
mkdir -p "$root/build/example"
bank=$sound
if [[ "$sound" != *.ringdown ]]; then
    bank="$output.ringdown"
    "$root/build/bin/ringdown-cli" analyze -o "$bank" -- "$sound"
fi
"$root/build/bin/ringdown-cli" render -o "$output.wav" -- "$bank"
printf '\nThere is no display, so the workbench stays closed.\nBank:        %s\nResynthesis: %s\n' "$bank" "$output.wav"
