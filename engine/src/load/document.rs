//! One document. One thread reads the next chunks while the others parse the last.
//!
//! Whatever is not XML or JSON is first read as N-Quads, which is by far the fastest. From the first
//! chunk that is not, it is read as TriG, which takes in Turtle.

use super::contexts::Contexts;
use super::intake::Intake;
use super::part::Part;
use super::stream::Parsing;
use super::syntax::{self, Reach};
use super::text::{Chunk, Text, lines_in};
use super::{fault_of, lines, turtle};
use crate::engine::Fault;
use crate::parallel;
use oxrdfio::RdfFormat;
use std::collections::VecDeque;

const CHUNKS_PER_THREAD: usize = 4;
const MOST_CHUNKS: usize = 64;

pub struct Document<'d, 'a> {
    pub intake: &'d mut Intake<'a>,
    pub contexts: &'d Contexts,
    pub name: &'d str,
    pub base: &'d str,
    /// What its ending or its server says that it is.
    pub claim: Option<RdfFormat>,
    pub format: RdfFormat,
    pub state: State,
}

#[derive(Default)]
pub struct State {
    /// The base and prefixes that hold after the lines that have been read, as one line of Turtle.
    pub declarations: String,
    pub lines: u64,
    pub quads: usize,
    /// It is known to be N-Triples or N-Quads, where no base applies.
    keeps_relative_iris: bool,
    has_stray_graphs: bool,
}

impl Document<'_, '_> {
    /// Gives the number of quads.
    pub fn read(mut self, first: Chunk, text: &mut Text<'_>) -> Result<usize, Fault> {
        self.intake.store.files += 1;
        self.state.keeps_relative_iris = syntax::is_by_lines(self.claim);
        match self.format {
            RdfFormat::JsonLd { .. } => self.read_json_ld([first].into(), text)?,
            _ => self.read_chunks([first].into(), text)?,
        }
        if self.state.has_stray_graphs {
            self.intake.findings.with_stray_graphs.add(self.name);
        }
        Ok(self.state.quads)
    }

    fn read_chunks(
        &mut self,
        mut chunks: VecDeque<Chunk>,
        text: &mut Text<'_>,
    ) -> Result<(), Fault> {
        let wave = (CHUNKS_PER_THREAD * parallel::workers()).min(MOST_CHUNKS);
        let mut width = 1;
        while !chunks.is_empty() {
            text.needs_full_stop = self.format == RdfFormat::TriG
                || self.format == RdfFormat::NQuads && !self.state.keeps_relative_iris;
            let mut parsed = Vec::new();
            let more = rayon::in_place_scope(|scope| {
                let front = chunks.iter().take(width).collect();
                scope.spawn(|_| parsed = parallel::map(front, |chunk| self.parse(chunk)));
                (chunks.len()..width + wave)
                    .map_while(|_| text.next_chunk().transpose())
                    .collect::<Result<Vec<_>, _>>()
            });
            chunks.extend(more.map_err(fault_of)?);
            let mut parts = Vec::new();
            let mut has_failed = false;
            for result in parsed {
                let Some((part, declarations, lines)) = result else {
                    has_failed = true;
                    break;
                };
                parts.push(part);
                chunks.pop_front();
                self.state.lines += lines;
                // The later chunks were read with other declarations, so they are read again.
                let state = &mut self.state;
                if std::mem::replace(&mut state.declarations, declarations) != state.declarations {
                    break;
                }
            }
            width = (2 * parts.len()).clamp(1, wave);
            self.take(parts)?;
            if has_failed && !self.reconsider(&chunks[0]) {
                return self.stream(Parsing::Lenient, chunks, text);
            }
        }
        Ok(())
    }

    /// The chunk's quads, the declarations after it, and its number of lines.
    fn parse(&self, chunk: &Chunk) -> Option<(Part, String, u64)> {
        let text = chunk.text().ok().filter(|_| chunk.is_whole)?;
        let (part, terms) = (self.intake.empty_part(), &self.intake.store.terms);
        let (part, declarations) = match self.format {
            RdfFormat::NQuads => {
                let part = lines::read(text, part, terms)?;
                let is_right = self.state.keeps_relative_iris || !part.has_relative_iris();
                is_right.then_some((part, String::new()))?
            }
            RdfFormat::TriG => turtle::read(&self.state.declarations, text, part, terms)?,
            _ => return None,
        };
        Some((part, declarations, lines_in(&chunk.bytes)))
    }

    /// After a chunk has failed, tells whether there is now another way to read it.
    fn reconsider(&mut self, chunk: &Chunk) -> bool {
        if self.format != RdfFormat::NQuads {
            return false;
        }
        let as_lines = syntax::reach(RdfFormat::NQuads, &chunk.bytes);
        let as_turtle = || syntax::reach(RdfFormat::TriG, &chunk.bytes);
        let is_turtle = match (as_lines, self.state.keeps_relative_iris) {
            (Reach::End, true) => false,
            (_, true) => as_turtle() > as_lines,
            (Reach::Line(0), false) => true,
            (_, false) => as_turtle() >= as_lines,
        };
        if is_turtle {
            self.format = RdfFormat::TriG;
            self.state.declarations = turtle::declare_base(self.base);
        }
        is_turtle || !std::mem::replace(&mut self.state.keeps_relative_iris, true)
    }

    pub fn take(&mut self, parts: Vec<Part>) -> Result<(), Fault> {
        let claims_triples = matches!(self.claim, Some(RdfFormat::NTriples | RdfFormat::Turtle));
        for part in &parts {
            self.state.quads += part.quads.len();
            self.state.has_stray_graphs |= claims_triples && part.names_graphs;
        }
        self.intake.take(parts, self.name)
    }
}
