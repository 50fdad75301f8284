#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UBSan, or those of the threaded parts under ThreadSanitizer.
# Further arguments go to ctest, as in: packaging/sanitize.sh address -R io
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

if [[ ! "${1:-}" =~ ^(address|thread)$ ]]; then
    echo "Usage: $0 address|thread [CTEST_ARGUMENT...]" >&2
    exit 2
fi
build_folder=$root/build-$1
install_packages build test
configure -DRINGDOWN_TESTS=ON -DRINGDOWN_SANITIZE="$1"
build ringdown-tests
ctest --test-dir "$build_folder" --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}"
