#!/usr/bin/env bash
# Installs Debian's Chromium for the browser test. Without it that test skips, so this never fails.
set -u

command -v chromium >/dev/null && exit 0

apt_get=(timeout 900 env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
[ "$(id -u)" -eq 0 ] || apt_get=(sudo --non-interactive "${apt_get[@]}")

"${apt_get[@]}" update
if ! "${apt_get[@]}" install -y --no-install-recommends chromium fonts-dejavu-core >/dev/null; then
    echo "Chromium could not be installed, so the browser test will be skipped." >&2
fi
exit 0
