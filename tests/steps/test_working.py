import pytest

from cubicmod._steps.working import Working, formula_to_latex


class Inner(Working):
    def _write(self, page):
        page.step("Check")
        page.show("f(3) ≡ 0 (mod 7)")


class Outer(Working):
    def _write(self, page):
        page.say("Solve $x^12 = 1$.")
        page.step("The matrix $Q$")
        page.matrix("Q", [[1, 0], [10, 200]])
        page.include(Inner())


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("3x^12-u_1^-1", "3x^{12}-u_{1}^{-1}"),
        ("x^(p^2-1)", "x^{p^{2}-1}"),
        ("13√537+√(-(p))+∛q", r"13\sqrt{537}+\sqrt{-(p)}+\sqrt[3]{q}"),
        ("x≢2·y (mod 5^10)", r"x\not\equiv 2\cdot y \pmod{5^{10}}"),
        ("gcd(f, g)∈{1}", r"\gcd (f,\ g)\in \{1\}"),
    ],
)
def test_formulas_become_latex(formula, latex):
    assert formula_to_latex(formula) == latex


def test_text():
    assert str(Outer()).splitlines() == [
        "Solve x^12 = 1.",
        "",
        "1. The matrix Q",
        "      Q = [ 1   0]",
        "          [10 200]",
        "   1. Check",
        "         f(3) ≡ 0 (mod 7)",
    ]


def test_latex():
    assert Outer().latex().splitlines() == [
        r"\begin{aligned}",
        r"&\text{Solve }x^{12} = 1\text{.} \\",
        r"&\textbf{1. The matrix }Q \\",
        r"&\quad \quad Q = \left(\begin{array}{rr} 1 & 0 \\ 10 & 200 \end{array}\right) \\",
        r"&\quad \textbf{1. Check} \\",
        r"&\quad \quad \quad f(3) \equiv  0 \pmod{7}",
        r"\end{aligned}",
    ]
    assert Outer()._repr_latex_() == rf"$\displaystyle {Outer().latex()}$"


def test_prose_is_wrapped_between_formulas():
    class Long(Working):
        def _write(self, page):
            page.say("Then $a + b = c$, again. " * 20)

    lines = str(Long()).splitlines()
    assert max(map(len, lines)) <= 88
    assert sum(line.count("a + b = c") for line in lines) == 20
