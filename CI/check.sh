#!/usr/bin/env bash
# Everything that must pass before a change lands.
set -euo pipefail
cd "$(dirname "$0")/.."

bash CI/install-chromium.sh
make lint
bash CI/build-checker.sh
make test
make demo
bash CI/check-wheel.sh
