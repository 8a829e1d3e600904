"""Delimited text at the speed of the batch kernels.

`Scanner` is the only splitter of CSV records. A record is *plain* when its numbers are simply written words and its
other cells need no care. Those go straight to arrays and to output text; the rest go to Python as lists of cells.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_GET_SIZE, PyByteArray_Resize
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_GET_SIZE
from cpython.list cimport PyList_GET_ITEM
from libc.stdint cimport UINT64_MAX, int8_t, int64_t, uint8_t, uint16_t, uint64_t
from libc.string cimport memchr, memcpy


cdef enum:
    SLOTS = 5  # a, b, c, d and the modulus
    MODULUS = 4
    CARRIED = 255
    MOST_COLUMNS = 16384
    EIGHT_DIGITS = 100000000

cdef enum Ending:
    COMPLETE, UNFINISHED, UNCLOSED, TOO_WIDE


cdef struct Cell:
    const uint8_t* start
    const uint8_t* stop
    bint is_quoted


# Text is handled eight bytes at a time, as a word whose lowest byte comes first.
cdef extern from *:
    """
    #define CM_EACH_BYTE UINT64_C(0x0101010101010101)
    #if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    #define cm_text_order __builtin_bswap64
    #else
    #define cm_text_order(x) (x)
    #endif
    """
    const uint64_t ONES "CM_EACH_BYTE"
    uint64_t text_order "cm_text_order"(uint64_t) noexcept
    bint add_overflows "__builtin_add_overflow"(uint64_t, uint64_t, uint64_t*) noexcept
    bint multiply_overflows "__builtin_mul_overflow"(uint64_t, uint64_t, uint64_t*) noexcept
    int trailing_zeros "__builtin_ctzll"(uint64_t) noexcept


cdef inline uint64_t load_eight(const uint8_t* at) noexcept:
    cdef uint64_t eight
    memcpy(&eight, at, 8)
    return text_order(eight)


cdef inline void store_eight(uint8_t* at, uint64_t eight) noexcept:
    eight = text_order(eight)
    memcpy(at, &eight, 8)


cdef inline uint64_t matches(uint64_t eight, uint8_t character) noexcept:
    """Zero if no byte is `character`. Otherwise its lowest set bit is in the first byte that is."""
    eight ^= ONES * character
    return (eight - ONES) & ~eight & ONES * 128


cdef inline uint64_t join_digits(uint64_t eight) noexcept:
    """The number whose decimal digits are the eight bytes: neighbours merge into pairs, fours, and the whole."""
    eight = (eight * 10 + (eight >> 8)) & 0x00FF00FF00FF00FFULL
    eight = (eight * 100 + (eight >> 16)) & 0x0000FFFF0000FFFFULL
    return (eight * 10000 + (eight >> 32)) & 0xFFFFFFFFULL


cdef inline uint64_t spread_digits(uint64_t value) noexcept:
    """The reverse. Below 10^4, x * 10486 >> 20 is x // 100; below 100, x * 103 >> 10 is x // 10."""
    cdef uint64_t fours = value // 10000 | value % 10000 << 32
    cdef uint64_t high = fours * 10486 >> 20 & 0x0000007F0000007FULL
    cdef uint64_t pairs = high | fours - high * 100 << 16
    high = pairs * 103 >> 10 & 0x000F000F000F000FULL
    return high | pairs - high * 10 << 8


# Each `put` writes at `to`, and returns the end of what it wrote.
cdef inline uint8_t* put(uint8_t* to, const void* source, Py_ssize_t length) noexcept:
    if length == 1:
        to[0] = (<const uint8_t*>source)[0]
    else:
        memcpy(to, source, length)
    return to + length


cdef inline uint8_t* put_bytes(uint8_t* to, bytes text) noexcept:
    return put(to, PyBytes_AS_STRING(text), PyBytes_GET_SIZE(text))


