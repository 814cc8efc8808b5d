#!/usr/bin/env bash
# Checks that all code, tests too, compiles for Windows and macOS. Nothing is linked or run.
set -euo pipefail
cd "$(dirname "$0")/.."
targets=(x86_64-pc-windows-msvc aarch64-apple-darwin)

# Where rustup cannot add their standard libraries, conda-forge has a compiler that comes with them.
if ! rustup target add "${targets[@]}" >/dev/null 2>&1; then
  compiler=${OTHER_COMPILER:-$PWD/target/other-systems/compiler}
  [ -x "$compiler/bin/cargo" ] ||
    micromamba create --quiet --yes --prefix "$compiler" --channel conda-forge rust=1.96 "${targets[@]/#/rust-std-}"
  export PATH=$compiler/bin:$PATH
fi
RUSTFLAGS="-D warnings" cargo check --workspace --all-targets --locked --keep-going --target-dir target/other-systems "${targets[@]/#/--target=}"
