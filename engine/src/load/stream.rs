//! Reading on one thread: for a format that cannot be cut into chunks, and to place a fault.

use super::text::{Chunk, Text, lines_in};
use super::{Loader, fault_of};
use crate::Fault;
use oxrdfio::{RdfFormat, RdfParseError, RdfParser, RdfSyntaxError};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::Read;

const QUADS_PER_PART: usize = 1 << 12;

/// Gives the parser a line at a time, since some of its errors have no place, and counts them.
struct Lines<'t, 'a> {
    chunks: VecDeque<Chunk>,
    source: &'t mut Text<'a>,
    text: String,
    at: usize,
    /// How many lines come before `text`.
    earlier_lines: u64,
    fault: Option<Fault>,
}

impl Lines<'_, '_> {
    fn refill(&mut self) -> Result<(), Fault> {
        let next = match self.chunks.pop_front() {
            Some(chunk) => Some(chunk),
            None => self.source.next_chunk().map_err(fault_of)?,
        };
        let Some(chunk) = next else { return Ok(()) };
        self.earlier_lines += lines_in(self.text.as_bytes());
        let invalid = |lines| Fault::Refused {
            message: format!(
                "these bytes are not valid {}; save the file as UTF-8",
                self.source.encoding.name()
            ),
            line: Some(self.earlier_lines + lines + 1),
        };
        (self.text, self.at) = (chunk.text().map_err(invalid)?.into_owned(), 0);
        Ok(())
    }

    /// `first_line` is how many lines came before the parser's first.
    fn syntax_fault(&self, error: &RdfSyntaxError, first_line: u64, format: RdfFormat) -> Fault {
        let read = lines_in(&self.text.as_bytes()[..self.at.saturating_sub(1)]);
        let line = (error.location()).map_or(self.earlier_lines + read, |place| {
            first_line + place.start.line
        });
        let full = error.to_string();
        let own_place = full
            .starts_with("Parser error")
            .then(|| full.split_once(": "))
            .flatten();
        let mut message = match own_place {
            _ if full.contains("LoadDocumentCallback") => {
                "a context in another file is not fetched; copy it into this one".into()
            }
            Some((_, rest)) => rest.into(),
            None => full,
        };
        let source_line = (line.checked_sub(self.earlier_lines))
            .and_then(|at| self.text.lines().nth(at as usize));
        if let Some(hint) = hint_for(source_line.unwrap_or_default(), format) {
            message = format!("{message}\nhint: {hint}");
        }
        Fault::Refused {
            message,
            line: Some(line + 1),
        }
    }
}

fn hint_for(line: &str, format: RdfFormat) -> Option<&'static str> {
    let is_by_lines = matches!(format, RdfFormat::NTriples | RdfFormat::NQuads);
    let first_word = line.split_whitespace().next()?.trim_start_matches('@');
    let declares = |word: &&str| first_word.eq_ignore_ascii_case(word);
    if line.contains(['“', '”', '‘', '’']) {
        Some("this line has curly quotes, as in text pasted from a PDF; RDF needs straight ones")
    } else if line.contains("<<") && line.contains(">>") {
        Some("this looks like RDF-star, which the embedded store does not read")
    } else if is_by_lines && ["prefix", "base"].iter().any(declares) {
        Some("this looks like Turtle or TriG; give the file the ending .ttl or .trig")
    } else {
        None
    }
}

struct Shared<'s, 't, 'a>(&'s RefCell<Lines<'t, 'a>>);

impl Read for Shared<'_, '_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let lines = &mut *self.0.borrow_mut();
        if lines.at == lines.text.len() {
            lines.fault = lines.refill().err();
        }
        if lines.fault.is_some() {
            return Err(std::io::ErrorKind::InvalidData.into());
        }
        let rest = &lines.text.as_bytes()[lines.at..];
        let available = &rest[..rest.len().min(buffer.len())];
        let length = memchr::memchr(b'\n', available).map_or(available.len(), |end| end + 1);
        buffer[..length].copy_from_slice(&available[..length]);
        lines.at += length;
        Ok(length)
    }
}

impl Loader<'_> {
    /// Reads the chunks, and then the rest of the text.
    pub fn stream(&mut self, chunks: VecDeque<Chunk>, source: &mut Text<'_>) -> Result<(), Fault> {
        let lines = RefCell::new(Lines {
            chunks,
            source,
            text: self.declarations.clone(),
            at: 0,
            earlier_lines: self.lines,
            fault: None,
        });
        let parser = RdfParser::from_format(self.format)
            .with_base_iri(self.base)
            .map_err(Fault::refused)?;
        let mut quads = parser.for_reader(Shared(&lines)).peekable();
        while quads.peek().is_some() {
            let mut part = self.empty_part();
            for quad in quads.by_ref().take(QUADS_PER_PART) {
                part.add(
                    &quad.map_err(|error| match (lines.borrow().fault.clone(), error) {
                        (Some(fault), _) => fault,
                        (_, RdfParseError::Syntax(error)) => {
                            lines.borrow().syntax_fault(&error, self.lines, self.format)
                        }
                        (_, RdfParseError::Io(error)) => fault_of(error),
                    })?,
                );
            }
            part.look_up(&self.store.terms);
            self.take(vec![part])?;
        }
        Ok(())
    }
}