cdef uint8_t* put_decimal(uint8_t* to, uint64_t value) noexcept:
    """It needs room for 20 bytes."""
    cdef uint64_t digits = spread_digits(value % EIGHT_DIGITS)
    cdef int zeros = 0
    if value >= EIGHT_DIGITS:
        to = put_decimal(to, value // EIGHT_DIGITS)
    else:
        zeros = trailing_zeros(digits | 1ULL << 56) >> 3
    store_eight(to, digits + ONES * c'0' >> 8 * zeros)
    return to + 8 - zeros


@cython.final
cdef class Buffer:
    cdef bytearray data
    cdef Py_ssize_t size

    def __cinit__(self):
        self.data = bytearray()

    cdef inline uint8_t* reserve(self, Py_ssize_t more) except NULL:
        """Room at the end, to be written and then claimed by `use_up_to`."""
        if self.size + more > PyByteArray_GET_SIZE(self.data):
            PyByteArray_Resize(self.data, 2 * self.size + more)
        return <uint8_t*>PyByteArray_AS_STRING(self.data) + self.size

    cdef inline int add(self, const void* source, Py_ssize_t length) except -1:
        memcpy(self.reserve(length), source, length)
        self.size += length
        return 0

    cdef inline void use_up_to(self, uint8_t* end) noexcept:
        self.size = end - <uint8_t*>PyByteArray_AS_STRING(self.data)

    cdef bytes take(self):
        return PyByteArray_AS_STRING(self.data)[:self.size]


@cython.final
cdef class Scan:
    """What one piece of a file held."""

    cdef readonly Py_ssize_t consumed, next_line, rows  # `rows` counts the plain records
    cdef readonly bytes magnitudes  # five uint64 a plain record, zero where there is no column
    cdef readonly bytes negative  # five flags a plain record
    cdef readonly bytes lines  # an int64 a plain record
    cdef readonly list others  # (plain records before it, line, its cells or what is wrong with it)
    cdef bytes text, offsets

    def echo(self, Py_ssize_t row):
        """The output text of a plain record's own columns."""
        if not 0 <= row < self.rows:
            raise IndexError(row)
        cdef const int64_t* offsets = <const int64_t*>PyBytes_AS_STRING(self.offsets)
        return self.text[offsets[row]:offsets[row + 1]]

    def render(
        self, Py_ssize_t start, Py_ssize_t stop, const int8_t[::1] counts, const uint64_t[:, ::1] roots, tuple frame
    ):
        """The output for plain records start to stop. frame[count] is the text before, between and after the roots."""
        if not (0 <= start <= stop <= self.rows == counts.shape[0] == roots.shape[0] and roots.shape[1] == 3):
            raise ValueError("the arrays must have a row for each plain record")
        cdef const int64_t* offsets = <const int64_t*>PyBytes_AS_STRING(self.offsets)
        cdef Buffer out = Buffer()
        cdef Py_ssize_t row, i, framing = 0
        cdef bytes head, between, tail
        for head, between, tail in frame:
            framing = max(framing, len(head) + 2 * len(between) + len(tail))
        cdef uint8_t* to = out.reserve(offsets[stop] - offsets[start] + (framing + 3 * 20) * (stop - start) + 1)
        for row in range(start, stop):
            if not 0 <= counts[row] < min(4, len(frame)):
                raise ValueError("a count must be from 0 to 3")
            head, between, tail = frame[counts[row]]
            to = put(to, PyBytes_AS_STRING(self.text) + offsets[row], offsets[row + 1] - offsets[row])
            to = put_bytes(to, head)
            for i in range(counts[row]):
                to = put_decimal(put_bytes(to, between) if i else to, roots[row, i])
            to = put_bytes(to, tail)
        out.use_up_to(to)
        return out.take()


cdef inline bint is_blank(uint8_t character) noexcept:
    return character == c' ' or character == c'\t'


cdef inline bint is_digit(uint8_t character) noexcept:
    return c'0' <= character <= c'9'


cdef inline void trim(Cell* cell) noexcept:
    cdef const uint8_t* start = cell.start
    cdef const uint8_t* stop = cell.stop
    while start < stop and is_blank(start[0]):
        start += 1
    while start < stop and is_blank(stop[-1]):
        stop -= 1
    cell.start, cell.stop = start, stop


cdef inline bint read_digits(const uint8_t* at, const uint8_t* stop, uint64_t* result) noexcept:
    """False unless there are only digits, and their value fits."""
    cdef Py_ssize_t length = stop - at, odd = length & 7, i
    cdef uint64_t value = 0, eight = 0
    cdef bint overflow = False
    if length < 8:
        for i in range(length):
            eight = eight >> 8 | <uint64_t>(at[i] ^ c'0') << 56
    elif odd:
        eight = (load_eight(at) ^ ONES * c'0') << 64 - 8 * odd
    at += odd
    while True:
        if (eight | eight + ONES * 6) & ONES * 0xF0:
            return False
        overflow |= multiply_overflows(value, <uint64_t>EIGHT_DIGITS, &value)
        overflow |= add_overflows(value, join_digits(eight), &value)
        if at == stop:
            result[0] = value
            return length > 0 and not overflow
        eight = load_eight(at) ^ ONES * c'0'
        at += 8


cdef bint read_other_form(const uint8_t* at, const uint8_t* stop, uint64_t* result) noexcept:
    """Hexadecimal that fits, and 12.0 in the range where a float is exact."""
    cdef uint8_t letter
    if stop - at > 2 and stop[-2] == c'.' and stop[-1] == c'0':
        return read_digits(at, stop - 2, result) and result[0] >> 53 == 0
    if not (2 < stop - at <= 18 and at[0] == c'0' and at[1] | 32 == c'x'):
        return False
    result[0] = 0
    at += 2
    while at < stop:
        letter = at[0] | 32
        if not (is_digit(at[0]) or c'a' <= letter <= c'f'):
            return False
        result[0] = result[0] << 4 | (letter & 15) + 9 * (letter >> 6)
        at += 1
    return True


cdef bint is_inert(const uint8_t* start, const uint8_t* stop) noexcept:
    """Whether text needs no trimming, escaping or guarding against a spreadsheet, whatever the output's format."""
    cdef const uint8_t* at = start
    cdef bint signed_number = start < stop and (start[0] == c'-' or start[0] == c'+')
    if start < stop and (start[0] == c'=' or start[0] == c'@' or (signed_number and stop - start < 2)):
        return False
    if stop - start >= 2 and (start[0] == 0xC2 or stop[-2] == 0xC2):  # perhaps a no-break space
        return False
    while at < stop:
        if at[0] < c' ' or at[0] == c'"' or at[0] == c'\\' or (signed_number and at > start and not is_digit(at[0])):
            return False
        at += 1
    return True


@cython.final
cdef class Scanner:
    """Splits UTF-8 text whose lines end in a line feed. A space as `delimiter` means any run of blanks.

    Without a `plan`, no record is plain. It lists the columns in the order of the output, each as its index, its slot
    (0 to 3 for a to d, 4 for the modulus, 255 to be carried) and the output text that precedes it. Carried text that
    holds one of the bytes in `quoted` is put in quotes. `largest` bounds the magnitude of a coefficient.
    """

    cdef uint8_t delimiter
    cdef bytes quoted
    cdef list before
    cdef Py_ssize_t framing  # the most that the output adds to a record's own bytes
    cdef uint64_t largest
    cdef uint16_t sources[MOST_COLUMNS]
    cdef uint8_t slots[MOST_COLUMNS]
    cdef Cell cells[MOST_COLUMNS]
    cdef Py_ssize_t width, newlines  # of the record last split

    def __cinit__(self, str delimiter, plan=(), bytes quoted not None=b"", uint64_t largest=UINT64_MAX):
        self.delimiter, self.quoted, self.largest = ord(delimiter), quoted, largest
        self.before = []
        for column, (source, slot, before) in enumerate(plan):
            if not 0 <= source < len(plan) <= MOST_COLUMNS or SLOTS <= slot < CARRIED:
                raise ValueError("each column needs an index and a slot")
            self.sources[column], self.slots[column] = source, slot
            self.before.append(bytes(before))
            self.framing += len(self.before[column]) + 21

    cdef inline const uint8_t* skip_padding(self, const uint8_t* at) noexcept:
        while is_blank(at[0]) and (at[0] != self.delimiter or self.delimiter == c' '):
            at += 1
        return at

    cdef inline bint separates(self, uint8_t character) noexcept:
        return character == self.delimiter or character == c'\n' or (character == c'\t' and self.delimiter == c' ')

    cdef inline const uint8_t* next_separator(self, const uint8_t* at, const uint8_t* end) noexcept:
        cdef uint64_t found
        while self.delimiter != c' ' and end - at >= 8:
            found = matches(load_eight(at), self.delimiter) | matches(load_eight(at), c'\n')
            if found:
                return at + (trailing_zeros(found) >> 3)
            at += 8
        while not self.separates(at[0]):
            at += 1
        return at

    cdef Ending split(self, const uint8_t** position, const uint8_t* end) noexcept:
        """Fill `cells` from the record at `position`, and move past it. A line feed at end[-1] stops every loop."""
        cdef const uint8_t* at = position[0]
        cdef const uint8_t* after
        cdef const uint8_t* closing
        cdef Py_ssize_t inside
        cdef Cell* cell
        self.width, self.newlines = 0, 1
        while True:
            if self.width == MOST_COLUMNS:
                return TOO_WIDE
            cell = &self.cells[self.width]
            self.width += 1
            at = self.skip_padding(at)
            cell.start, cell.is_quoted = at, False
            if at[0] == c'"':
                closing, inside = at + 1, 0
                while closing < end and (closing[0] != c'"' or closing[1] == c'"'):
                    inside += closing[0] == c'\n'
                    closing += 1 + (closing[0] == c'"')
                if closing == end:
                    return UNFINISHED
                after = closing + 1 if self.delimiter == c' ' else self.skip_padding(closing + 1)
                if self.separates(after[0]):
                    cell.start, cell.stop, cell.is_quoted = at + 1, closing, True
                    self.newlines += inside
                    at = after
                elif inside:
                    return UNCLOSED
            if not cell.is_quoted:
                cell.stop = at = self.next_separator(at, end)
            trim(cell)
            if self.delimiter == c' ':
                at = self.skip_padding(at)
            if at[0] == c'\n':
                position[0] = at + 1
                return COMPLETE
            at += self.delimiter != c' '

    cdef bint take_plain(self, Buffer text, uint64_t* magnitudes, uint8_t* negative) except -1:
        """Convert the record last split, and add its output to `text`, if it is plain."""
        cdef const uint8_t* start
        cdef const uint8_t* stop
        cdef Py_ssize_t column
        cdef uint8_t slot, special
        cdef const uint8_t* digits
        cdef bint needs_quotes, is_decimal
        cdef Cell* cell
        if self.width != len(self.before):
            return False
        cdef uint8_t* to = text.reserve(self.cells[self.width - 1].stop - self.cells[0].start + self.framing)
        for column in range(self.width):
            cell, slot = &self.cells[self.sources[column]], self.slots[column]
            start, stop = cell.start, cell.stop
            to = put_bytes(to, <bytes>PyList_GET_ITEM(self.before, column))
            if slot == CARRIED:
                if not is_inert(start, stop):
                    return False
                needs_quotes = False
                for special in self.quoted:
                    needs_quotes |= memchr(start, special, stop - start) != NULL
                to[0] = c'"'
                to = put(to + needs_quotes, start, stop - start)
                to[0] = c'"'
                to += needs_quotes
                continue
            negative[slot] = start < stop and start[0] == c'-'
            digits = start + negative[slot]
            is_decimal = read_digits(digits, stop, magnitudes + slot)
            if not is_decimal and not read_other_form(digits, stop, magnitudes + slot):
                return False
            if slot == MODULUS and (negative[slot] or magnitudes[slot] == 0):
                return False
            if slot != MODULUS and magnitudes[slot] > self.largest:
                return False
            if is_decimal and digits[0] != c'0':
                to = put(to, start, stop - start)
            else:
                to[0] = c'-'
                to = put_decimal(to + (negative[slot] & (magnitudes[slot] != 0)), magnitudes[slot])
        text.use_up_to(to)
        return True

    cdef list decoded_cells(self):
        cdef list cells = []
        cdef Cell* cell
        for column in range(self.width):
            cell = &self.cells[column]
            value = (<const char*>cell.start)[:cell.stop - cell.start].decode("utf-8")
            cells.append(value.replace('""', '"') if cell.is_quoted else value)
        return cells

    def scan(self, bytes data not None, Py_ssize_t line, bint is_last):
        """Split whole lines, the first of which is numbered `line`.

        A record whose quote is still open at the end is left unconsumed, or is reported if the data `is_last`.
        """
        if data and not data.endswith(b"\n"):
            raise ValueError("the data must end in a line feed")
        cdef const uint8_t* first = <const uint8_t*>PyBytes_AS_STRING(data)
        cdef const uint8_t* end = first + len(data)
        cdef const uint8_t* at = first
        cdef Buffer text = Buffer(), offsets = Buffer(), magnitudes = Buffer(), negative = Buffer(), lines = Buffer()
        cdef uint64_t values[SLOTS]
        cdef uint8_t signs[SLOTS]
        cdef int64_t offset = 0, number
        cdef Ending ending
        cdef Scan result = Scan()
        values[:] = [0, 0, 0, 0, 0]
        signs[:] = [0, 0, 0, 0, 0]
        result.others = []
        offsets.add(&offset, 8)
        text.reserve(len(data) if self.before else 0)
        while at < end:
            ending = self.split(&at, end)
            if ending == UNFINISHED and not is_last:
                break
            if ending != COMPLETE:
                fault = f"it has more than {MOST_COLUMNS:,} cells" if ending == TOO_WIDE else "a quote is never closed"
                result.others.append((result.rows, line, fault))
                at = <const uint8_t*>memchr(at, c'\n', end - at) + 1
                self.newlines = 1
            elif self.take_plain(text, values, signs):
                offset, number = text.size, line
                offsets.add(&offset, 8)
                lines.add(&number, 8)
                magnitudes.add(values, sizeof(values))
                negative.add(signs, sizeof(signs))
                result.rows += 1
            else:
                result.others.append((result.rows, line, self.decoded_cells()))
            line += self.newlines
        result.consumed, result.next_line = at - first, line
        result.text, result.offsets, result.lines = text.take(), offsets.take(), lines.take()
        result.magnitudes, result.negative = magnitudes.take(), negative.take()
        return result
