#!/usr/bin/env bash
# Builds the proved checker, with conda-forge's Lean if no other is on PATH.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! command -v lake >/dev/null; then
    version="$(sed 's/.*:v//' formal/lean-toolchain)"
    # Outside the checkout, so that the tools that walk it do not meet gigabytes of Lean.
    lean="${XDG_CACHE_HOME:-$HOME/.cache}/tapcert/lean-$version"
    if [ ! -x "$lean/bin/lake" ] && command -v micromamba >/dev/null; then
        micromamba create --yes --quiet --prefix "$lean" --channel conda-forge "lean4=$version"
    fi
    PATH="$lean/bin:$PATH"
fi
make checker
