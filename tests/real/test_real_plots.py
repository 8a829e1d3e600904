import math
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from PIL import Image

from cubicmod._errors import CubicmodError, InputError
from cubicmod.real import newton, newton_parabola

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def steps_of(axes):
    return [line for line in axes.lines if line.get_label().startswith("$x_")]


@pytest.mark.parametrize(("method", "degree"), [(newton, 1), (newton_parabola, 2)])
def test_each_curve_touches_at_one_iterate_and_crosses_at_the_next(method, degree):
    result = method("x^3 + 3", -2, tolerance=1e-10)
    curves = [np.poly1d(np.polyfit(*line.get_data(), degree)) for line in steps_of(result.plot())]
    for curve, x, following in zip(curves, result.iterates[:-1], result.iterates[1:], strict=True):
        assert [curve(x), curve.deriv()(x), curve(following)] == pytest.approx([x**3 + 3, 3 * x * x, 0], abs=1e-8)


def test_the_parabola_that_misses_is_drawn():
    (parabola,) = steps_of(newton_parabola("x^4 + 3x^2 + 2", 4).plot())
    assert min(parabola.get_ydata()) > 0


def test_a_curve_has_a_gap_where_it_is_undefined():
    (curve,) = [line for line in newton(math.log, 3, lambda x: 1 / x).plot().lines if line.get_label() == "$f(x)$"]
    assert all(math.isnan(y) == (x <= 0) for x, y in curve.get_xydata())


def test_a_gif_adds_a_step_in_each_frame(tmp_path):
    newton("x^3 - 2x + 2", 0).plot(tmp_path / "cycle.gif")
    with Image.open(tmp_path / "cycle.gif") as animation:
        assert animation.n_frames == 3
    assert not pyplot.get_fignums()


def test_what_cannot_be_drawn(tmp_path, monkeypatch):
    result = newton("x^2 - 2", 1)
    with pytest.raises(InputError, match="must end in"):
        result.plot(tmp_path / "picture.txt")
    with pytest.raises(InputError, match="directory must exist"):
        result.plot(tmp_path / "missing" / "picture.png")
    with pytest.raises(InputError, match="must lie between"):
        newton("x - 1e400", 1).plot()
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(CubicmodError, match=r"pip install 'cubicmod\[plot\]'"):
        result.plot()
