//! The sorting extension, against a plain loop over each row's frame.

use rand::rngs::StdRng;
use rand::{Rng, SeedableRng};
use sparqal_engine::{Engine, Fault};

/// The text of each cell.
fn ask(threads: usize, query: &str) -> Result<Vec<Vec<Option<String>>>, Fault> {
    let engine = Engine::start(threads, u64::MAX).expect("threads start");
    let answer = engine.query(format!("PREFIX sort: <urn:sparqal:sort:> {query}"), || true)?;
    let text = |row, column| Some(answer.value(row, column)?.text()?.into_owned());
    let row = |row| {
        (0..answer.columns().len())
            .map(|column| text(row, column))
            .collect()
    };
    Ok((0..answer.rows()).map(row).collect())
}

struct Row {
    part: i64,
    key: i64,
    value: Option<i64>,
}

fn random_rows(draw: &mut StdRng, count: usize, parts: i64) -> Vec<Row> {
    let mut row = || Row {
        part: draw.random_range(0..parts),
        key: draw.random_range(0..15),
        value: Some(draw.random_range(-4..5)).filter(|value| *value != 0),
    };
    (0..count).map(|_| row()).collect()
}

fn as_values(rows: &[Row]) -> String {
    let row = |(id, row): (usize, &Row)| {
        let value = row.value.map_or("UNDEF".into(), |value| value.to_string());
        format!("({id} {} {} {value})", row.part, row.key)
    };
    let rows: String = rows.iter().enumerate().map(row).collect();
    format!("VALUES (?id ?part ?key ?x) {{ {rows} }}")
}

fn edge(offset: Option<i64>) -> String {
    match offset {
        None => "sort:unbounded()".into(),
        Some(0) => "sort:current-row()".into(),
        Some(offset @ ..0) => format!("sort:preceding({})", -offset),
        Some(offset) => format!("sort:following({offset})"),
    }
}

const FUNCTIONS: [&str; 8] = [
    "sort:count()",
    "sort:count(sort:distinct(?x))",
    "sort:sum(?x)",
    "sort:sum(sort:distinct(?x))",
    "sort:min(?x)",
    "sort:max(?x)",
    "sort:group-concat(?x, ' ', sort:order-by(?x))",
    "sort:group-concat(sort:distinct(?x), ' ')",
];

/// What `FUNCTIONS` give.
fn aggregates(frame: &[&Row]) -> Vec<Option<String>> {
    let mut all: Vec<i64> = frame.iter().filter_map(|row| row.value).collect();
    all.sort();
    let mut distinct = all.clone();
    distinct.dedup();
    let sum = |values: &[i64]| values.iter().sum::<i64>().to_string();
    let list = |values: &[i64]| Vec::from_iter(values.iter().map(i64::to_string)).join(" ");
    let if_any = |text| Some(text).filter(|_| !all.is_empty());
    vec![
        Some(frame.len().to_string()),
        Some(distinct.len().to_string()),
        if_any(sum(&all)),
        if_any(sum(&distinct)),
        all.first().map(i64::to_string),
        all.last().map(i64::to_string),
        if_any(list(&all)),
        if_any(list(&distinct)),
    ]
}

fn windows(rows: &[Row], clauses: &str) -> String {
    let column = |(at, function)| {
        format!("(sort:over({function}, sort:partition-by(?part), {clauses}) AS ?w{at})")
    };
    let columns: String = FUNCTIONS.iter().enumerate().map(column).collect();
    format!("SELECT {columns} {{ {} }} ORDER BY ?id", as_values(rows))
}

#[test]
fn every_frame_has_its_rows() {
    for seed in 0..300 {
        let mut draw = StdRng::seed_from_u64(seed);
        let rows = random_rows(&mut draw, seed as usize % 40, 3);
        let (counts_rows, sign) = (draw.random(), if draw.random() { 1 } else { -1 });
        let [first, last] = [(); 2].map(|_| Some(draw.random_range(-5..7)).filter(|at| *at < 5));

        let key = if sign > 0 { "?key" } else { "sort:desc(?key)" };
        let (unit, tie) = if counts_rows {
            ("rows", ", ?id")
        } else {
            ("range", "")
        };
        let clauses = format!(
            "sort:order-by({key}{tie}), sort:{unit}({}, {})",
            edge(first),
            edge(last)
        );

        let expected = (0..rows.len()).map(|own| {
            let mut ids =
                Vec::from_iter((0..rows.len()).filter(|&id| rows[id].part == rows[own].part));
            ids.sort_by_key(|&id| sign * rows[id].key);
            let place = |id: usize| match counts_rows {
                true => ids.iter().position(|&other| other == id).unwrap() as i64,
                false => sign * rows[id].key,
            };
            let reach = first.unwrap_or(i64::MIN)..=last.unwrap_or(i64::MAX);
            let frame = ids
                .iter()
                .filter(|&&id| reach.contains(&(place(id) - place(own))));
            aggregates(&Vec::from_iter(frame.map(|&id| &rows[id])))
        });
        assert_eq!(
            ask(1, &windows(&rows, &clauses)),
            Ok(expected.collect()),
            "{seed}: {clauses}"
        );
    }
}

#[test]
fn ties_fall_the_same_way_on_any_number_of_threads() {
    for parts in [1, 500] {
        let rows = random_rows(&mut StdRng::seed_from_u64(1), 40_000, parts);
        let clauses = "sort:rows(sort:preceding(2), sort:current-row()), sort:ties-by(?key, ?x)";
        let query = windows(&rows, clauses);
        assert!(ask(1, &query).unwrap() == ask(4, &query).unwrap());
    }
}

#[test]
fn a_group_has_a_list_even_of_nothing() {
    let lists = |rows: &str| {
        let query = format!(
            "SELECT (SAMPLE(sort:array(?x, sort:order-by(sort:desc(?x)))) AS ?array)
               (SAMPLE(sort:group-concat(?x, '-')) AS ?text) {{ VALUES ?x {{ {rows} }} }}"
        );
        Vec::from_iter(ask(1, &query).unwrap().concat().into_iter().flatten())
    };
    assert_eq!(lists("'b' UNDEF 'a,'"), [",1=\" b,2=\" a%2C,", "a,-b"]);
    assert_eq!(lists("UNDEF"), [",", ""]);
    assert_eq!(lists(""), [",", ""]);
}

#[test]
fn a_call_out_of_its_place_is_refused() {
    for column in [
        "sort:rank()",
        "sort:over()",
        "sort:over(sort:rank()) + 1",
        "sort:over(sort:rank(1))",
        "sort:over(sort:rank(), ?x)",
        "sort:over(sort:count(), sort:rows(sort:preceding(-1), sort:unbounded()))",
        "sort:over(sort:count(), sort:range(sort:preceding(1), sort:unbounded()))",
        "SAMPLE(sort:sum(?x))",
    ] {
        let answer = ask(1, &format!("SELECT ({column} AS ?w) {{}}"));
        assert!(
            matches!(answer, Err(Fault::Refused { message, .. }) if message.contains("sort")),
            "{column}"
        );
    }
}
