#!/usr/bin/env bash
# Installs the wheel alone, and runs the commands of the README and the guides from outside the checkout.
set -euo pipefail
checkout="$(cd "$(dirname "$0")/.." && pwd)"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"${PYTHON:-python3}" -m venv environment
export PATH="$scratch/environment/bin:$PATH" PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1
pip wheel --no-deps "$checkout"
pip install ./tapcert-*.whl
cp -r "$checkout/examples" .
mkdir certificates
cp -r "$checkout/certificates/regressions" certificates

tapcert --version
python -W error -c 'import networkx as nx; print(*nx.k_edge_augmentation(nx.path_graph(4), 3, backend="tapcert"))'
tapcert fuzz --examples 10 --seed 1 --out own

pip install pytest  # The last step of one guide needs it.
pages=("$checkout/README.md" "$checkout"/docs/guides/*.md)
commands="$(sed -n '/^```sh$/,/^```$/p' "${pages[@]}" | grep -v -e '^```' -e '^pip ')"
while IFS= read -r command; do
    echo "\$ $command"
    expected=0 actual=0
    [[ $command =~ \#\ exits\ ([0-9]+) ]] && expected="${BASH_REMATCH[1]}"
    bash -c "$command" </dev/null || actual=$?
    if [ "$actual" -ne "$expected" ]; then
        echo "That exited $actual, and the manual says $expected." >&2
        exit 1
    fi
done <<<"$commands"
