"""The names in random sources. A variable's name says what it usually holds, so most joins match."""

NODE_VARIABLES = ["a", "b", "c"]
NUMBER_VARIABLES = ["d", "e", "f"]
VARIABLES = NODE_VARIABLES + NUMBER_VARIABLES
NODES = [f":n{i}" for i in range(5)]
LITERALS = ["1", "2", '"x"', '"y"@en']
NUMBERS = ["1", "2", "3", "0"]
# At the edges of 32 and 64 bits and of a double's digits, and beyond them.
LONG_NUMBERS = [
    str(2**31),
    str(2**53 + 1),
    str(2**63 - 1),
    str(-(2**63)),
    str(10**25 + 1),
    "1234567890123456789.25",
]


def names(columns):
    return " ".join("?" + column for column in columns)


def like(name):
    """The variables that hold what this one does."""
    return NUMBER_VARIABLES if name in NUMBER_VARIABLES else NODE_VARIABLES


def among(variables, scope):
    return [name for name in variables if name in scope]


def outside(variables, scope):
    return [name for name in variables if name not in scope]
