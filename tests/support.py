"""Independent answers and awkward inputs that several test modules share."""

import random

import flint
import gmpy2

P224 = 2**224 - 2**96 + 1
P256 = 2**256 - 2**224 + 2**192 + 2**96 - 1
BLS12_381_SCALAR = 0x73EDA753299D7D483339D80809A1D80553BDA402FFFE5BFEFFFFFFFF00000001
GOLDILOCKS = 2**64 - 2**32 + 1


def prime_from(start, step):
    """The first prime among start, start + step, and so on."""
    while not gmpy2.is_prime(start):
        start += step
    return start


def primes_around(bits):
    """The nearest primes of each class modulo 3 on each side of 2^bits."""
    edge = 2**bits
    return [prime_from(edge - edge % 6 + r + shift, step) for r in (1, 5) for shift, step in ((-6, -6), (6, 6))]


def flint_roots(coefficients, p):
    """Sorted (root, multiplicity) pairs modulo a prime, for coefficients that are highest first."""
    ascending = [int(c) % p for c in reversed(coefficients)]
    polynomial = flint.nmod_poly(ascending, p) if p < 2**64 else flint.fmpz_mod_poly_ctx(p)(ascending)
    return sorted((int(root), times) for root, times in polynomial.roots())


def with_roots(lead, roots):
    """The coefficients of lead (x - r) (x - s) ..., over integers or field elements."""
    coefficients = [lead]
    for root in roots:
        coefficients = [a - root * b for a, b in zip([*coefficients, 0], [0, *coefficients], strict=True)]
    return coefficients


def long_runs(rng, bits):
    """An integer made of long runs of ones and zeros, which provoke carries."""
    value, bit = 0, rng.getrandbits(1)
    while bits:
        run = min(bits, rng.choice([1, 3, 29, 52, 64, 130]))
        value, bit, bits = value << run | (2**run - 1) * bit, 1 - bit, bits - run
    return value


def varied_cubics(draw, count):
    """Random cubics, and planted ones of every special kind, from a function that draws a random coefficient."""
    rows = [[draw() for _ in range(4)] for _ in range(count)]
    rows += [with_roots(draw(), [draw(), draw(), draw()]) for _ in range(count // 2 + 1)]
    a, r, s = draw(), draw(), draw()
    rows += [with_roots(a, roots) for roots in ([r, r, s], [r, r, r], [r - s, r, r + s], [0 * r, r, s])]
    rows += [[1, 0, 0, -r * r * r], [a, 0, 0, s], [a, 0, s, 0], [0, a, r, s], [0, 0, a, r], [0, 0, 0, a]]
    return [*rows, [0, *with_roots(a, [r, r])], [0, *with_roots(a, [r, s])]]


def residues_of(p):
    """A seeded function that draws non-zero residues."""
    rng = random.Random(p)
    return lambda: rng.randrange(1, p)
