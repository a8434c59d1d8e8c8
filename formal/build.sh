#!/usr/bin/env bash
# Builds the proved checker as build/tapcheck. A build that fails leaves no program behind.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v lake >/dev/null; then
    version="$(sed 's/.*:v//' lean-toolchain)"
    cat >&2 <<END
The proved checker needs Lean $version, and \`lake\` is not on PATH. Either install Lean's version manager elan, or run:

    micromamba create -y -p build/lean -c conda-forge lean4=$version
    PATH="\$PWD/build/lean/bin:\$PATH" make checker
END
    exit 1
fi

rm -f ../build/tapcheck

# Audit.lean looks for the same things in what Lean has built.
banned='sorry|admit|axiom|native|implemented_by|extern|unsafe|csimp|partial def|set_option|skipKernelTC'
if grep -rnE --include='*.lean' --include='*.toml' --exclude-dir=.lake "$banned" . >&2; then
    echo "The lines above would go round Lean's kernel." >&2
    exit 1
fi

lake build --quiet
mkdir -p ../build
cp .lake/build/bin/tapcheck ../build/tapcheck
echo "Built build/tapcheck."
