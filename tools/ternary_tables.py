"""Recompute Tables I to V of Ahmadi and Rodríguez-Henríquez, and print them. A cell that differs shows both values."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

import gmpy2

from cubicmod import GF, InputError, ternary_moduli

PRINTED = Path(__file__).with_suffix(".txt")
PRIMES = [m for m in range(47, 542) if gmpy2.is_prime(m)]
ABBREVIATIONS = {
    "preferred trinomial": "PTr",
    "preferred tetranomial": "PT",
    "preferred pentanomial": "PP",
    "equally spaced": "EST",
}

Row = list[str]


def printed(table: str) -> list[Row]:
    rows = [line.split(" | ") for line in PRINTED.read_text(encoding="utf-8").splitlines()]
    return [row[1:] for row in rows if row[0] == table]


def describe(modulus: str) -> dict[str, object]:
    return GF(3, int(modulus.split()[0].removeprefix("x^")), modulus=modulus).describe()


def trinomials() -> Iterator[Row]:
    for m in PRIMES:
        if least := next(ternary_moduli(m, "preferred trinomial"), None):
            yield [str(m), least.split()[2].partition("^")[2] or "1"]


def costs(modulus: str) -> Row:
    facts = describe(modulus)
    circuits = [f"{facts[f'{name} adders']}({facts[f'{name} delays']})" for name in ("cubing", "cube root")]
    return [modulus, ABBREVIATIONS[str(facts["family"])], str(facts["x^(1/3)"]), str(facts["x^(2/3)"]), *circuits]


def curve_order(m: int, b: int) -> int:
    """The points of y^2 = x^3 - x + b over GF(3^m), from their count over GF(3) by the recurrence of Frobenius."""
    first = 3 - sum((y * y - x**3 + x - b) % 3 == 0 for x in range(3) for y in range(3))
    previous, trace = 2, first
    for _ in range(m - 1):
        previous, trace = trace, first * trace - 3 * previous
    return 3**m + 1 - trace


def curve(m: int, b: int, modulus: str) -> Row:
    order = curve_order(m, b)
    mu = (order - 3**m - 1) // (b * 3 ** ((m + 1) // 2))
    cofactor = next(k for k in count(1) if order % k == 0 and gmpy2.is_prime(order // k))
    return [str(m), str(b), str(mu), str(cofactor), constants(modulus)[0]]


def constants(modulus: str) -> Row:
    try:
        facts = describe(modulus)
    except InputError:
        return ["reducible", "none", "none"]
    is_friendly = facts["family"] in ABBREVIATIONS
    return [modulus if is_friendly else "in no family", str(facts["x^(1/3)"]), str(facts["x^(2/3)"])]


def computed(table: str) -> list[Row]:
    """The paper gives no rule for its choice of moduli and curves after Table I, so those are the inputs."""
    if table == "I":
        return list(trinomials())
    if table == "III":
        return [curve(int(m), int(b), modulus) for m, b, _, _, modulus in printed(table)]
    return [(costs if table == "II" else constants)(row[0]) for row in printed(table)]


def main() -> None:
    for table in ("I", "II", "III", "IV", "V"):
        print(f"Table {table}")
        for ours, theirs in zip(computed(table), printed(table), strict=True):
            print("  " + " | ".join(a if a == b else f"{a} [printed: {b}]" for a, b in zip(ours, theirs, strict=True)))


if __name__ == "__main__":
    main()
