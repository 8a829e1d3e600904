"""Random values of the kinds that find faults: long runs of ones, edges of words, and smooth p ± 1."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from random import Random
from typing import Any, AnyStr

import gmpy2

# Where a kernel or a representation may change.
EDGES = (8, 16, 24, 26, 28, 30, 31, 32, 48, 49, 50, 51, 52, 60, 61, 62, 63, 64, 104, 128, 156, 192, 208, 256, 260)
LARGE_EDGES = (312, 320, 384, 416, 448, 512, 520, 576, 640, 768, 1024, 1040)


def agree(found: Any, expected: Any, *context: Any) -> None:
    assert found == expected, f"for {context!r:.2500}\nfound    {found!r:.1000}\nexpected {expected!r:.1000}"


def runs(random: Random, bits: int) -> int:
    """A number below 2^bits that is made of long runs of ones and zeros, to provoke carries."""
    value = 0
    for _ in range(random.randint(1, 4)):
        value ^= (1 << random.randint(0, bits)) - 1
    return value


def residue(random: Random, order: int) -> int:
    kind = random.randrange(8)
    if kind == 0:
        return random.choice((0, 0, 1, 2, 3, -1, -2, order // 2)) % order
    return runs(random, order.bit_length()) % order if kind == 1 else random.randrange(order)


def prime(random: Random, most_bits: int = 1100) -> int:
    edges = [edge for edge in (LARGE_EDGES if random.random() < 0.08 else EDGES) if edge <= most_bits] or [most_bits]
    bits = random.choice(edges) if random.random() < 0.7 else random.randint(3, max(edges))
    kind = random.randrange(7)
    if kind == 0:
        return int(gmpy2.next_prime(random.randrange(random.choice((3, 20, 300)))))
    if kind in (1, 2):  # just below or above a power of two
        candidates = count(2**bits - 1, -2) if kind == 1 else count(2**bits + 1, 2)
    elif kind == 3:
        base = random.choice((2, 3, 6))
        step = base ** random.randint(1, max(1, int(bits / gmpy2.log2(base))))
        candidates = count((2 ** (bits - 1) // step + 1) * step + random.choice((-1, 1)), step)
    else:
        candidates = count((runs(random, bits) if kind == 4 else random.getrandbits(bits)) | 1 << bits - 1)
    return next(filter(gmpy2.is_prime, candidates))


def damage(random: Random, data: AnyStr, splinters: Sequence[AnyStr]) -> AnyStr:
    """`data` after a few cuts, repeats, and insertions of `splinters`."""
    for _ in range(random.choice((1, 1, 2, 3, 8))):
        start = random.randint(0, len(data))
        stop = min(len(data), start + random.choice((0, 0, 1, 1, 2, 5, 30)))
        piece = random.choice((data[:0], data[start:stop] * 2, random.choice(splinters), random.choice(splinters)))
        data = data[:start] + piece * (random.choice((40, 3000)) if random.random() < 0.03 else 1) + data[stop:]
    return data[: random.randint(0, len(data))] if random.random() < 0.05 else data
