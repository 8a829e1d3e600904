"""The bounded cache that lets each modulus be tested for primality once."""

from cubicmod._core.fields.prime cimport prime_field_over
from cubicmod._core.fields.residues cimport Residues
from cubicmod._core.integers cimport as_int, is_mpz
from cubicmod._core.primality cimport residues_if_prime

from cubicmod._core.backend import on_select
from cubicmod._errors import NotPrimeError, show
from cubicmod._limits import PRIME_BITS, check_limit

# A field's tables grow with its prime, so each generation is bounded in bits and not in entries.
cdef enum:
    GENERATION_BITS = 16384
    LEAST_BITS = 64

# Two generations: a modulus that is used again moves to the new one, and the old one is dropped when the new is full.
cdef dict new = {}
cdef dict old = {}
cdef size_t new_bits = 0
cdef object MISSING = object()
cdef tuple latest = (MISSING, None)  # a loop passes the same object each time, which needs no hashing


def forget():
    global latest
    latest = (MISSING, None)
    new.clear()
    old.clear()


on_select(forget)


cpdef PrimeField field_or_none(object n):
    global new, old, new_bits, latest
    if n is latest[0]:
        return <PrimeField>latest[1]
    field = new.get(n, MISSING)
    if field is not MISSING:
        if type(n) is int or is_mpz(n):  # anything else may change
            latest = (n, field)
        return <PrimeField>field
    n = as_int(n, "modulus")
    cdef size_t bits = n.bit_length()
    cdef Residues residues
    field = old.get(n, MISSING)
    if field is MISSING:
        if bits > 64:
            check_limit("the number of bits in a prime", bits, PRIME_BITS)
        residues = residues_if_prime(n)
        field = None if residues is None else prime_field_over(residues)
    if new_bits > GENERATION_BITS:
        dropped = old  # freed last, because freeing can let another thread in
        new, old, new_bits = {}, new, 0
        del dropped
    new[n] = field
    new_bits += max(bits, <size_t>LEAST_BITS)
    return <PrimeField>field


cpdef PrimeField prime_field(object value, str name):
    n = as_int(value, name)
    cdef PrimeField field = field_or_none(n)
    if field is None:
        raise NotPrimeError(f"{name} must be a prime, not {show(n)}")
    return field
