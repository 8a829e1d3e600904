#!/usr/bin/env bash
# Checks that the last commit can be shipped, in two builds that must not find the system's GMP headers:
#   the oldest Python builds a wheel from the sdist against the oldest gmpy2, and auditwheel repairs it;
#   the newest Python installs from git+file://, and so builds against the latest gmpy2.
# Each then does the main job outside the checkout, with both versions of gmpy2.
# OLDEST and NEWEST name the interpreters, if they are neither in pyenv nor on the PATH.
. "$(dirname "$0")/common.sh"

find_python() {
    local prefix
    if prefix=$(pyenv prefix "$1" 2> /dev/null); then echo "$prefix/bin/python"; else command -v "python$1"; fi
}
OLDEST=${OLDEST:-$(find_python 3.10)}
NEWEST=${NEWEST:-$(find_python 3.13)}
OLD_GMPY2='gmpy2==2.2.*'
WORK=$SCRATCH/ship
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1

mkdir -p "$WORK" && cd "$WORK"
rm -rf source dist wheelhouse hidden && mkdir hidden
# These are searched after gmpy2's headers and before the system's.
for header in gmp.h mpfr.h mpc.h; do echo "#error the build needs the system's $header" > "hidden/$header"; done
export CC="${CCACHE:+$CCACHE }gcc -isystem $WORK/hidden"

# main_job VENV
main_job() {
    local gmpy2 roots
    for gmpy2 in "$OLD_GMPY2" gmpy2; do
        "$1/bin/pip" install --upgrade --only-binary :all: "$gmpy2"
        roots=$("$1/bin/cubicmod" solve "x^3 - 187x^2 + 6412x - 2395" --mod 13001)
        [[ $roots == "3166 4508 5514" ]] || { echo "the command printed: $roots" >&2 && exit 1; }
        "$1/bin/python" -I source/tools/installed.py
    done
}

say "sdist"
git clone --quiet "$ROOT" source
"$OLDEST" -m venv builder
builder/bin/pip install --upgrade --only-binary :all: build setuptools Cython auditwheel patchelf "$OLD_GMPY2"
builder/bin/python -m build --sdist --no-isolation --outdir dist source > sdist.log 2>&1 || { cat sdist.log && exit 1; }
missing=$(comm -23 <(git -C source ls-files | grep -v '^\.' | sort) <(tar -tf dist/*.tar.gz | cut -d/ -f2- | sort))
[[ -z $missing ]] || { echo "the sdist lacks:" "$missing" >&2 && exit 1; }

say "wheel from the sdist, with $("$OLDEST" -V) and $OLD_GMPY2"
builder/bin/pip wheel --no-build-isolation --no-deps --no-cache-dir --wheel-dir dist dist/*.tar.gz
PATH=$WORK/builder/bin:$PATH auditwheel repair --wheel-dir wheelhouse dist/*.whl 2> audit.log || { cat audit.log && exit 1; }
ls -lh dist/*.tar.gz wheelhouse/*.whl
if builder/bin/python -m zipfile --list wheelhouse/*.whl | grep '\.libs/.*\.so'; then
    echo "the wheel carries libraries of its own" >&2 && exit 1
fi
"$OLDEST" -m venv --clear oldest
oldest/bin/pip install wheelhouse/*.whl
main_job oldest

say "pip install git+file://, with $("$NEWEST" -V) and the latest gmpy2"
"$NEWEST" -m venv --clear newest
newest/bin/pip install "git+file://$WORK/source"
main_job newest
say "passed"
