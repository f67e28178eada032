//! A file that is read in chunks gives what `oxrdfio` reads from the whole.

use crate::store::{Store, assert_same, seeds, sorted};
use oxrdf::{GraphName, Term};
use oxrdfio::{RdfFormat, RdfParser};
use rand::prelude::*;
use sparqal_engine::{Fault, Fetched, Source};
use std::collections::BTreeSet;
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const BASE: &str = "http://base/";
const EXTENSIONS: [&str; 4] = ["nt", "nq", "ttl", "trig"];

/// The quads, with `_` for a blank node, and then how many blank subjects there are.
fn loaded(bytes: &[u8], extension: &str) -> Result<Vec<String>, Fault> {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let name = format!(
        "{}-{}.{extension}",
        std::process::id(),
        FILES.fetch_add(1, Relaxed)
    );
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, bytes).unwrap();
    let store = Store::new(2);
    let source = Source {
        name: path.clone(),
        base: BASE.into(),
        is_strict: true,
        ..Source::default()
    };
    let outcome = (store.0).load(source, None::<fn(&str) -> Option<Fetched>>, || true);
    std::fs::remove_file(path).unwrap();
    outcome?;
    let all = "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }";
    let cells =
        ["?g", "?s", "?p", "?o"].map(|x| format!("(IF(isBlank({x}), '_', STR({x})) AS {x}1)"));
    let query = format!(
        "SELECT {} (LCASE(LANG(?o)) AS ?l) (DATATYPE(?o) AS ?d) {{ {all} }}",
        cells.join(" ")
    );
    let mut rows = sorted(store.rows(&query));
    rows.extend(store.rows(&format!(
        "SELECT (COUNT(DISTINCT ?s) AS ?n) {{ {all} FILTER isBlank(?s) }}"
    )));
    Ok(rows)
}

fn parsed(text: &str, extension: &str) -> Option<Vec<String>> {
    let parser = RdfParser::from_format(RdfFormat::from_extension(extension).unwrap());
    let quads = parser.with_base_iri(BASE).unwrap().for_slice(text);
    let quads: std::collections::HashSet<_> = quads.collect::<Result<_, _>>().ok()?;
    let cell = |term: Term| match term {
        Term::NamedNode(iri) => iri.into_string(),
        Term::Literal(literal) => literal.value().into(),
        _ => "_".into(),
    };
    let blank = quads.iter().filter(|quad| quad.subject.is_blank_node());
    let blank = BTreeSet::from_iter(blank.map(|quad| quad.subject.to_string()));
    let row = |quad: oxrdf::Quad| {
        let graph = match quad.graph_name {
            GraphName::NamedNode(iri) => iri.into_string(),
            GraphName::BlankNode(_) => "_".into(),
            GraphName::DefaultGraph => "-".into(),
        };
        let kind = match &quad.object {
            Term::Literal(x) => format!("{} {}", x.language().unwrap_or(""), x.datatype().as_str()),
            _ => "- -".into(),
        };
        let triple = [quad.subject.into(), quad.predicate.into(), quad.object];
        format!("{graph} {} {kind}", triple.map(cell).join(" "))
    };
    let mut rows = sorted(quads.into_iter().map(row).collect());
    rows.push(blank.len().to_string());
    Some(rows)
}

