//! Data files into the store.

use crate::store::{Batch, DEFAULT_GRAPH, Store};
use crate::terms::{Id, Kind, Terms};
use crate::text::{Fault, decode};
use oxrdf::{GraphName, NamedNode, Quad};
use oxrdfio::{RdfFormat, RdfParseError, RdfParser, RdfSyntaxError};
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::path::Path;

/// Quads with a dictionary of their own, so that parts of a file can be read side by side.
#[derive(Default)]
struct Part {
    terms: Terms,
    quads: Batch,
}

impl Part {
    fn read<E>(quads: impl Iterator<Item = Result<Quad, E>>) -> Result<Self, E> {
        let mut part = Self::default();
        for quad in quads {
            let quad = quad?;
            let graph = match &quad.graph_name {
                GraphName::DefaultGraph => DEFAULT_GRAPH,
                GraphName::NamedNode(name) => part.terms.intern(name.as_ref().into()),
                GraphName::BlankNode(name) => part.terms.intern(name.as_ref().into()),
            };
            let [subject, predicate, object] = [
                quad.subject.as_ref().into(),
                quad.predicate.as_ref().into(),
                quad.object.as_ref(),
            ]
            .map(|term| part.terms.intern(term));
            part.quads
                .entry((graph, predicate))
                .or_default()
                .push([subject, object]);
        }
        Ok(part)
    }
}

/// An error starts "FILE:" and, where the line is known, "LINE:".
pub fn load(store: &mut Store, path: &Path, iri: &str, named: bool) -> Result<(), String> {
    let parts = parse(path, iri, named).map_err(|fault| {
        let line = fault
            .line
            .map(|line| format!("{line}:"))
            .unwrap_or_default();
        format!("{}:{line} error: {}", path.display(), fault.message)
    })?;

    // A label names the same blank node throughout a file, and in no other.
    let mut blank_nodes = FxHashMap::default();
    let mut all = Batch::default();
    let terms = store.terms.get_mut();
    for part in &parts {
        let ids: Vec<Id> = (part.terms.keys())
            .map(|key| match key.kind {
                Kind::Blank => *blank_nodes
                    .entry(key.text)
                    .or_insert_with(|| terms.fresh_blank_node()),
                _ => terms.intern_key(key),
            })
            .collect();
        let global = |id: Id| id.entry().map_or(id, |place| ids[place]);
        for (&(graph, predicate), pairs) in &part.quads {
            all.entry((global(graph), global(predicate)))
                .or_default()
                .extend(pairs.iter().map(|pair| pair.map(global)));
        }
    }
    store.insert(all);
    store.schedule_sweep();
    Ok(())
}

fn parse(path: &Path, iri: &str, named: bool) -> Result<Vec<Part>, Fault> {
    let text = decode(std::fs::read(path)?)?;
    let format = format_of(path)?;
    let mut parser = RdfParser::from_format(format).with_base_iri(iri)?;
    if named {
        parser = parser.with_default_graph(NamedNode::new(iri)?);
    }
    if matches!(format, RdfFormat::RdfXml | RdfFormat::JsonLd { .. }) {
        return Ok(vec![parse_by_lines(parser, &text)?]);
    }
    if let Some(parts) = parse_in_parallel(parser.clone(), &text) {
        return Ok(parts);
    }
    Ok(vec![
        Part::read(parser.for_slice(&text)).map_err(|error| syntax_fault(&error, None, &text))?,
    ])
}

fn format_of(path: &Path) -> Result<RdfFormat, Fault> {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    // TriG takes in Turtle and N-Triples, so it is the best guess for a pipe.
    let extension = name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .map_or("trig", |(_, extension)| extension);
    RdfFormat::from_extension(if extension == "owl" { "rdf" } else { extension }).ok_or_else(|| {
        Fault {
            line: None,
            message: format!(
                "`.{extension}` names no RDF format; use .ttl, .trig, .nt, .nq, .rdf or .jsonld"
            ),
        }
    })
}

/// Gives nothing for a format that cannot be split, or on an error: a part does not know its lines.
fn parse_in_parallel(parser: RdfParser, text: &str) -> Option<Vec<Part>> {
    if !matches!(parser.format(), RdfFormat::NTriples | RdfFormat::NQuads) {
        return None;
    }
    let cores = std::thread::available_parallelism().ok()?.get();
    std::thread::scope(|scope| {
        let readers: Vec<_> = (parser
            .split_slice_for_parallel_parsing(text, cores)
            .into_iter())
        .map(|quads| scope.spawn(|| Part::read(quads).ok()))
        .collect();
        readers
            .into_iter()
            .map(|reader| reader.join().ok()?)
            .collect()
    })
}

/// For parsers whose errors may have no place: they get a line at a time, and we count.
fn parse_by_lines(parser: RdfParser, text: &str) -> Result<Part, Fault> {
    struct Lines<'a>(&'a [u8], &'a Cell<u64>, bool);
    impl std::io::Read for Lines<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let Self(rest, line, at_start) = self;
            let available = &rest[..rest.len().min(buffer.len())];
            let length = memchr::memchr(b'\n', available).map_or(available.len(), |end| end + 1);
            line.set(line.get() + u64::from(*at_start && length > 0));
            *at_start = available[..length].ends_with(b"\n");
            rest.read(&mut buffer[..length])
        }
    }
    let line = Cell::new(0);
    Part::read(parser.for_reader(Lines(text.as_bytes(), &line, true))).map_err(
        |error| match error {
            RdfParseError::Syntax(error) => syntax_fault(&error, Some(line.get().max(1)), text),
            RdfParseError::Io(error) => error.into(),
        },
    )
}

fn syntax_fault(error: &RdfSyntaxError, line_read: Option<u64>, text: &str) -> Fault {
    let line = error
        .location()
        .map(|place| place.start.line + 1)
        .or(line_read);
    let full = error.to_string();
    let own_place = full
        .starts_with("Parser error")
        .then(|| full.split_once(": "))
        .flatten();
    let mut message = own_place.map_or(full.as_str(), |(_, rest)| rest).to_owned();
    let source_line = line
        .and_then(|line| text.lines().nth(line as usize - 1))
        .unwrap_or_default();
    if source_line.contains(['“', '”', '‘', '’']) {
        message += "\nhint: this line has curly quotes, as in text pasted from a PDF; RDF needs straight ones";
    }
    Fault { line, message }
}
