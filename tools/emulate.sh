#!/usr/bin/env bash
# Runs the tests on the IFMA and GFNI kernels, with those instructions done in software. Needs a CPU with AVX-512.
# --sanitize adds what sanitize.sh adds. Other arguments go to Python in place of "-m pytest".
. "$(dirname "$0")/common.sh"

options=emulate
if [[ ${1:-} == --sanitize ]]; then
    options=emulate,sanitize
    shift
fi
enter_copy "${options/,/-}"
CUBICMOD_BUILD=$options build_here
if [[ $options == *sanitize ]]; then use_sanitizers; fi
"$PYTHON" -c '
from cubicmod._core.backend import feature_names
assert {"ifma", "gfni"} <= set(feature_names()), f"the emulated kernels are not in use, only {feature_names()}"'
run_checks "$PYTHON" "$@"
