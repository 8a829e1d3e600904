"""Sections 3 and 4 of the report by Popescu, Mota and Da Cruz, and the worked solutions in general."""

import json
import pickle
import re
from random import Random

import pytest

import cubicmod as cm
from cubicmod._cli.main import main
from cubicmod._steps.congruence import explain


def matrix(text, name):
    """The rows of the first matrix with this name."""
    block = re.search(rf"^ *{name} = ((?: *\[[\d ]+\]\n)+)", text, re.MULTILINE)[1]
    return [list(map(int, row.split())) for row in re.findall(r"\[(.*)\]", block)]


def lifts(text):
    return [int(a) for a in re.findall(r"a_\d+ ≡ (?:.* ≡ )?(\d+) \(mod", text)]


def test_example_3_1_is_not_square_free():
    working = cm.berlekamp("x^2 + 2x + 1", 3)
    assert (working.factors, working.roots) == ([((1, 1), 2)], [2])
    assert "gcd(f, f') = x + 1" in str(working)


def test_example_3_2_is_irreducible():
    working = cm.berlekamp("x^8 + 3x^5 + 2x + 1", 5)
    assert (working.factors, working.roots) == ([((1, 0, 0, 3, 0, 0, 0, 2, 1), 1)], [])
    rows = ["00000000", "04000100", "00330002", "20243234", "42134121", "34010013", "23220302", "13431112"]
    assert matrix(str(working), "M - I") == [list(map(int, row)) for row in rows]
    assert "rank 7" in str(working)


def test_example_3_3_splits():
    working = cm.berlekamp("x^3 + x^2 + x + 1", 5)
    assert working.factors == [((1, 1), 1), ((1, 2), 1), ((1, 3), 1)]
    assert matrix(str(working), "M") == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
    assert re.findall(r"gcd\(f, b_2 - \d\) = (.*)", str(working)) == ["1", "1", "x + 3", "x + 2", "x + 1"]


def test_example_3_4_needs_a_second_vector():
    working = cm.berlekamp("x^5 + x^3 + x^2 + 1", 5)
    assert working.factors == [((1, 1), 1), ((1, 2), 1), ((1, 3), 1), ((1, 4, 1), 1)]
    assert re.findall(r"so b_\d = (.*)", str(working)) == ["1", "x^2 + 4x", "x^3", "x^4 + x"]
    assert "gcd(x^2 + 4x + 3, b_3 - 4) = x + 1" in str(working)


def test_example_3_5_has_a_leading_coefficient():
    working = cm.berlekamp("2x^4 + 5x^3 + 3x + 1", 7)
    assert (working.unit, working.factors) == (2, [((1, 1, 6), 1), ((1, 5, 3), 1)])
    assert matrix(str(working), "M") == [[1, 0, 0, 0], [2, 2, 5, 1], [5, 2, 0, 3], [4, 1, 4, 4]]
    assert "v_2 = (0, 3, 5, 1)" in str(working)


def test_example_4_1_has_27_roots():
    assert cm.hensel("x^2 + 2x + 1", 3, 7).roots == cm.roots("x^2 + 2x + 1", 3**7) == list(range(80, 3**7, 81))


@pytest.mark.parametrize(("text", "p", "k"), [("x^8 + 3x^5 + 2x + 1", 5, 5), ("2x^4 + 5x^3 + 3x + 1", 7, 3)])
def test_examples_4_2_and_4_3_have_no_roots(text, p, k):
    assert cm.hensel(text, p, k).roots == cm.roots(text, p**k) == []
    assert "nothing to lift" in str(cm.hensel(text, p, k))


def test_example_4_4():
    working = cm.hensel("x^12 + 2x^8 + x^7 + 3x^2 + 1", 11, 3)
    assert working.roots == [103]
    assert "a_2 ≡ 4 - 88·3 ≡ 103 (mod 11^2)" in str(working)


def test_example_4_5():
    working = cm.hensel("x^3 + x^2 + x + 1", 5, 6)
    assert working.roots == [1068, 14557, 15624]
    assert lifts(str(working)) == [7, 57, 182, 2057, 14557, 18, 68, 443, 1068, 1068, 24, 124, 624, 3124, 15624]


def test_long_lifts_double_their_precision():
    working = cm.hensel("3x - 1", 2, 20_000)  # more digits than str(int) allows
    assert re.findall(r"a_(\d+) ≡", str(working))[-3:] == ["5000", "10000", "20000"]
    assert working.roots == [pow(3, -1, 2**20_000)]


def test_hensel_shows_what_it_cannot_list():
    working = cm.hensel("x^3", 3, 300)
    assert (working.count, working.classes) == (3**200, [(0, 3**100)])
    assert f"x ≡ 0 (mod {3**100})" in str(working)
    with pytest.raises(cm.TooManyRootsError):
        _ = working.roots


def test_a_large_prime_tries_only_the_gcds_that_split():
    p = 2**127 - 1
    text = str(cm.berlekamp("(x^2 + 1)(x - 5)(x^2 + 4)", p))
    assert sorted(re.findall(r"gcd\(f, b_2 - \d+\) = (.*)", text)) == [f"x + {p - 5}", "x^2 + 1", "x^2 + 4"]


def test_workings_pickle():
    for working in (cm.berlekamp("x^4 + 1", 17), cm.hensel("x^3 - 3x + 2", 5, 4)):
        assert str(pickle.loads(pickle.dumps(working))) == str(working)


def test_every_kind_of_working_renders_and_ends_with_the_roots():
    random = Random(6)
    for n in [*range(1, 37), 360, 625, 1024]:
        for degree in range(6):
            coefficients = [random.choice([1, 2, 0, random.randrange(-n, n)]) for _ in range(degree + 1)]
            working, roots = explain(coefficients, n), cm.roots(coefficients, n)
            text, latex = str(working), working.latex()
            assert "$" not in text + latex
            assert latex.count("{") == latex.count("}")
            if stated := re.search(r"x ∈ \{(.*)\}\.?\Z", text):
                assert list(map(int, stated[1].split(", "))) == roots


@pytest.mark.parametrize(
    ("arguments", "error"),
    [((6, 2), cm.NotPrimeError), ((5, 0), cm.InputError), ((5, 2.0), TypeError), ((5, 10**18), cm.LimitError)],
)
def test_bad_arguments_to_hensel(arguments, error):
    with pytest.raises(error):
        cm.hensel("x^2 + 1", *arguments)


def test_the_factor_command(capsys):
    assert main(["factor", "2", "5", "0", "3", "1", "--mod", "7"]) == 0
    assert capsys.readouterr().out == "2(x^2 + x + 6)(x^2 + 5x + 3)\n"
    assert main(["factor", "3x^2 + 6x + 3 (mod 5)", "--json", "--steps"]) == 0
    assert json.loads(capsys.readouterr().out) == {
        "unit": "3",
        "factors": [{"coefficients": ["1", "1"], "multiplicity": 2}],
        "modulus": "5",
        "steps": str(cm.berlekamp([3, 6, 3], 5)),
    }
    assert main(["factor", "x^2 + 1", "--mod", "15"]) == 2
    assert "must be a prime, not 15" in capsys.readouterr().err


@pytest.mark.parametrize("p", [2, 3])
def test_the_working_says_why_cardano_fails_modulo_two_and_three(p):
    assert "Cardano's method does not apply" in str(explain([1, 0, 1, 1], p))
