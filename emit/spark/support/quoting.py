"""Text as a part of a Spark SQL statement."""


def spark_string(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


def spark_name(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"
