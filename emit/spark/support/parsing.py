"""N-Triples and N-Quads, parsed by the workers in plain SQL.

One regular expression checks a whole line, escapes too, and cuts it into fields. Its repeated
groups are possessive: Java runs those without recursion, so a literal may be of any length.
"""

import re
import string
from collections.abc import Collection
from urllib.parse import unquote

from pyspark.sql import DataFrame

from .failure import ExitStatus, Failure, printable, root_cause
from .quoting import spark_string

NT_XSD = "http://www.w3.org/2001/XMLSchema#"
NT_BARE_FORMS = {
    "boolean": "true|false",
    "integer": "[+-]?[0-9]++",
    "decimal": r"[+-]?[0-9]*+\.[0-9]++",
    "double": r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)[eE][+-]?[0-9]++",
}

# Java tests a class of single letters by a table, which is several times as fast as ranges.
NT_USUAL_LETTER = f"[{string.ascii_letters}{string.digits}/#:._%?=~(),+-]"
NT_SCHEME = "[A-Za-z][A-Za-z0-9+.-]*+:"


def line_pattern() -> str:
    """Its groups are subject, predicate, object or quoted text, datatype, language and graph."""
    surrogate = r"[dD][89a-fA-F]"
    code_point = (
        rf"\\u(?!{surrogate})\p{{XDigit}}{{4}}"
        r"|\\u[dD][89abAB]\p{XDigit}{2}\\u[dD][c-fC-F]\p{XDigit}{2}"
        rf"|\\U(?!0000{surrogate})00(?:0\p{{XDigit}}|10)\p{{XDigit}}{{4}}"
    )
    iri = rf"<{NT_SCHEME}(?:{NT_USUAL_LETTER}+|[^\x00-\x20<>\\]++|{code_point})*+>"
    # The last quote of a term must be the end of its text.
    datatype = rf'(?![^>]*?(?:"|\\u0022|\\U00000022)){iri}'
    letters = (
        r"A-Za-z0-9_\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F"
        r"\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\x{10000}-\x{EFFFF}"
    )
    node = rf"{iri}|_:[{letters}](?:\.*+[{letters}\xB7\u0300-\u036F\u203F\u2040-])*+"
    text = rf""""(?:[^"\\]++|\\[tbnrf"'\\]|{code_point})*+\""""
    language = "[A-Za-z]++(?:-[A-Za-z0-9]++)*+"
    gap = r"[ \t]*+"
    suffix = rf'(?:(?<="){gap}(?:\^\^{gap}({datatype})|@({language})))?+'
    statement = rf"({node}){gap}({iri}){gap}({node}|{text}){suffix}{gap}({node})?+{gap}\."
    return rf"(?s)\A\uFEFF?{gap}(?:{statement}{gap})?(?:#.*+)?\z"


def fields_sql() -> str:
    """The six fields of the line `value`, with their escapes decoded. A bad line has only one."""
    iri = f"<{NT_SCHEME}(?>{NT_USUAL_LETTER}*)>"
    three_iris = spark_string(rf"^{iri} {iri} {iri} \.\z")
    line = spark_string(line_pattern())
    cut = rf"regexp_replace(value, {line}, '$1\n$2\n$3\n$4\n$5\n$6')"
    pieces = spark_string(r"[^\\]++|(?:\\u.{4})++|\\U.{8}|\\.")
    decoded = rf"""array_join(transform(regexp_extract_all(field, {pieces}, 0), piece -> CASE
        WHEN NOT startswith(piece, '\\') THEN piece
        WHEN startswith(piece, '\\u') THEN decode(unhex(replace(piece, '\\u')), 'UTF-16BE')
        WHEN startswith(piece, '\\U') THEN decode(unhex('0000FEFF' || right(piece, 8)), 'UTF-32')
        ELSE translate(right(piece, 1), 'tbnrf', '\t\b\n\r\u000C') END), '')"""
    return rf"""CASE
        WHEN endswith(value, '> .') AND value RLIKE {three_iris}
            THEN split(trim(TRAILING '.' FROM value) || '  ', ' ')
        WHEN NOT is_valid_utf8(value) THEN array('')
        WHEN contains(value, '\\') AND value RLIKE {line}
            THEN transform(split({cut}, '\n'), field -> {decoded})
        ELSE split({cut}, '\n') END"""


