//! Reading on one thread: for a format that cannot be cut into chunks, and to place a fault.

use super::document::Document;
use super::part::Part;
use super::syntax::SYNTAXES;
use super::text::{Chunk, Text, lines_in};
use super::tokens::Tokens;
use super::xml::Xml;
use super::{fault_of, hinted, shown};
use crate::Fault;
use oxrdf::Quad;
use oxrdfio::{RdfFormat, RdfParseError, RdfParser};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::Read;

const QUADS_PER_PART: usize = 1 << 12;
const LONGEST_PIECE: usize = 1 << 13;

pub enum Parsing {
    /// The parser leaves IRIs and language tags to us.
    Lenient,
    Strict,
}

/// What the text passes on its way to the parser.
enum Filter {
    None,
    Tokens(Tokens),
    Xml(Box<Xml>),
}

/// Gives the parser a line at a time, since some of its errors have no place, and counts them.
struct Lines<'t, 'a> {
    chunks: VecDeque<Chunk>,
    source: &'t mut Text<'a>,
    text: Vec<u8>,
    at: usize,
    /// How many lines come before `text`.
    earlier_lines: u64,
    filter: Filter,
    filtered: VecDeque<u8>,
    has_ended: bool,
    fault: Option<Fault>,
}

impl Lines<'_, '_> {
    fn refill(&mut self) -> Result<(), Fault> {
        let next = match self.chunks.pop_front() {
            Some(chunk) => Some(chunk),
            None => self.source.next_chunk().map_err(fault_of)?,
        };
        let Some(chunk) = next else {
            self.has_ended = true;
            return match &self.filter {
                Filter::Xml(xml) if !xml.is_whole() => {
                    Err(self.fault_at(self.line(), cut_off("before its XML is closed")))
                }
                _ => Ok(()),
            };
        };
        self.earlier_lines += lines_in(&self.text);
        chunk.text().map_err(|lines| Fault::Refused {
            message: format!(
                "these bytes are not valid {}; save the file as UTF-8",
                self.source.encoding.name()
            ),
            line: Some(self.earlier_lines + lines + 1),
        })?;
        (self.text, self.at) = (chunk.bytes, 0);
        Ok(())
    }

    fn filter_more(&mut self) -> Result<(), Fault> {
        let mut out = Vec::from(std::mem::take(&mut self.filtered));
        while out.is_empty() && !self.has_ended {
            if self.at == self.text.len() {
                self.refill()?;
            }
            let rest = &self.text[self.at..self.text.len().min(self.at + LONGEST_PIECE)];
            let piece = &rest[..memchr::memchr(b'\n', rest).map_or(rest.len(), |end| end + 1)];
            self.at += piece.len();
            let outcome = match &mut self.filter {
                Filter::Xml(xml) => xml.clean(piece, &mut out),
                Filter::Tokens(tokens) => tokens
                    .check(piece)
                    .map(|()| out.extend(piece))
                    .map_err(String::from),
                Filter::None => {
                    out.extend(piece);
                    Ok(())
                }
            };
            outcome.map_err(|message| self.fault_at(self.line(), message))?;
        }
        self.filtered = out.into();
        Ok(())
    }

    /// The last that the parser was given, from 0.
    fn line(&self) -> u64 {
        self.earlier_lines + lines_in(&self.text[..self.at.saturating_sub(1)])
    }

    fn fault_at(&self, line: u64, mut message: String) -> Fault {
        let text = (line.checked_sub(self.earlier_lines))
            .and_then(|at| self.text.split(|&byte| byte == b'\n').nth(at as usize));
        let has_curly_quotes =
            String::from_utf8_lossy(text.unwrap_or_default()).contains(['“', '”', '‘', '’']);
        if has_curly_quotes && !message.contains('\n') {
            message = hinted(
                &message,
                "this line has curly quotes, as in text pasted from a PDF; RDF needs straight ones",
            );
        }
        Fault::Refused {
            message,
            line: Some(line + 1),
        }
    }
}

