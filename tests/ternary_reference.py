"""GF(3^m) by python-flint, and the fields that the ternary tests share."""

import importlib.util
import random
from functools import cache
from pathlib import Path

import flint
import gmpy2

from cubicmod import GF

POLYNOMIALS = flint.fmpz_mod_poly_ctx(3)

# Each class mod 3, each power of 2 in m, and both sides of every change in the words of a plain or working form.
DEGREES = [1, 2, 3, 4, 6, 7, 8, 12, 20, 21, 22, 31, 32, 33, 40, 41, 61, 62, 63, 64, 65, 89, 97, 125, 126, 127, 128, 129]
LARGE_DEGREES = [191, 192, 193, 253, 254, 256, 257, 384, 509, 510, 512, 513, 521, 765, 768, 1021, 1022, 1023, 1024]
FAMILIES = {
    "x^13 - x^4 + 1": "preferred trinomial",
    "x^431 - x^365 + 1": "preferred trinomial",
    "x^92 + x^29 + x^5 - 1": "preferred tetranomial",
    "x^49 + x^13 + x^4 - 1": "preferred tetranomial",
    "x^43 + x^30 + x^17 - x^13 - 1": "preferred pentanomial",
    "x^293 - x^285 + x^277 + x^8 - 1": "preferred pentanomial",
    "x^39 + x^26 + x^13 - 1": "equally spaced",
    "x^507 + x^338 + x^169 - 1": "equally spaced",
    " + ".join(f"x^{e}" for e in range(28, -1, -1)): "all-one",
    " + ".join(f"x^{e}" for e in range(126, -1, -1)): "all-one",
    "x^97 + x^12 - 1": "general",
    "x^163 + x^80 - 1": "general",
}


def family_field(modulus):
    return GF(3, int(modulus.split()[0][2:]), modulus=modulus)


def digits(encoding):
    """Lowest first."""
    return [int(digit) for digit in reversed(gmpy2.mpz(encoding).digits(3))]


def encoding(coefficients):
    return int(gmpy2.mpz("0" + "".join(str(int(c)) for c in reversed(coefficients)), 3))


def is_irreducible(modulus):
    return [power for _, power in flint.nmod_poly(digits(modulus), 3).factor()[1]] == [1]


@cache
def dense_modulus(m):
    """The least polynomial of a random element, which is as good as a random irreducible one."""
    generator = random.Random(m)
    field = GF(3, m)
    while True:
        element, power, sequence = field(generator.randrange(3**m)), field(1), []
        for _ in range(2 * m):
            sequence.append(int(power) % 3)
            power *= element
        least = POLYNOMIALS.minpoly(sequence)
        if least.degree() == m:
            return encoding(least.coeffs())


class Reference:
    """python-flint's copy of a field."""

    def __init__(self, field):
        self.context = flint.fq_default_ctx(modulus=POLYNOMIALS(digits(field.modulus)), check_modulus=False, fq_type=2)
        self.polynomials = flint.fq_default_poly_ctx(self.context)

    def __call__(self, element):
        return self.context(digits(int(element)))

    def roots(self, coefficients):
        polynomial = self.polynomials([self(c) for c in reversed(coefficients)])
        return sorted((encoding(root.to_list()), times) for root, times in polynomial.roots())


def awkward(field, count):
    """Non-zero elements: random ones, and long runs of each digit."""
    generator = random.Random(field.degree)
    top = field.order // 3
    fixed = [field.order - 1, field.order // 2, top, 2 * top, 1]
    return [field(n) for n in (*(generator.randrange(1, field.order) for _ in range(count)), *fixed)]


def tool(name):
    spec = importlib.util.spec_from_file_location(name, Path(__file__).parent.parent / "tools" / f"{name}.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
