"""The answer, written by the workers as Parquet, TSV or N-Triples."""

from pyspark.sql import DataFrame

from .failure import ExitStatus, Failure
from .files import Files, file_options
from .options import Options
from .parsing import NT_XSD
from .quoting import spark_name, spark_string
from .targets import Target

TEXT_ESCAPES = {"\\": r"\\", '"': r"\"", "\n": r"\n", "\r": r"\r", "\t": r"\t"}


def written_iri_sql(iri: str) -> str:
    odd = r'[\x00-\x20<>"{}|^`\\]'
    inside = f"substr({iri}, 2, length({iri}) - 2)"
    escaped = rf"""array_join(transform(regexp_extract_all({inside}, '(?s).', 0), letter ->
        IF(letter RLIKE {spark_string(odd)}, '\\u00' || hex(letter), letter)), '')"""
    is_usual = f"{iri} RLIKE " + spark_string(rf"\A<[^{odd[1:]}*+>\z")
    return f"IF({is_usual}, {iri}, concat('<', {escaped}, '>'))"


def written_term_sql(term: str, may_be_bare: bool) -> str:
    """A term as N-Triples spells it."""
    suffix = f"""substring_index({term}, '"', -1)"""
    text = f"substr({term}, 2, length({term}) - length({suffix}) - 2)"
    for letter, escape in TEXT_ESCAPES.items():
        text = f"replace({text}, {spark_string(letter)}, {spark_string(escape)})"
    datatype = written_iri_sql(f"substr({suffix}, 3)")
    kind = f"""CASE WHEN {term} IN ('true', 'false') THEN 'boolean'
        WHEN {term} RLIKE '[eE]' THEN 'double'
        WHEN contains({term}, '.') THEN 'decimal' ELSE 'integer' END"""
    numeral = term if may_be_bare else f"""concat('"', {term}, '"^^<{NT_XSD}', {kind}, '>')"""
    return f"""CASE left({term}, 1)
        WHEN '<' THEN {written_iri_sql(term)}
        WHEN '_' THEN {term}
        WHEN '"' THEN
            concat('"', {text}, '"', IF(startswith({suffix}, '^'), '^^' || {datatype}, {suffix}))
        ELSE {numeral} END"""


def not_a_graph() -> Failure:
    message = "only the answer of a CONSTRUCT can be written as N-Triples"
    return Failure(ExitStatus.USAGE, message, hint="write TSV or Parquet")


class Answers:
    def __init__(self, files: Files, target: Target, options: Options) -> None:
        self.format = options.output_format
        self._is_one_file = options.single_file_format is not None
        self._files = files
        self._target = target
        self._tries = 0

    def write(self, frame: DataFrame, names: list[str], is_ordered: bool) -> None:
        """The parts of a folder, in the order of their names, are the answer in its order."""
        self._tries += 1
        written = f"{self._target.draft}/{self._tries}"
        terms = [written_term_sql(spark_name(name), self.format == "tsv") for name in names]
        if self.format == "parquet":
            columns = [f"{term} AS {spark_name(n)}" for term, n in zip(terms, names, strict=True)]
            # Parquet cannot hold rows with no column.
            frame = frame.selectExpr(*columns or ["string(NULL) AS `no variables`"])
        else:
            frame = self._lines(frame, names, terms, is_ordered)
        writer = frame.write.options(maxRecordsPerFile=0, **file_options(written))
        writer.save(written, "parquet" if self.format == "parquet" else "text")
        if self._is_one_file:
            (written,) = (part.path for part in self._files.members(written))
        self._target.publish(written)

    def _lines(
        self, frame: DataFrame, names: list[str], terms: list[str], is_ordered: bool
    ) -> DataFrame:
        if self.format == "tsv":
            cells = ", ".join(f"coalesce({term}, '')" for term in terms) or "''"
            line = rf"concat_ws('\t', {cells})"
        else:
            line = f"concat_ws(' ', {', '.join(terms)}, '.')"
        place = "monotonically_increasing_id()" if is_ordered else "0L"
        lines = frame.selectExpr(f"{line} AS line", f"{place} AS place")
        if self.format == "tsv":
            header = spark_string("\t".join(f"?{name}" for name in names))
            lines = frame.sparkSession.sql(f"SELECT {header} AS line, -1L AS place").union(lines)
        if self._is_one_file:
            # `coalesce(1)` would compute the last stage on one core, and might lose the order.
            lines = lines.repartition(1).sortWithinPartitions("place")
        return lines.select("line")
