"""Polynomials of any degree, modulo any integer or over any field."""

from cubicmod._congruence.factorization import factor
from cubicmod._congruence.solving import count_roots, nth_roots, root_classes, roots

__all__ = ["count_roots", "factor", "nth_roots", "root_classes", "roots"]
