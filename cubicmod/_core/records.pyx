"""Delimited text at the speed of the batch kernels.

`Scanner` is the only splitter of CSV records. A record is *plain* when its numbers are bare decimal words and its other
cells need no care. Those go straight to arrays and to output text; the rest are handed to Python as lists of cells.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_GET_SIZE, PyByteArray_Resize
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_GET_SIZE
from libc.stdint cimport UINT64_MAX, int8_t, int64_t, uint8_t, uint16_t, uint64_t
from libc.string cimport memchr, memcpy


cdef enum:
    SLOTS = 5  # a, b, c, d and the modulus
    MODULUS = 4
    CARRIED = 255
    MOST_COLUMNS = 16384

cdef enum Ending:
    COMPLETE, UNFINISHED, UNCLOSED, TOO_WIDE


cdef struct Cell:
    const uint8_t* start
    const uint8_t* stop
    bint is_quoted


@cython.final
cdef class Buffer:
    cdef bytearray data
    cdef Py_ssize_t size

    def __cinit__(self):
        self.data = bytearray()

    cdef inline uint8_t* reserve(self, Py_ssize_t more) except NULL:
        """Room at the end. The caller adds what it uses to `size`."""
        if self.size + more > PyByteArray_GET_SIZE(self.data):
            PyByteArray_Resize(self.data, 2 * (self.size + more))
        return <uint8_t*>PyByteArray_AS_STRING(self.data) + self.size

    cdef inline int add(self, const void* source, Py_ssize_t length) except -1:
        memcpy(self.reserve(length), source, length)
        self.size += length
        return 0

    cdef inline int add_bytes(self, bytes text) except -1:
        return self.add(PyBytes_AS_STRING(text), PyBytes_GET_SIZE(text))

    cdef int add_decimal(self, uint64_t value) except -1:
        cdef uint8_t digits[20]
        cdef int at = 20
        cdef unsigned pair
        while value >= 100:
            pair, value = value % 100, value // 100
            at -= 2
            digits[at], digits[at + 1] = c'0' + pair // 10, c'0' + pair % 10
        if value >= 10:
            at -= 1
            digits[at] = c'0' + value % 10
            value //= 10
        digits[at - 1] = c'0' + value
        return self.add(digits + at - 1, 21 - at)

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
        cdef Py_ssize_t row, i
        cdef bytes head, between, tail
        out.reserve(offsets[stop] - offsets[start] + 1)
        for row in range(start, stop):
            if not 0 <= counts[row] < min(4, len(frame)):
                raise ValueError("a count must be from 0 to 3")
            head, between, tail = frame[counts[row]]
            out.add(PyBytes_AS_STRING(self.text) + offsets[row], offsets[row + 1] - offsets[row])
            out.add_bytes(head)
            for i in range(counts[row]):
                if i:
                    out.add_bytes(between)
                out.add_decimal(roots[row, i])
            out.add_bytes(tail)
        return out.take()


cdef inline bint is_blank(uint8_t character) noexcept:
    return character == c' ' or character == c'\t'


cdef inline bint is_digit(uint8_t character) noexcept:
    return c'0' <= character <= c'9'


cdef inline void trim(Cell* cell) noexcept:
    while cell.start < cell.stop and is_blank(cell.start[0]):
        cell.start += 1
    while cell.start < cell.stop and is_blank(cell.stop[-1]):
        cell.stop -= 1


cdef inline bint read_digits(const uint8_t* at, const uint8_t* stop, uint64_t* result) noexcept:
    """False unless there are only digits, and their value fits."""
    cdef uint64_t value = 0
    cdef uint8_t digit
    if not 0 < stop - at <= 20:
        return False
    while at < stop:
        digit = at[0] - c'0'
        if digit > 9 or (value >= UINT64_MAX // 10 and (value > UINT64_MAX // 10 or digit > UINT64_MAX % 10)):
            return False
        value = 10 * value + digit
        at += 1
    result[0] = value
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

    cdef inline const uint8_t* skip_padding(self, const uint8_t* at) noexcept:
        while is_blank(at[0]) and (at[0] != self.delimiter or self.delimiter == c' '):
            at += 1
        return at

    cdef inline bint separates(self, uint8_t character) noexcept:
        return character == self.delimiter or character == c'\n' or (character == c'\t' and self.delimiter == c' ')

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
                while not self.separates(at[0]):
                    at += 1
                cell.stop = at
            trim(cell)
            if self.delimiter == c' ':
                at = self.skip_padding(at)
            if at[0] == c'\n':
                position[0] = at + 1
                return COMPLETE
            at += self.delimiter != c' '

    cdef bint take_plain(self, Buffer text, uint64_t* magnitudes, uint8_t* negative) except -1:
        """Convert the record last split if it is plain. If it is not, `text` may have grown."""
        cdef const uint8_t* start
        cdef const uint8_t* stop
        cdef Py_ssize_t column
        cdef uint8_t slot, special
        cdef bint needs_quotes
        cdef Cell* cell
        if self.width != len(self.before):
            return False
        for column in range(self.width):
            cell, slot = &self.cells[self.sources[column]], self.slots[column]
            start, stop = cell.start, cell.stop
            text.add_bytes(self.before[column])
            if slot == CARRIED:
                if not is_inert(start, stop):
                    return False
                needs_quotes = False
                for special in self.quoted:
                    needs_quotes |= memchr(start, special, stop - start) != NULL
                text.add(b'"', needs_quotes)
                text.add(start, stop - start)
                text.add(b'"', needs_quotes)
                continue
            negative[slot] = start[0] == c'-'
            if not read_digits(start + negative[slot], stop, magnitudes + slot):
                return False
            if start[negative[slot]] == c'0' and stop - start > 1:  # the echo would not be in its usual form
                return False
            if negative[slot] or magnitudes[slot] == 0 if slot == MODULUS else magnitudes[slot] > self.largest:
                return False
            text.add(start, stop - start)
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
                text.size = offset
                result.others.append((result.rows, line, self.decoded_cells()))
            line += self.newlines
        result.consumed, result.next_line = at - first, line
        result.text, result.offsets, result.lines = text.take(), offsets.take(), lines.take()
        result.magnitudes, result.negative = magnitudes.take(), negative.take()
        return result
