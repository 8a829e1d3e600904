"""Every size limit, in one place. docs/limits.md explains them."""

from cubicmod._errors import LimitError, show

PRIME_BITS = 16_384
MODULUS_BITS = 262_144
ROOTS_DEGREE = 10_000
FACTOR_DEGREE = 2_000
BINARY_DEGREE = 2_048
TERNARY_DEGREE = 1_024
EXPRESSION_LENGTH = 1_000_000
EXPRESSION_NESTING = 100
EXPRESSION_BITS = 1_048_576
EXPRESSION_TOKENS = 100_000
EXPRESSION_WORK = 500_000_000  # rough nanoseconds, estimated before each step
FILE_LINE_BYTES = 8_388_608
LISTED_ROOTS = 1_000_000  # the default of `limit=`
REAL_PRECISION = 131_072  # bits
REAL_VALUE_BITS = 4_194_304  # in the exact value of a polynomial at one of Newton's iterates
NEWTON_ITERATIONS = 1_000_000
SWEEP_STOP = 2**64


def check_limit(what: str, value: int, most: int) -> None:
    """Refuse a `value` above `most`. `what` names the quantity, as in "the degree of polynomial"."""
    if value > most:
        raise LimitError(f"{what} must be at most {most:,}, not {show(value)}")
