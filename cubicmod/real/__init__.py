"""Equations on the real line: correctly rounded roots up to degree 3, and Newton's method by tangents or parabolas."""

from cubicmod.real._newton import NewtonResult, newton, newton_parabola
from cubicmod.real._roots import complex_roots, roots

__all__ = ["NewtonResult", "complex_roots", "newton", "newton_parabola", "roots"]
