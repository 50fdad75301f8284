#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. It needs no display and no sound card.
# Arguments go to ctest, as in: packaging/test.sh -R estimation
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_packages build test
configure -DRINGDOWN_TESTS=ON ${CI:+-DRINGDOWN_WERROR=ON}
build
ctest --test-dir "$root/build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
