# distutils: sources = cubicmod/_core/kernels/prime/*.c
"""Which kernel serves which modulus, and the constants that it needs."""

from libc.string cimport memset

from cubicmod._core.backend cimport CM_ADX, CM_AVX2, CM_AVX512, CM_IFMA, features
from cubicmod._core.integers cimport mpn, to_limbs
from cubicmod._core.runtime cimport zeroed


cdef extern from "word_prime.h" nogil:
    enum:
        CM_NARROW_BITS
    word cm_word_inverse(word p)
    void cm_word_two(Table* T, const WordPrime* P)
    void cm_word_single(Table* T, const WordPrime* P)
    void cm_word_portable(Table* T, const WordPrime* P)
    void cm_word_avx2(Table* T, const WordPrime* P)
    void cm_word_avx512(Table* T, const WordPrime* P)
    void cm_narrow_avx2(Table* T, const WordPrime* P)
    void cm_narrow_avx512(Table* T, const WordPrime* P)
    void cm_narrow_ifma(Table* T, const WordPrime* P)

cdef extern from "prime/limb_prime.h" nogil:
    enum:
        CM_FIXED_LIMBS
    word cm_digit(const word* a, size_t limbs, size_t radix, size_t j)
    void cm_limbs_portable(Table* T, const LimbPrime* P)
    void cm_limbs_adx(Table* T, const LimbPrime* P)
    bint cm_across_avx512(Table* T, const LimbPrime* P)
    bint cm_across_ifma(Table* T, const LimbPrime* P)
    bint cm_digits_avx2(Table* T, const LimbPrime* P)
    bint cm_digits_avx512(Table* T, const LimbPrime* P)
    bint cm_digits_ifma(Table* T, const LimbPrime* P)

cdef enum:
    SPARE_BITS = 4  # digits_table.h needs R >= 16 p


cdef class Residues(Arithmetic):
    cdef int prepare_limbs(self, size_t radix, size_t digits) except -1:
        cdef size_t limbs = (self.modulus.bit_length() + 63) // 64, j
        self.limb_constants = zeroed(2 * digits + 3 * limbs)
        cdef word* digits_of_p = self.limb_constants.words
        cdef word* p = digits_of_p + 2 * digits + limbs
        cdef word* r2 = p + limbs
        to_limbs(self.modulus, p, limbs)
        to_limbs((<object>1 << 2 * radix * digits) % self.modulus, r2, limbs)
        if radix < 64:
            for j in range(digits):
                digits_of_p[j] = cm_digit(p, limbs, radix, j)
        self.limb_prime = LimbPrime(mpn(), limbs, digits, radix, -cm_word_inverse(p[0]), p, r2, digits_of_p)
        return 0

    cdef int sample(self, word* plain, word seed) except -1:
        memset(plain, 0, self.table.limbs * sizeof(word))
        plain[0] = seed % (self.word_prime.p - 1) + 1 if self.table.limbs == 1 else seed | 1
        return 0


cdef Residues single_residues(object modulus):
    cdef Residues self = Residues.__new__(Residues)
    cdef size_t bits = modulus.bit_length()
    cdef int allowed = features()
    self.modulus = modulus
    if bits <= 64:
        self.word_prime = word_prime_of(modulus)
        if self.word_prime.p == 2:
            cm_word_two(&self.table, &self.word_prime)
        else:
            cm_word_single(&self.table, &self.word_prime)
    else:
        self.prepare_limbs(64, (bits + 63) // 64)
        if allowed & CM_ADX:
            cm_limbs_adx(&self.table, &self.limb_prime)
        else:
            cm_limbs_portable(&self.table, &self.limb_prime)
    self.finish(modulus - 1)
    if self.table.limbs > CM_FIXED_LIMBS and allowed & CM_AVX512:
        self.chains = in_digits(self, True, allowed)
    return self


cdef void choose_word_kernel(Table* T, const WordPrime* P, int allowed) noexcept:
    cdef bint narrow = P.p >> CM_NARROW_BITS == 0
    if narrow and allowed & CM_IFMA:
        cm_narrow_ifma(T, P)
    elif narrow and allowed & CM_AVX512:
        cm_narrow_avx512(T, P)
    elif narrow and allowed & CM_AVX2:
        cm_narrow_avx2(T, P)
    elif allowed & CM_AVX512:
        cm_word_avx512(T, P)
    elif allowed & CM_AVX2:
        cm_word_avx2(T, P)
    else:
        cm_word_portable(T, P)


cdef size_t digits_for(size_t bits, size_t radix) noexcept:
    return (bits + SPARE_BITS + radix - 1) // radix


cdef Residues in_digits(Residues single, bint across, int allowed):
    """The vector table with a residue in each lane, or with one residue across the lanes. None when p is too large."""
    cdef Residues self = Residues.__new__(Residues)
    cdef Table* T = &self.table
    cdef const LimbPrime* P = &self.limb_prime
    cdef size_t bits = single.modulus.bit_length(), radix = 52 if allowed & CM_IFMA else 29
    while radix < 32 and 2 * digits_for(bits, radix) >> (64 - 2 * radix):  # a word holds a column's products
        radix -= 1
    self.modulus = single.modulus
    self.prepare_limbs(radix, digits_for(bits, radix))
    cdef bint fits
    if allowed & CM_IFMA:
        fits = cm_across_ifma(T, P) if across else cm_digits_ifma(T, P)
    elif allowed & CM_AVX512:
        fits = cm_across_avx512(T, P) if across else cm_digits_avx512(T, P)
    else:
        fits = cm_digits_avx2(T, P)
    if not fits:
        return None
    self.finish(single.units)
    return self


cdef Residues wide_residues(Residues single):
    cdef int allowed = features()
    if single.table.limbs > 1:
        return (in_digits(single, False, allowed) if allowed & CM_AVX2 else None) or single
    if single.word_prime.p <= 3:
        return single
    cdef Residues self = Residues.__new__(Residues)
    self.modulus, self.word_prime = single.modulus, single.word_prime
    choose_word_kernel(&self.table, &self.word_prime, allowed)
    self.finish(single.units)
    return self


cdef void word_table(Table* T, const WordPrime* P) noexcept nogil:
    cm_word_portable(T, P)
