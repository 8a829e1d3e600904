"""What pickles of fields and elements call when they load. Stored pickles name these functions, so they never move."""

from __future__ import annotations

from typing import Any

from cubicmod._core.fields.base import Element, Field
from cubicmod._errors import InputError, show
from cubicmod._fields import GF

FORMAT = 1


def load_field(version: int, *key: Any) -> Any:
    """In format 1 the key is (kind, characteristic, degree, modulus or non-residue or None)."""
    if version != FORMAT:
        raise InputError(f"the pickled field has format {show(version)}, which needs a newer cubicmod")
    kind, p, degree, definition = key
    if kind == "prime":
        return GF(p)
    return GF(p, degree, nonresidue=definition) if kind == "quadratic" else GF(p, degree, modulus=definition)


def load_element(field: Field[Element], encoding: int) -> Element:
    return field._decode(encoding)
