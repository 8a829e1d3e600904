#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UndefinedBehaviorSanitizer, with the kernels' bounds asserted.
# Arguments go to Python in place of "-m pytest":    tools/sanitize.sh -m tools.fuzz --seconds 600
. "$(dirname "$0")/common.sh"

enter_copy sanitize
CUBICMOD_BUILD=sanitize build_here
use_sanitizers
run_checks "$PYTHON" "$@"
