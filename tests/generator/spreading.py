"""Random loops that spread a number along edges, and divide by counts that may or may not be 0."""

DOMAINS = ["?a :p ?e", "?a :q ?e", "GRAPH :g1 { ?a :p ?e }"]
SPARSE_DOMAINS = ["?a :q :n1", "?a :absent ?e", "?a :p ?a"]
EDGES = ["?a :p ?c .", "?c :q ?a .", "{ ?a :p ?c } UNION { ?c :p ?a }"]
DEGREES = [
    "SELECT ?a (COUNT(*) AS ?d) { ?a :p ?c } GROUP BY ?a",
    "SELECT ?a (COUNT(?c) AS ?d) { QVALUES(edges) } GROUP BY ?a",
    "SELECT ?a (COUNT(?c) AS ?d) { ?a :q ?e OPTIONAL { ?a :p ?c } } GROUP BY ?a",
]


def spreading(c, has_blank_nodes):
    domain = c.pick(DOMAINS * 9 + SPARSE_DOMAINS)
    counted = c.pick([domain, domain, *DOMAINS, *SPARSE_DOMAINS])
    one = c.pick(["1e0", "1"])
    size = c.pick(["QVALUES(size)", f"{{ SELECT (COUNT(*) AS ?n) {{ {counted} }} }}"])
    beside = c.pick(["{} {}", "{1} {0}", "{1} OPTIONAL {{ {0} }}", "GRAPH :g2 {{ {} {} }}"])
    start = f"{beside.format(domain, size)} BIND({one} / ?n AS ?b)"

    operands = ["QVALUES(score)", c.pick(["QVALUES(edges)", *EDGES])]
    share = c.pick(["?b", "?b * 0.5", "?b / ?d", "IF(?b < 100, ?b, 1)"])
    operands += ["QVALUES(degree)"] if "?d" in share else []
    where = " ".join(c.some(operands, len(operands)))
    passed = f"SELECT (?c AS ?a) (SUM({share}) AS ?b) {{ {where} }} GROUP BY ?c"
    body = [f"LET score = ({passed});"]
    if c.one_in(2):
        body = [
            f"LET passed = ({passed.replace('AS ?b', 'AS ?got')});",
            "LET total = (SELECT (SUM(?got) AS ?total) { QVALUES(passed) });",
            f"""LET score = (SELECT DISTINCT ?a (COALESCE(?got, 0) + (1 + ?total) / ?n AS ?b) {{
              {domain} {size} QVALUES(total) OPTIONAL {{ QVALUES(passed) }} }});""",
        ]
    if c.one_in(3):
        windows = ["?b / COUNT(*) OVER ()", "MAX(?b) OVER (PARTITION BY ?a)"]
        windows += [] if has_blank_nodes else ["MIN(?b) OVER (ORDER BY ?a)"]
        line = f"LET score = (SELECT ?a ({c.pick(windows)} AS ?b) {{ QVALUES(score) }});"
        body.insert(c.pick([0, len(body)]), line)
    return "\n".join(
        [
            f"LET size = (SELECT (COUNT(*) AS ?n) {{ {counted} }});",
            f"LET edges = (SELECT ?a ?c {{ {c.pick(EDGES)} }});",
            f"LET degree = ({c.pick(DEGREES)});",
            f"LET score = (SELECT DISTINCT ?a ?b {{ {start} }});",
            "DO (",
            *body,
            f") UNTIL (TIMES {1 + c.below(7)});",
            "RETURN(score);",
        ]
    )
