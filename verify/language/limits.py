"""Every limit on input. Each is far above real use, and is checked before the work that it bounds."""

FILE_BYTES = 16_000_000
KEY_PARTS = 32  # of a dotted TOML key
FORMULA_CHARACTERS = 1_000_000  # of one term or formula
NESTING = 100  # brackets, signs and exponents inside one another, in one string
DEPTH = 200  # the same with each `let` put in
HEIGHT = 500  # of a statement's tree, in which a short sum or product takes a level for each operand
LEAVES = 10**12  # names and numbers in a `let`, with those that it uses put in
LITERAL_DIGITS = 4_000
DECIMAL_EXPONENT = 4_000
POWER = 100_000  # an exponent's numerator or denominator, times those of the powers in its base
DEGREE = 10_000  # of a term as written, with each `let` put in
CONSTANT_BITS = 100_000  # of the numerator or denominator of a term made of literals
ORDER = 1_000  # of a derivative, a Taylor coefficient, a focal value or a cusp
DERIVATIONS = 32  # models derived from one another
SMT_TERMS = 2_000_000  # terms read and made for an SMT-LIB script, with its functions put in
