"""A signal stops each long loop. Every job here would run for many seconds."""

import signal
from contextlib import contextmanager

import pytest
from gmpy2 import mpz

import cubicmod as cm


@contextmanager
def interrupted_after(seconds):
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


DENSE = [pow(3, i * i, 2**200 + 1) for i in range(4000)]
JOBS = {
    "roots": lambda: cm.roots(DENSE, 2**521 - 1),
    "factor": lambda: cm.factor(DENSE, 3),
    "modulus": lambda: cm.roots("x^2 - 1", (2**1279 - 1) * (2**2203 - 1)),
    "lifting": lambda: cm.roots([*DENSE, 1, 5], mpz(5) ** 110_000),
    "power": lambda: cm.nth_roots(2, mpz(3) ** 60_000, mpz(5) ** 100_000),
}


@pytest.mark.parametrize("job", JOBS)
def test_a_signal_stops_the_job(job):
    with interrupted_after(0.1):
        JOBS[job]()
    assert cm.roots("x^4 - 1", 65) == [x for x in range(65) if x**4 % 65 == 1]
