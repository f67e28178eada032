//! Data files into the store. One thread reads the next chunks while the others parse the last.

mod lines;
mod part;
mod stream;
mod text;
mod turtle;

use crate::engine::{Fault, Stop};
use crate::parallel;
use crate::store::{DEFAULT_GRAPH, Quads, Store, Table};
use crate::terms::Id;
use oxrdfio::RdfFormat;
use part::Part;
use std::collections::VecDeque;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use text::{Chunk, Text};
use values::Value;

const CHUNKS_PER_THREAD: usize = 4;
const MOST_CHUNKS: usize = 64;
/// So many triples may wait to be sorted, however few of them differ.
const FEW_TRIPLES: usize = 1 << 19;

pub struct File<'a> {
    pub path: &'a Path,
    /// The base of its relative IRIs and, if `is_named`, the name of its graph.
    pub iri: &'a str,
    pub is_named: bool,
}

#[derive(Default)]
pub struct Progress {
    pub bytes: AtomicU64,
    pub size: AtomicU64,
    pub triples: AtomicU64,
}

struct Loader<'a> {
    store: &'a mut Store,
    format: RdfFormat,
    base: &'a str,
    graph: Id,
    progress: &'a Progress,
    stop: &'a Stop,
    /// The base and prefixes that hold after the lines that have been read, as one line of Turtle.
    declarations: String,
    lines: u64,
    waiting: Quads,
    waiting_count: usize,
    stored_count: usize,
}

pub fn load(
    store: &mut Store,
    file: &File<'_>,
    progress: &Progress,
    stop: &Stop,
) -> Result<(), Fault> {
    let opened = std::fs::File::open(file.path).map_err(fault_of)?;
    progress
        .size
        .store(opened.metadata().map_or(0, |about| about.len()), Relaxed);
    progress.bytes.store(0, Relaxed);
    progress.triples.store(0, Relaxed);
    let mut text = Text::open(opened, progress).map_err(fault_of)?;
    let format = format_of(file.path)?;
    text.needs_full_stop = matches!(format, RdfFormat::Turtle | RdfFormat::TriG);
    store.files += 1;
    let mut loader = Loader {
        graph: match file.is_named {
            true => store.terms_mut().intern(Value::Iri(file.iri.into())),
            false => DEFAULT_GRAPH,
        },
        store,
        format,
        base: file.iri,
        progress,
        stop,
        declarations: if text.needs_full_stop {
            turtle::declare_base(file.iri)
        } else {
            String::new()
        },
        lines: 0,
        waiting: Quads::new(),
        waiting_count: 0,
        stored_count: 0,
    };
    loader.read(&mut text)?;
    loader.finish();
    Ok(())
}

fn fault_of(error: std::io::Error) -> Fault {
    Fault::refused(
        error
            .to_string()
            .split(" (os error")
            .next()
            .unwrap_or_default(),
    )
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
        Fault::refused(format!(
            "`.{extension}` names no RDF format; use .ttl, .trig, .nt, .nq, .rdf or .jsonld, with or without .gz"
        ))
    })
}

impl Loader<'_> {
    fn read(&mut self, text: &mut Text<'_>) -> Result<(), Fault> {
        let wave = (CHUNKS_PER_THREAD * parallel::workers()).min(MOST_CHUNKS);
        let mut chunks = VecDeque::from_iter(text.next_chunk().map_err(fault_of)?);
        let mut width = 1;
        while !chunks.is_empty() {
            let read_on = || {
                (chunks.len()..width + wave)
                    .map_while(|_| text.next_chunk().transpose())
                    .collect::<Result<Vec<_>, _>>()
            };
            let (parsed, more) = rayon::join(
                || {
                    parallel::map(chunks.iter().take(width).collect(), |chunk| {
                        self.parse(chunk)
                    })
                },
                read_on,
            );
            chunks.extend(more.map_err(fault_of)?);
            let mut parts = Vec::new();
            for result in parsed {
                let Some((part, declarations, lines)) = result else {
                    self.take(parts)?;
                    return self.stream(chunks, text);
                };
                parts.push(part);
                chunks.pop_front();
                self.lines += lines;
                // The later chunks were read with other declarations, so they are read again.
                if std::mem::replace(&mut self.declarations, declarations) != self.declarations {
                    break;
                }
            }
            width = (2 * parts.len()).min(wave);
            self.take(parts)?;
        }
        Ok(())
    }

    /// The chunk's quads, the declarations after it, and its number of lines.
    fn parse(&self, chunk: &Chunk) -> Option<(Part, String, u64)> {
        let text = chunk.text().ok().filter(|_| chunk.is_whole)?;
        let (part, terms, has_graphs) = (
            self.empty_part(),
            &self.store.terms,
            self.format.supports_datasets(),
        );
        let (part, declarations) = match self.format {
            RdfFormat::NTriples | RdfFormat::NQuads => {
                (lines::read(&text, has_graphs, part, terms)?, String::new())
            }
            RdfFormat::Turtle | RdfFormat::TriG => {
                turtle::read(&self.declarations, &text, has_graphs, part, terms)?
            }
            _ => return None,
        };
        Some((part, declarations, text::lines_in(&chunk.bytes)))
    }

    fn empty_part(&self) -> Part {
        Part::new(self.graph, self.store.files)
    }

    fn take(&mut self, parts: Vec<Part>) -> Result<(), Fault> {
        self.stop.check()?;
        let count: usize = parts.iter().map(|part| part.quads.len()).sum();
        self.progress.triples.fetch_add(count as u64, Relaxed);
        let terms = self.store.terms_mut();
        let with_ids = parts
            .into_iter()
            .map(|part| (part.store_terms(terms), part))
            .collect();
        for quads in parallel::map(with_ids, |(ids, part)| part.into_quads(&ids)) {
            for (name, pairs) in quads {
                self.waiting.entry(name).or_default().append(pairs);
            }
        }
        // Memory follows the distinct triples, of which there is at least one for every four terms.
        self.waiting_count += count;
        if self.waiting_count > FEW_TRIPLES + 4 * self.store.terms.count() + 2 * self.stored_count {
            self.store.insert(std::mem::take(&mut self.waiting));
            self.waiting_count = 0;
            self.stored_count = self.store.tables().map(Table::len).sum();
        }
        Ok(())
    }

    /// When triples were stored depends on the threads, so no trace of that may stay.
    fn finish(self) {
        self.store.insert(self.waiting);
        (self.store.graphs.values_mut())
            .flat_map(|graph| graph.values_mut())
            .for_each(Table::compact);
        self.store.schedule_sweep();
    }
}
