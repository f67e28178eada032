//! XML as an XML processor must hand it on, which the parser of RDF/XML does not see to.
//!
//! That parser takes the end of the text for the end of the document, finds entities inside comments,
//! and stumbles over a comment or CDATA in the middle of a text. So it gets only tags, plain text with
//! line feeds, and one declaration for each entity.

use super::shown;
use crate::Map;
use memchr::memchr2;

/// With the entities inside it written out.
const LONGEST_ENTITY: usize = 1 << 20;
const COMMENT: &[u8] = b"<!--";
const CDATA: &[u8] = b"<![CDATA[";

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Text,
    /// It is not yet known which markup this is.
    Opening,
    /// A tag or a declaration, perhaps inside a quote.
    Markup(Option<u8>),
    /// A comment or a processing instruction, up to this.
    Dropped(&'static [u8]),
    CData,
}

#[derive(Default)]
pub struct Xml {
    state: State,
    /// What has been read of the current markup.
    held: Vec<u8>,
    follows_return: bool,
    in_doctype: bool,
    depth: usize,
    root: Option<String>,
    entity_lengths: Map<Vec<u8>, usize>,
}

/// The name of the first element.
pub fn root_of(head: &[u8]) -> Option<String> {
    let mut xml = Xml::default();
    head.chunks(256).find_map(|piece| {
        xml.clean(piece, &mut Vec::new()).ok()?;
        xml.root.take()
    })
}

impl Xml {
    /// Takes the text in pieces, cut anywhere.
    pub fn clean(&mut self, mut bytes: &[u8], out: &mut Vec<u8>) -> Result<(), String> {
        loop {
            if !self.follows_return {
                bytes = &bytes[self.copy_plain(bytes, out)..];
            }
            let Some((&byte, rest)) = bytes.split_first() else {
                return Ok(());
            };
            bytes = rest;
            let follows_return = std::mem::replace(&mut self.follows_return, byte == b'\r');
            if !(follows_return && byte == b'\n') {
                self.step(if byte == b'\r' { b'\n' } else { byte }, out)?;
            }
        }
    }

    pub fn is_whole(&self) -> bool {
        self.root.is_some() && self.depth == 0 && self.state == State::Text
    }

    /// Passes on the bytes that need no look, and gives their number.
    fn copy_plain(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> usize {
        let (end, to) = match self.state {
            State::Text if !self.in_doctype => (memchr2(b'<', b'\r', bytes), out),
            State::Markup(_) => {
                let is_mark = |byte: &u8| matches!(byte, b'"' | b'\'' | b'>' | b'[' | ..b' ');
                (bytes.iter().position(is_mark), &mut self.held)
            }
            _ => return 0,
        };
        let end = end.unwrap_or(bytes.len());
        to.extend_from_slice(&bytes[..end]);
        end
    }

    fn step(&mut self, byte: u8, out: &mut Vec<u8>) -> Result<(), String> {
        if self.state == State::Text && byte != b'<' {
            out.extend((!self.in_doctype).then_some(byte));
            self.in_doctype &= byte != b'>';
            return Ok(());
        }
        let in_value = matches!(self.state, State::Markup(Some(_)));
        let is_space = in_value && self.held[1] != b'!' && matches!(byte, b'\n' | b'\t');
        self.held.push(if is_space { b' ' } else { byte });
        let held = &self.held[..];
        self.state = match self.state {
            State::Text => State::Opening,
            State::Opening if held == b"<?" => State::Dropped(b"?>"),
            State::Opening if held == COMMENT => State::Dropped(b"-->"),
            State::Opening if held == CDATA => State::CData,
            State::Opening if COMMENT.starts_with(held) || CDATA.starts_with(held) => {
                State::Opening
            }
            State::Markup(Some(quote)) => State::Markup((byte != quote).then_some(quote)),
            State::Opening | State::Markup(None) => match byte {
                b'"' | b'\'' => State::Markup(Some(byte)),
                b'>' => self.end_markup(out).map(|()| State::Text)?,
                b'[' if held[1] == b'!' => {
                    self.in_doctype = true;
                    State::Text
                }
                _ => State::Markup(None),
            },
            State::Dropped(end) if held.ends_with(end) => State::Text,
            State::CData if held.ends_with(b"]]>") => {
                append_escaped(&held[CDATA.len()..held.len() - 3], b"<>&", out);
                State::Text
            }
            same => same,
        };
        if self.state == State::Text {
            self.held.clear();
        }
        Ok(())
    }

    fn end_markup(&mut self, out: &mut Vec<u8>) -> Result<(), String> {
        match self.held[1] {
            b'!' => return self.declare(out),
            b'/' => self.depth = self.depth.saturating_sub(1),
            _ => self.depth += usize::from(!self.held.ends_with(b"/>")),
        }
        self.root.get_or_insert_with(|| {
            let mut words = self.held[1..].split(|byte| b" \t\n/>".contains(byte));
            String::from_utf8_lossy(words.next().unwrap_or_default()).into()
        });
        out.extend_from_slice(&self.held);
        Ok(())
    }

    /// An entity that stands for a file or for markup is left out, so that only its use is a fault.
    fn declare(&mut self, out: &mut Vec<u8>) -> Result<(), String> {
        let Some((name, value)) = entity_in(&self.held) else {
            return Ok(());
        };
        // The first declaration holds.
        if self.entity_lengths.contains_key(name) || value.contains(&b'<') {
            return Ok(());
        }
        let inner = (value.split(|&byte| byte == b'&').skip(1)).filter_map(|rest| {
            self.entity_lengths
                .get(rest.split(|&byte| byte == b';').next()?)
        });
        let length = value.len() + inner.sum::<usize>();
        if length > LONGEST_ENTITY {
            let name = shown(&String::from_utf8_lossy(name));
            return Err(format!(
                "the entity `{name}` stands for more than 1 MiB of text"
            ));
        }
        self.entity_lengths.insert(name.into(), length);
        out.extend([b"<!DOCTYPE d [<!ENTITY ", name, b" \""].concat());
        append_escaped(value, b">\"", out);
        out.extend(b"\">]>");
        Ok(())
    }
}

/// The name and the value in `<!ENTITY name "value">`.
fn entity_in(declaration: &[u8]) -> Option<(&[u8], &[u8])> {
    let rest = declaration.strip_prefix(b"<!ENTITY")?.trim_ascii_start();
    let (name, rest) = rest.split_at(rest.iter().position(u8::is_ascii_whitespace)?);
    let (quote, rest) = rest.trim_ascii_start().split_first()?;
    let value = rest.split(|byte| byte == quote).next()?;
    matches!(quote, b'"' | b'\'').then_some((name, value))
}

fn append_escaped(text: &[u8], special: &[u8], out: &mut Vec<u8>) {
    for &byte in text {
        match special.contains(&byte) {
            true => out.extend(format!("&#{byte};").bytes()),
            false => out.push(byte),
        }
    }
}
