"""Random inputs that are the same in every run."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from random import Random
from typing import TypeVar

import gmpy2

T = TypeVar("T")

# Of six random cubics over a large field, on average two have no root, three have one and one has three.
CUBIC_MIX = {0: 2, 1: 3, 3: 1}
_MIXED = 1200  # in a longer prefix, chance is close enough to the mix


def seeded(*key: object) -> Random:
    """A generator that depends on `key` alone."""
    return Random(repr(key))


def random_prime(bits: int, residue: int | None = None, modulus: int = 3) -> int:
    """A prime of exactly `bits` bits and of no special form, congruent to `residue` if that is given."""
    random = seeded("prime", bits, residue, modulus)
    while True:
        p = int(gmpy2.next_prime(random.getrandbits(bits - 1) | 1 << bits - 1))
        if p.bit_length() == bits and residue in (None, p % modulus):
            return p


def mixed(
    draw: Callable[[], T], outcome: Callable[[T], int], count: int, mix: Mapping[int, int] = CUBIC_MIX
) -> list[T]:
    """`count` inputs from `draw()`, dealt so that even a short prefix has each `outcome` in the proportions of `mix`.

    A slow peer solves few inputs, and its time depends on the number of roots, so that number is not left to chance.
    `mix={3: 1}` gives only cubics with three roots.
    """
    random = seeded("mixed")
    hand = [wanted for wanted, share in mix.items() for _ in range(share)]
    waiting: dict[int, list[T]] = defaultdict(list)
    inputs: list[T] = []
    while len(inputs) < (min(count, _MIXED) if mix == CUBIC_MIX else count):
        random.shuffle(hand)
        for wanted in hand:
            while not waiting[wanted]:
                drawn = draw()
                waiting[outcome(drawn)].append(drawn)
            inputs.append(waiting[wanted].pop())
    return inputs[:count] + [draw() for _ in range(count - len(inputs))]