def node_sql(field: str) -> str:
    """A blank node's label begins with a hash of its file."""
    file = "lpad(hex(xxhash64(file_path, file_size, file_modification_time)), 16, '0')"
    return f"IF(startswith({field}, '_'), concat('_:b', {file}, substr({field}, 3)), {field})"


def object_sql() -> str:
    """Language tags get the case that RFC 5646 recommends: `en-GB`, `zh-Hant-TW`, `de-x-ab`."""
    parts = "split(lower(language), '-')"
    usual_case = f"""array_join(transform({parts}, (part, place) -> CASE
        WHEN place = 0 OR exists(slice({parts}, 1, place), earlier -> length(earlier) = 1) THEN part
        WHEN length(part) = 2 THEN upper(part)
        WHEN length(part) = 4 THEN upper(left(part, 1)) || substr(part, 2)
        ELSE part END), '-')"""
    is_bare = " OR ".join(
        f"datatype = '<{NT_XSD}{name}>' AND o RLIKE " + spark_string(rf'\A"(?:{form})"\z')
        for name, form in NT_BARE_FORMS.items()
    )
    return f"""CASE
        WHEN language != '' THEN
            concat(o, '@', IF(contains(language, '-'), {usual_case}, lower(language)))
        WHEN datatype IN ('', '<{NT_XSD}string>') THEN {node_sql("o")}
        WHEN {is_bare} THEN btrim(o, '"')
        ELSE concat(o, '^^', datatype) END"""


def parse_lines(lines: DataFrame, predicates: Collection[str] | None) -> DataFrame:
    """The (g, s, p, o) of these predicates, or of all. Each line is checked, wanted or not."""
    complaint = "concat('bad line ', hex(file_path), ':', hex(left(binary(value), 2000)), ';')"
    names = ["s", "p", "o", "datatype", "language", "g"]
    file = ["file_path", "file_size", "file_modification_time"]
    wanted = "fields[1] != ''"
    if predicates is not None:
        wanted = f"array_contains(array({', '.join(map(spark_string, predicates))}), fields[1])"
    # `explode` keeps Spark from copying its argument to each place that uses it.
    return (
        lines.selectExpr("value", *(f"_metadata.{name}" for name in file))
        .selectExpr("*", f"explode(array({fields_sql()})) AS fields")
        .where(f"IF(size(fields) = 1, raise_error({complaint}), {wanted})")
        .selectExpr(*file, *(f"fields[{index}] AS {name}" for index, name in enumerate(names)))
        .selectExpr(
            f"IF(g = '', NULL, {node_sql('g')}) AS g",
            f"{node_sql('s')} AS s",
            "p",
            f"{object_sql()} AS o",
        )
    )


def fault_in_data(error: BaseException) -> Failure | None:
    """The failure to report, if Spark stopped at a bad line or at a file that it cannot read."""
    if found := re.search("bad line ([0-9A-F]+):([0-9A-F]*);", str(error)):
        uri, line = map(bytes.fromhex, found.groups())
        return bad_line(path_of_uri(uri.decode()), line.decode(errors="backslashreplace"))
    if found := re.search(r"FAILED_READ_FILE.*? file (\S+?)\.?\s", str(error)):
        message = f"cannot read this file: {root_cause(error)}"
        return Failure(ExitStatus.REFUSED, message, path_of_uri(found[1]))
    return None


def path_of_uri(uri: str) -> str:
    return re.sub("^file:/+", "/", unquote(uri))


def bad_line(path: str, line: str) -> Failure:
    message = "a line is not N-Triples or N-Quads"
    hint = "`sparqal --spark` converts other syntaxes first"
    if re.search(r"\\x[89a-f][0-9a-f]|\x00", line):
        message = "a line is not UTF-8 text"
        hint = "save the file as UTF-8; if it is compressed, it must end in .gz, .bz2 or .zst"
    elif re.search(r'<<\(|"@[\w-]+--(ltr|rtl)', line):
        message, hint = "a Spark job cannot hold the triple terms and directions of RDF 1.2", ""
    elif re.match(r"\s*[<_](?!\?)", line) and re.search(r'(^|\s|\^)<[^\s:<>"]*>', line):
        message += ": it has a relative IRI"
    note = f"the line is `{printable(line)}`"
    return Failure(ExitStatus.REFUSED, message, printable(path, 4096), note, hint)
