#!/usr/bin/env bash
# Makes the manual's pictures from the real window. Needs Xvfb, xdotool and ImageMagick.
# REFINET may name a program that is already built.
set -euo pipefail
cd "$(dirname "$0")/.."
[ -n "${REFINET:-}" ] || cargo build --quiet
mkdir -p docs/images
scratch=$(mktemp -d)
Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1440x900x24 3>"$scratch/display" &
server=$!
trap 'kill "$server"; rm -r "$scratch"' EXIT
until [ -s "$scratch/display" ]; do sleep 0.2; done
DISPLAY=":$(cat "$scratch/display")"
export DISPLAY REFINET_HOME="$scratch"
unset WAYLAND_DISPLAY

# picture NAME APPEARANCE FILE [XDOTOOL COMMANDS...]
picture() {
  echo "(appearance: $2)" >"$scratch/settings.ron"
  "${REFINET:-target/debug/refinet}" ${3:+"$3"} &
  local editor=$!
  xdotool search --sync --onlyvisible --class refinet windowmove 0 0 windowfocus sleep 3
  xdotool "${@:4}" mousemove 1000 887 sleep 3
  import -window root -strip "docs/images/$1.png"
  kill "$editor"
  wait "$editor" || true
}

picture gallery Light ""
picture drawing Dark examples/producer-consumer.ron key ctrl+f sleep 1 key f r e e Return
picture editor Light examples/two-reviewers.ron key ctrl+k sleep 1 key s h o w space d e a d Return
picture bubbles Light examples/secretariat.ron key ctrl+3
picture rules Light examples/stepwise-refinement.ron key ctrl+4 ctrl+f sleep 1 key o r d e r e d Return
picture levels Light examples/stepwise-refinement.ron key ctrl+f sleep 1 key a c c e p t Return sleep 1 key ctrl+k sleep 1 key s u b minus s t e p s Return