fn cut_off(place: &str) -> String {
    hinted(
        &format!("the file ends {place}"),
        "it may have been cut off, as by a download that stopped",
    )
}

struct Shared<'s, 't, 'a>(&'s RefCell<Lines<'t, 'a>>);

impl Read for Shared<'_, '_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let lines = &mut *self.0.borrow_mut();
        if lines.filtered.is_empty() && lines.fault.is_none() {
            lines.fault = lines.filter_more().err();
        }
        match lines.fault {
            Some(_) => Err(std::io::ErrorKind::InvalidData.into()),
            None => lines.filtered.read(buffer),
        }
    }
}

impl Document<'_, '_> {
    /// Reads the chunks, and then the rest of the text.
    pub fn stream(
        &mut self,
        parsing: Parsing,
        chunks: VecDeque<Chunk>,
        source: &mut Text<'_>,
    ) -> Result<(), Fault> {
        self.stream_with(
            parsing,
            chunks,
            source,
            |_| true,
            |document, part| document.take(vec![part]),
        )
    }

    pub fn stream_with(
        &mut self,
        parsing: Parsing,
        chunks: VecDeque<Chunk>,
        source: &mut Text<'_>,
        mut is_wanted: impl FnMut(&Quad) -> bool,
        mut take: impl FnMut(&mut Self, Part) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        source.needs_full_stop = false;
        let lines = RefCell::new(Lines {
            chunks,
            source,
            text: self.state.declarations.clone().into(),
            at: 0,
            earlier_lines: self.state.lines,
            filter: match self.format {
                RdfFormat::RdfXml => Filter::Xml(Box::default()),
                RdfFormat::JsonLd { .. } => Filter::None,
                _ => Filter::Tokens(Tokens::default()),
            },
            filtered: VecDeque::new(),
            has_ended: false,
            fault: None,
        });
        let contexts = self.contexts.clone();
        let parser = match parsing {
            Parsing::Lenient => RdfParser::from_format(self.format).lenient(),
            Parsing::Strict => RdfParser::from_format(self.format),
        };
        let mut quads = (parser.with_base_iri(self.base).map_err(Fault::refused)?)
            .for_reader(Shared(&lines))
            .with_document_loader(move |url| contexts.load(url).ok_or("no context".into()))
            .peekable();
        while quads.peek().is_some() {
            let mut part = self.intake.empty_part();
            for quad in quads.by_ref().take(QUADS_PER_PART) {
                let lines = lines.borrow();
                let quad = quad.map_err(|error| self.fault_for(error, &lines, part.quads.len()))?;
                if is_wanted(&quad) {
                    (part.add(&quad)).map_err(|message| lines.fault_at(lines.line(), message))?;
                }
            }
            part.look_up(&self.intake.store.terms);
            take(self, part)?;
        }
        Ok(())
    }

    /// `pending` is the number of quads that have been read but not taken.
    fn fault_for(&self, error: RdfParseError, lines: &Lines<'_, '_>, pending: usize) -> Fault {
        let error = match (lines.fault.clone(), self.contexts.take_fault(), error) {
            (Some(fault), ..) => return fault,
            (_, Some(message), _) => return Fault::refused(message),
            (.., RdfParseError::Io(error)) => return fault_of(error),
            (.., RdfParseError::Syntax(error)) => error,
        };
        let line =
            (error.location()).map_or(lines.line(), |place| self.state.lines + place.start.line);
        let full = error.to_string();
        let own_place = full
            .starts_with("Parser error")
            .then(|| full.split_once(": "));
        let message = shown(own_place.flatten().map_or(&full, |(_, rest)| rest));
        let is_unknown = self.claim.is_none()
            && self.format == RdfFormat::TriG
            && self.state.quads + pending == 0;
        let is_at_end = message.to_lowercase().contains("unexpected end");
        let message = if lines.has_ended && is_at_end {
            cut_off("in the middle of a statement")
        } else if is_unknown {
            hinted(
                &format!("this is no known syntax; read as Turtle: {message}"),
                SYNTAXES,
            )
        } else {
            message
        };
        lines.fault_at(line, message)
    }
}
