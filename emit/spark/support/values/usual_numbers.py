"""Reading and printing in SQL the numbers that the quick forms cover.

Spark's decimals have a fixed scale, so a decimal is computed as a whole mantissa of up to 38 digits
and a number of places. No mantissa may meet `abs` or a unary minus: they keep only 34 digits.
"""

from .doubles import sql_double_term, sql_is_misprinted, sql_is_power_of_two
from .sql_pieces import GIVE_UP, sql_let, sql_matches, sql_replace, sql_typed
from .usual_terms import A_FLOAT


def sql_double(number: str) -> str:
    return f"IF({number}.k = {A_FLOAT}, float({number}.t), double({number}.t))"


def sql_integer(text: str) -> str:
    return f"CAST({text} AS DECIMAL(38, 0))"


def sql_whole_part(text: str) -> str:
    return sql_integer(sql_replace(text, r"\.\d*", ".0"))


def sql_places(text: str) -> str:
    return f"length(split_part({text}, '.', 2))"


def sql_mantissa(text: str, places: str) -> str:
    """NULL if it is too long."""
    return f"try_cast(concat({text}, 'E', {places}) AS DECIMAL(38, 0))"


def sql_decimal_term(digits: str) -> str:
    """From digits with a point, and perhaps with needless zeros."""
    return sql_replace(digits, r"^(-?)0*(\d+\.\d(?:\d*[1-9])?)0*$", "$1$2")


def sql_scaled_term(mantissa: str, places: str) -> str:
    """It takes up to 37 places, and gives up if there is no mantissa."""
    digits = "lpad(btrim(m, '-'), 38, '0')"
    pointed = f"overlay({digits} PLACING '.' FROM 39 - ({places}) FOR 0)"
    term = sql_decimal_term(f"concat(IF(startswith(m, '-'), '-', ''), {pointed}, '0')")
    return sql_let(term, m=f"string(coalesce({mantissa}, {GIVE_UP}))")


def sql_floating_term(double: str, kind: str) -> str:
    """A float or a double. It gives up where Java's digits may not be the fewest."""
    is_unsure = f"""{sql_matches("j", "E(?:[0-9]|-38|-39|-4)|I")}
        OR contains(j, 'E') AND {sql_is_power_of_two("float(d)")}"""
    term = f"""CASE WHEN {kind} = {A_FLOAT}
        THEN IF({is_unsure}, {GIVE_UP}, {sql_typed("j", "float")})
        WHEN {sql_is_misprinted("d", "j")} THEN {GIVE_UP} ELSE {sql_double_term("j")} END"""
    return sql_let(
        sql_let(term, j=f"IF({kind} = {A_FLOAT}, string(float(d)), string(d))"), d=double
    )
