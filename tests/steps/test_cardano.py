import pickle
import random
import re
from itertools import product

import flint
import gmpy2
import pytest

import cubicmod as cm
from cubicmod._steps import cardano as module
from cubicmod._steps.radicals import split_square

PRIMES = [13001, 2**61 - 1, 2**64 - 2**32 + 1, 2**127 - 1, 2**255 - 19, 2**216 * 3**137 - 1]
NUMERIC = re.compile(r"[-+·^√()\d ]+")
COMMANDS = {"begin", "end", "text", "textbf", "quad", "equiv", "pmod", "cdot", "sqrt", "mathrm"}


def value_at(cubic, x):
    return ((cubic[0] * x + cubic[1]) * x + cubic[2]) * x + cubic[3]


def every_kind():
    """Cubics that between them reach every branch, with primes of both forms 3k + 1 and 3k + 2."""
    for prime in (11, 13):
        for p, q in product(range(6), range(prime)):
            yield [2, 6, 6 + 2 * p, 2 + 2 * p + 2 * q], prime  # 2(t³ + pt + q) with t = x + 1


@pytest.mark.parametrize("prime", [2, 3, 5, 7])
def test_every_cubic_against_brute_force(prime):
    for cubic in product(range(prime), repeat=4):
        assert cm.cardano(*cubic, prime).roots == [x for x in range(prime) if value_at(cubic, x) % prime == 0]


def test_extension_roots_against_brute_force():
    for cubic, prime in [*every_kind(), ([0, 1, 0, 1], 7), ([1, 0, 1, 0], 3)]:
        found = cm.cardano(*cubic, prime).extension_roots
        field = found[0].field if found else cm.GF(prime, 2)
        assert found == [x for x in field if int(x) >= prime and not value_at(cubic, x)]


@pytest.mark.parametrize("prime", PRIMES, ids=lambda prime: f"{prime.bit_length()} bits")
def test_random_cubics(prime, monkeypatch):
    monkeypatch.delattr(module, "solve_cubic")  # the radicals must do it alone
    rng = random.Random(prime)
    for _ in range(12):
        cubic = [rng.randrange(1, prime), *(rng.randrange(-prime, 2 * prime) for _ in range(3))]
        steps = cm.cardano(*cubic, prime)
        expected = sorted(int(x) for x, _ in flint.fmpz_mod_poly_ctx(prime)(cubic[::-1]).roots())
        assert steps.roots == cm.solve_cubic(*cubic, prime) == expected
        assert [value_at(cubic, x) for x in steps.extension_roots] == [0, 0] * (len(expected) == 1)
        assert all(cm.GF(prime)(u) ** 3 == steps.u_cubed if type(u) is int else u**3 == steps.u_cubed for u in steps.u)


def test_the_steps_of_examples_2_and_4():
    steps = cm.cardano(2, -30, 162, -350, 1237)
    assert (steps.monic, steps.p, steps.q, steps.radicand) == ((1, 1222, 81, 1062), 6, 1217, 108)
    assert (steps.u_cubed, steps.u, steps.roots, steps.extension_roots) == (819, [342, 966, 1166], [7, 405, 840], [])
    steps = cm.cardano(1, 56342, -123456, -234515, 345769)
    assert (steps.radicand, str(steps.u_cubed), steps.roots) == (90753, "273600 + 13√537", [77133])
    assert {u.pair for u in steps.u} == {(105585, 89228), (329697, 192923), (256256, 63618)}
    assert [x.pair for x in steps.extension_roots] == [(106147, 129305), (106147, 216464)]


def evaluate(text, prime):
    """A purely numeric expression, as a pair (a, b) for a + b√d."""
    (d,) = set(re.findall(r"√(\d+)", text)) or [None]
    field = cm.GF(prime, 2, nonresidue=d and int(d))
    code = re.sub(r"√\d+", "R", re.sub(r"(?<=\d)√", "·√", text))
    code = re.sub(r"(?<![\d^])(?<!\^-)\d+", r"F(\g<0>)", code).replace("^", "**").replace("·", "*")
    return eval(code, {"F": field, "R": field((0, 1))}).pair


def test_every_line_of_arithmetic_is_true():
    checked = 0
    for cubic, prime in [*every_kind(), ([1, -187, 6412, -2395], 13001), ([1, 5894, 98234, -48594], 2785649)]:
        for line in str(cm.cardano(*cubic, prime)).splitlines():
            members = [member for member in line.split(" ≡ ") if NUMERIC.fullmatch(member)]
            if len(members) > 1 and not re.search(r"u\^3 ≡ \d+ \+ √", line):
                assert len({evaluate(member.strip(), prime) for member in members}) == 1, line
                checked += 1
    assert checked > 1000


def test_the_latex_is_well_formed():
    for cubic, prime in [*every_kind(), ([1, 0, 1, 1], 2), ([1, 0, 1, 1], 3), ([5, 1, 1, 1], 5)]:
        latex = cm.cardano(*cubic, prime).latex()
        assert latex.isascii()
        assert "$" not in latex
        assert set(re.findall(r"\\([a-zA-Z]+)", latex)) <= COMMANDS
        assert all(line.count("{") == line.count("}") for line in latex.splitlines())
        assert not re.search(r"\\text(bf)?\{[^}]*[\^_\\]", latex)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((1, -15697, 13412, 23995, 764587), "There is no cube root in GF(764587)."),
        ((1, 5894, 98234, -48594, 2785649), "There is no cube root in GF(2785649^2)."),
        ((1, 1544, 2266, 8, 2683), "is a triple root"),
        ((1, 119, 597, 1132, 1237), "t^3 ≡ -q ≡ 989"),
        ((1, 236, 1463, 3758, 4567), "t ≡ 1415, 3152"),
        ((1, 0, -3, 2, 11), "two of the roots will coincide"),
        ((1, 0, 1, 1, 2), "2 ≡ 0 has no inverse"),
        ((1, 0, 1, 1, 3), "3 ≡ 0 has no inverse"),
        ((7, 1, 0, 1, 7), "not a cubic"),
        ((0, 0, 0, 0, 13001), "Every residue is a root"),
    ],
)
def test_the_working_gives_the_reason(arguments, words):
    assert words in " ".join(str(cm.cardano(*arguments)).split())


def test_roots_have_the_type_that_goes_with_the_modulus():
    for modulus in (89, gmpy2.mpz(89), cm.GF(89)):
        (root,), (expected,) = cm.cardano(1, -72, 54, 14, modulus).roots, cm.solve_cubic(1, -72, 54, 14, modulus)
        assert (root, type(root)) == (expected, type(expected))


def test_a_solution_pickles():
    steps = cm.cardano(1, -187, 6412, -2395, 13001)
    assert str(pickle.loads(pickle.dumps(steps))) == str(steps)


def test_numbers_too_long_for_str():
    assert "1" + "0" * 5000 in str(cm.cardano(1, 10**5000, 2, 3, 13001))


def test_square_factors_leave_the_radicand():
    for n in [*range(1, 500), 10007**2 * 12, 2**9 * 10007 * 10009]:
        outside, inside = split_square(n)
        assert outside**2 * inside == n
        assert flint.fmpz(inside).moebius_mu() != 0


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((1, 0, 0, 1, 561), cm.NotPrimeError, "p must be a prime, not 561"),
        ((1, 0, 0.5, 1, 7), TypeError, "c must be an integer"),
        ((1, 0, 0, 1, cm.GF(7, 2)), cm.InputError, "a prime or a prime field"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        cm.cardano(*arguments)
