#!/usr/bin/env bash
# Packs a built program for one system into the current folder: pack.sh PROGRAM NAME
# NAME starts with linux, macos or windows.
set -euo pipefail
program=$1 name=refinet-$2
root=$(cd "$(dirname "$0")/.." && pwd)

mkdir "$name"
cp -R "$root"/{README.md,LICENSE-MIT,LICENSE-APACHE,docs,examples} "$name"
case $2 in
  linux*)
    install -D "$program" "$name/bin/refinet"
    generate() { "$program" generate "$1" | install -D -m 644 /dev/stdin "$name/share/$2"; }
    generate desktop applications/refinet.desktop
    generate mime mime/packages/refinet.xml
    generate icon icons/hicolor/scalable/apps/refinet.svg
    generate man man/man1/refinet.1
    generate bash bash-completion/completions/refinet
    tar czf "$name.tar.gz" "$name"
    ;;
  macos*)
    contents=$name/Refinet.app/Contents
    mkdir -p "$contents/MacOS" "$contents/Resources" refinet.iconset
    cp "$program" "$contents/MacOS/refinet"
    version=$("$program" --version)
    sed "s/@VERSION@/${version##* }/" "$root/assets/Info.plist" > "$contents/Info.plist"
    for side in 32 128 256 512; do
      rsvg-convert --width $side "$root/assets/refinet.svg" > "refinet.iconset/icon_${side}x$side.png"
    done
    iconutil --convert icns --output "$contents/Resources/refinet.icns" refinet.iconset
    codesign --force --sign - "$name/Refinet.app"
    ditto -c -k --keepParent "$name" "$name.zip"
    ;;
  windows*)
    cp "$program" "$name/refinet.exe"
    7z a "$name.zip" "$name"
    ;;
  *)
    echo "no such system: $2" >&2
    exit 2
    ;;
esac
