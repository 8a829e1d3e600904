"""Compile every .pyx in the package, giving each C kernel the flags of its own instruction set.

CUBICMOD_BUILD is a comma-separated list of options for testing:
  sanitize  AddressSanitizer, UndefinedBehaviorSanitizer, and the kernels' bounds asserted
  emulate   software in place of the IFMA and GFNI instructions, so that any AVX-512 CPU runs those kernels
"""

import os
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from Cython.Build import cythonize
from Cython.Build.Dependencies import default_create_extension
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

OPTIONS = set(filter(None, os.environ.get("CUBICMOD_BUILD", "").split(",")))
if OPTIONS - {"sanitize", "emulate"}:
    raise SystemExit(f"CUBICMOD_BUILD takes 'sanitize' and 'emulate', not {sorted(OPTIONS)}")

JOBS = min(os.cpu_count() or 1, 8)
KERNELS = "cubicmod/_core/kernels"
SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if "sanitize" in OPTIONS else []
FLAGS = ["-O2", "-g0", "-ffp-contract=off", "-fvisibility=hidden", "-Wno-unused-function"]
FLAGS += [*SANITIZE, "-g1", "-O1", "-DCM_CHECK"] if SANITIZE else []
FLAGS += ["-DCM_EMULATE"] if "emulate" in OPTIONS else []

# The last word of a kernel's file name is its instruction set: word_avx2.c gets TARGETS["avx2"].
AVX2 = ["-mavx2", "-mfma", "-mbmi", "-mbmi2"]
AVX512 = [*AVX2, "-mavx512f", "-mavx512dq", "-mavx512bw", "-mavx512vl"]
TARGETS = {
    "adx": ["-mbmi", "-mbmi2", "-madx"],
    "clmul": ["-mpclmul", "-msse4.1", "-mbmi", "-mbmi2"],
    "avx2": AVX2,
    "avx512": AVX512,
    "ifma": AVX512 if "emulate" in OPTIONS else [*AVX512, "-mavx512ifma"],
    "gfni": AVX512 if "emulate" in OPTIONS else [*AVX512, "-mgfni"],
}


class BuildKernels(build_ext):
    """Keeps instruction-set flags to the one file that needs them, and drops those files off x86-64."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or JOBS

    def build_extensions(self) -> None:
        compile_all = self.compiler.compile
        x86 = self.plat_name.endswith("x86_64")

        def compile_each(sources: list[str], *, extra_postargs: list[str], **options: object) -> list[str]:
            jobs = []
            for source in sources:
                target = TARGETS.get(Path(source).stem.rpartition("_")[2], [])
                if x86 or not target:
                    jobs.append(pool.submit(compile_all, [source], extra_postargs=extra_postargs + target, **options))
            return [job.result()[0] for job in jobs]

        self.compiler.compile = compile_each
        with ThreadPoolExecutor(JOBS) as pool:  # shared, so that a module with many kernels uses every core
            super().build_extensions()


def extension(source: Path) -> Extension:
    gmpy2_headers = str(Path(find_spec("gmpy2").origin).parent)
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=[KERNELS, gmpy2_headers],
        extra_compile_args=FLAGS,
        extra_link_args=SANITIZE,
    )


class WithKernels:
    """A module lists its C kernels, with wildcards if it likes, in a `# distutils: sources = ...` line."""

    def __call__(self, template: Extension, settings: dict) -> tuple[Extension, dict]:
        module, *patterns = settings["sources"]
        kernels = [str(path) for pattern in patterns for path in sorted(Path().glob(pattern))]
        settings["sources"] = [module, *kernels]
        if kernels:
            settings["depends"] = sorted({*settings.get("depends", []), *map(str, Path(KERNELS).rglob("*.h"))})
        return default_create_extension(template, settings)

    def __reduce__(self) -> tuple:
        """Cython pickles its options for workers that never call this. Under pip, they could not import it."""
        return type(None), ()


if __name__ == "__main__":
    setup(
        cmdclass={"build_ext": BuildKernels},
        ext_modules=cythonize(
            [extension(source) for source in sorted(Path("cubicmod").rglob("*.pyx"))],
            build_dir="build/cython",
            create_extension=WithKernels(),
            nthreads=JOBS,
            compiler_directives={
                "language_level": 3,
                "auto_pickle": False,
                "boundscheck": False,
                "cdivision": True,
            },
        ),
    )