fn statement(extension: &str, random: &mut StdRng) -> String {
    let n = random.random_range(0..3000);
    let subject = if n % 5 == 0 {
        format!("_:b{n}")
    } else {
        format!("<http://e/{n}>")
    };
    let object = match random.random_range(0..7) {
        0 => format!("_:b{n}"),
        1 => format!("\"é {n} .\"@en-GB"),
        2 => format!("\"0{n}\"^^<http://www.w3.org/2001/XMLSchema#integer>"),
        3 => format!(r#""\t\"\u00E9\n{n}""#),
        4 => format!("\"{n}\"^^<http://e/type>"),
        _ => format!("<http://e/é#{n}>"),
    };
    let triple = format!("{subject} <http://e/p{}> {object}", n % 3);
    let inner = "<http://e/in> <http://e/a> <http://e/text> .\n".repeat(n % 9);
    match (extension, random.random_range(0..400)) {
        (_, 0..20) => format!("{triple} . # a comment."),
        ("nq", 20..200) => format!("{triple} <http://e/g{}> .", n % 2),
        ("ttl" | "trig", 20) if n % 8 == 0 => {
            format!("@prefix e: <http://e/{n}/> . BASE <http://b/{n}/>")
        }
        ("ttl" | "trig", 21..24) => format!("e:s e:p \"\"\"{n}.\n{inner}\"\"\" ."),
        ("ttl" | "trig", 24..27) => {
            format!("e:s e:p {n} ; # not the end.\n e:q [ e:r ( 1.50 true ) ] .")
        }
        ("ttl" | "trig", 27..200) => format!("e:s{n} a <relative{n}>, _:b{n} ."),
        ("trig", 200..203) => format!("e:g {{\n{triple} .\n{inner}}}"),
        _ => format!("{triple} ."),
    }
}

/// Long enough for several chunks.
fn statements(extension: &str, seed: u64) -> Vec<String> {
    let mut random = StdRng::seed_from_u64(seed);
    let prefix = extension
        .starts_with('t')
        .then(|| "@prefix e: <http://e/> .".into());
    (prefix
        .into_iter()
        .chain((0..25_000).map(|_| statement(extension, &mut random))))
    .collect()
}

#[test]
fn chunks_give_the_quads_of_the_whole_in_any_encoding() {
    for (seed, extension) in seeds(4).flat_map(|seed| EXTENSIONS.map(|name| (seed, name))) {
        let line_end = if seed % 4 == 1 { "\r\n" } else { "\n" };
        let text = statements(extension, seed)
            .join("\n")
            .replace('\n', line_end);
        let bytes = match seed % 4 {
            0 | 1 => text.clone().into_bytes(),
            2 => ([0xFEFF]
                .into_iter()
                .chain(text.encode_utf16())
                .flat_map(u16::to_le_bytes))
            .collect(),
            _ => {
                let mut zipped =
                    flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
                zipped.write_all(text.as_bytes()).unwrap();
                zipped.finish().unwrap()
            }
        };
        let (found, expected) = (loaded(&bytes, extension), parsed(&text, extension));
        assert_same(
            &found.unwrap(),
            &expected.unwrap(),
            &format!("seed {seed}, {extension}"),
        );
    }
}

#[test]
fn a_string_may_be_longer_than_any_chunk() {
    let line = format!("\"{}\"", "é".repeat(3_000_000));
    let lines = format!("'''{}'''", "<http://e/a> <http://e/b> 1 .\n".repeat(30_000));
    for (extension, object) in [("nt", line), ("ttl", lines)] {
        let text = format!(
            "_:a <http://e/p> \"1\" .\n_:a <http://e/p> {object} .\n_:a <http://e/q> \"2\" ."
        );
        assert!(loaded(text.as_bytes(), extension).unwrap() == parsed(&text, extension).unwrap());
    }
}

#[test]
fn a_fault_far_into_a_file_names_its_line() {
    for extension in EXTENSIONS {
        for fault in [
            &b"<http://e/a b> <http://e/p> _:c ."[..],
            b"_:a <http://e/p> \"\xFF\" .",
        ] {
            let statements = statements(extension, 0);
            let [before, after] =
                [&statements[..20_000], &statements[20_000..]].map(|part| part.join("\n"));
            let bytes = [before.as_bytes(), fault, after.as_bytes()].join(&b'\n');
            let Err(Fault::Refused { line, .. }) = loaded(&bytes, extension) else {
                panic!("{extension} is not refused");
            };
            assert_eq!(line, Some(before.lines().count() as u64 + 1), "{extension}");
        }
    }
}

#[test]
fn a_damaged_line_is_refused_if_the_parsers_refuse_it() {
    let marks: Vec<char> = "<>\"\\_:.@^#-% \t\r\0é{a1".chars().collect();
    let mut refused = 0;
    for seed in seeds(1500) {
        let mut random = StdRng::seed_from_u64(seed);
        let extension = EXTENSIONS[seed as usize % 2];
        let mut line: Vec<char> = statement(extension, &mut random).chars().collect();
        let at = random.random_range(0..line.len());
        let end = line
            .len()
            .min(at + [0, 1, 1, 12].choose(&mut random).unwrap());
        line.splice(
            at..end,
            marks.choose(&mut random).copied().filter(|_| seed % 5 > 0),
        );
        let line = String::from_iter(line);
        // The content decides, and the damage may have made Turtle or N-Quads of it.
        let lenient = RdfParser::from_format(RdfFormat::NQuads).lenient();
        let is_by_lines = lenient.for_slice(&line).all(|quad| quad.is_ok());
        let expected = parsed(&line, if is_by_lines { "nq" } else { "trig" });
        assert_eq!(
            loaded(line.as_bytes(), extension).ok(),
            expected,
            "{line:?}"
        );
        refused += u64::from(expected.is_none());
    }
    assert!(refused > seeds(1500).end / 3);
}
