from cubicmod._core.fields.base cimport Element, Field
from cubicmod._core.fields.residues cimport Residues


cdef class PrimeField(Field):
    cdef Residues residues  # _single, with its own type
    cdef Residues wide

cdef class PrimeElement(Element):
    pass

# The field over a modulus that the caller has found to be prime.
cdef PrimeField prime_field_over(Residues residues)
