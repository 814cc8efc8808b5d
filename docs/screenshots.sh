#!/usr/bin/env bash
# Makes the manual's pictures from the real window. Needs Xvfb, xdotool and ImageMagick.
# The tutorials' pictures come from following their steps.
# Arguments name the scenes to make; without any, all are. REFINET may name a program that is built.
set -euo pipefail
cd "$(dirname "$0")/.."
[ -n "${REFINET:-}" ] || cargo build --quiet
mkdir -p docs/images
scratch=$(mktemp -d)
Xvfb -displayfd 3 -noreset -nolisten tcp -screen 0 1366x768x24 3>"$scratch/display" &
server=$!
editor=
trap 'kill "$server" $editor; rm -r "$scratch"' EXIT
until [ -s "$scratch/display" ]; do sleep 0.2; done
DISPLAY=":$(cat "$scratch/display")"
export DISPLAY
unset WAYLAND_DISPLAY

# start APPEARANCE [FILE]
start() {
  REFINET_HOME=$(mktemp -d -p "$scratch")
  export REFINET_HOME
  echo "(appearance: $1)" >"$REFINET_HOME/settings.ron"
  "${REFINET:-target/debug/refinet}" "${@:2}" &
  editor=$!
  xdotool search --sync --onlyvisible --class refinet windowmove 0 0 windowfocus sleep 4
}
shoot() {
  xdotool mousemove 1000 757 sleep 3
  import -window root -strip -dither None -colors 255 "PNG8:docs/images/$1.png"
}
press() { for key in "$@"; do xdotool key "$key" sleep 0.8; done; }
enter() { xdotool type --delay 30 "$1"; press Return; }
click() { xdotool mousemove "$1" "$2" sleep 0.4 click --repeat "${3:-1}" --delay 90 1 sleep 1; }
drag() {
  xdotool mousemove "$1" "$2" sleep 0.4 mousedown 1 sleep 0.3 \
    mousemove $((($1 + $3) / 2)) $((($2 + $4) / 2)) sleep 0.3 mousemove "$3" "$4" sleep 0.3 mouseup 1 sleep 0.8
}
find_node() { press ctrl+f; enter "$1"; }
run() { press ctrl+k; enter "$1"; }
rename() { find_node "$1"; press F2; enter "$2"; press Escape; }

gallery() { start Light; shoot gallery; }
drawing() { start Dark examples/producer-consumer.ron; find_node free; shoot drawing; }
editor() { start Light examples/two-reviewers.ron; run "show dead"; shoot editor; }
bubbles() { start Light examples/secretariat.ron; press ctrl+3; shoot bubbles; }
rules() { start Light examples/stepwise-refinement.ron; press ctrl+4; find_node ordered; shoot rules; }
levels() { start Light examples/stepwise-refinement.ron; find_node accept; run sub-steps; shoot levels; }
sheet() { start Light examples/course/4-properties.ron; click 1280 363; shoot sheet; }
presenting() {
  start Light examples/mutual-exclusion.ron
  press F5 v Next Next Next Next Next Next Next
  shoot presenting
}
first_net() {
  start Light
  press ctrl+n
  click 443 296 2; enter "on the shelf"
  drag 443 277 623 196; enter borrow
  drag 639 196 803 296; enter lent
  drag 803 315 623 396; enter return
  drag 607 396 443 296
  click 443 296; press plus plus
  shoot first-net-drawn
  press ctrl+2; click 623 153; run "marking graph"
  shoot first-net-played
}
deadlock() {
  start Light examples/tutorial/expenses.pnml
  click 1260 253; shoot deadlock-found
  press Left Left; click 1128 253; sleep 4; shoot deadlock-mends
}
three_levels() {
  start Light examples/sequence.ron
  press ctrl+4; click 465 365; click 692 503
  rename one draft; rename "the other" "find address"
  shoot levels-second
  run "refine further"; find_node draft; click 623 281
  press Escape ctrl+2 Down Return Down Return Down Return; sleep 5
  shoot levels-third
}

[ $# -gt 0 ] || set -- gallery drawing editor bubbles rules levels sheet presenting first_net deadlock three_levels
for scene in "$@"; do
  "$scene"
  kill "$editor"
  wait "$editor" || true
  editor=
done
