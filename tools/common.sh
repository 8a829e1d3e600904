# Sourced by the scripts beside it. Each works in its own folder under $SCRATCH (default: build/tools), which it
# reuses, so a second run compiles only what changed. The checkout itself is never built.

set -euo pipefail
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
SCRATCH=$(realpath -m "${SCRATCH:-$ROOT/build/tools}")
PYTHON=$("${PYTHON:-python3}" -c 'import sys; print(sys.executable)')
CCACHE=$(command -v ccache || true)
unset PYTHONPATH

say() { printf '\n== %s (%d s)\n' "$*" "$SECONDS" >&2; }

# enter_copy NAME: brings $SCRATCH/NAME up to date with the checkout, uncommitted work included, and goes there.
enter_copy() {
    local copy=$SCRATCH/$1 file
    mkdir -p "$copy" && cd "$copy" && touch .copied
    git -C "$ROOT" ls-files --cached --others --exclude-standard | sort -u > .wanted
    comm -23 .copied .wanted | xargs -r -d '\n' rm -f
    while read -r file; do
        if [[ ! -e $ROOT/$file ]]; then
            rm -f "$file"
        elif ! cmp -s "$ROOT/$file" "$file"; then
            install -D "$ROOT/$file" "$file"
            if [[ $file == setup.py ]]; then rm -rf build/lib.*; fi # setuptools does not notice new flags
        fi
    done < .wanted
    mv .wanted .copied
    export PYTHONPATH=$copy CCACHE_BASEDIR=$copy CCACHE_NOHASHDIR=1
}

# build_here [COMPILER]
build_here() {
    say "building in $PWD"
    CC="${CCACHE:+$CCACHE }${1:-gcc}" "$PYTHON" setup.py -q build_ext --inplace > build.log 2>&1 || {
        tail -n 60 build.log >&2
        return 1
    }
}

# use_sanitizers: for a Python that was not itself built with them.
use_sanitizers() {
    # libstdc++ must be loaded with ASan for it to intercept the C++ exceptions of NumPy and matplotlib.
    LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so.6)"
    # Python leaves objects behind at exit by design, and a failed allocation must come back as MemoryError.
    export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0:malloc_context_size=4:allocator_may_return_null=1:abort_on_error=1
    export UBSAN_OPTIONS=print_stacktrace=1:abort_on_error=1 PYTHONMALLOC=malloc
}

# run_checks PYTHON [ARGUMENTS]: runs that Python with the arguments, or else runs the tests.
run_checks() {
    local python=$1
    shift
    # A sanitizer writes its report to the real standard error as it kills the process: pytest must not capture that.
    (($#)) || set -- -m pytest --capture=sys
    say "running $python $*"
    "$python" "$@"
}
