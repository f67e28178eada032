//! N-Triples and N-Quads. A plain line is only cut into its terms, which is ten times as fast as
//! parsing it, and an IRI is checked when it is first seen. Any other line goes to the parser.

use super::odd::{Oddity, is_language};
use super::part::Part;
use super::tokens;
use crate::terms::{Id, Terms, keys};
use memchr::memchr_iter;
use oxrdf::NamedNodeRef;
use oxttl::NQuadsParser;
use values::Value;

const NO_IRIS: [(&str, Id); 4] = [(">", Id::UNBOUND); 4];

struct Reader<'t> {
    part: Part,
    /// The IRI that each place of a line had last. Neighbouring lines mostly share some.
    last: [(&'t str, Id); 4],
    checked_datatype: &'t str,
}

/// Nothing if the text has a fault.
pub fn read(text: &str, mut part: Part, terms: &Terms) -> Option<Part> {
    part.reserve(text.len());
    let mut reader = Reader {
        part,
        last: NO_IRIS,
        checked_datatype: ">",
    };
    let has_escapes = memchr::memchr2(b'\\', b'\r', text.as_bytes()).is_some();
    let mut start = 0;
    for end in memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
        let line = &text[start..end];
        let line = line.strip_suffix('\r').unwrap_or(line);
        start = end + 1;
        let is_plain = !has_escapes || memchr::memchr2(b'\\', b'\r', line.as_bytes()).is_none();
        let known_keys = reader.part.key_count();
        if !(line.is_empty() || is_plain && reader.plain_line(line).is_some()) {
            // What was cut from the line may be no terms at all.
            if reader.part.key_count() > known_keys {
                reader.part.forget_keys_after(known_keys);
                reader.last = NO_IRIS;
            }
            tokens::are_sound(line).then_some(())?;
            for quad in NQuadsParser::new().lenient().for_slice(line) {
                reader.part.add(&quad.ok()?).ok()?;
            }
        }
    }
    let mut part = reader.part;
    part.look_up(terms);
    let is_right = part.oddities.is_empty() || !part.is_strict && tokens::are_sound(text);
    is_right.then_some(part)
}

impl<'t> Reader<'t> {
    fn plain_line(&mut self, mut rest: &'t str) -> Option<()> {
        let subject = self.node(1, &mut rest)?;
        let predicate = self.iri(2, &mut rest)?;
        let object = match rest.strip_prefix('"') {
            Some(literal) => {
                rest = literal;
                self.literal(&mut rest)?
            }
            None => self.node(3, &mut rest)?,
        };
        let graph = match rest != "." {
            true => self.node(0, &mut rest)?,
            false => self.part.graph,
        };
        (rest == ".").then(|| self.part.push([graph, subject, predicate, object]))
    }

    #[inline]
    fn iri(&mut self, place: usize, rest: &mut &'t str) -> Option<Id> {
        let iri = until(b'>', rest.strip_prefix('<')?, rest)?;
        if !is_same(self.last[place].0, iri) {
            self.last[place] = (iri, self.part.iri(iri));
        }
        Some(self.last[place].1)
    }

    #[inline]
    fn node(&mut self, place: usize, rest: &mut &'t str) -> Option<Id> {
        let Some(labelled) = rest.strip_prefix("_:") else {
            return self.iri(place, rest);
        };
        let label = until(b' ', labelled, rest)?;
        let is_plain = !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_alphanumeric());
        is_plain.then(|| self.part.blank_node(label))
    }

    /// `rest` starts after the opening quote.
    fn literal(&mut self, rest: &mut &'t str) -> Option<Id> {
        let text = until(b'"', rest, rest)?.into();
        let value = if let Some(typed) = rest.strip_prefix("^^<") {
            let datatype = until(b'>', typed, rest)?;
            if datatype != self.checked_datatype {
                let oddity = Oddity::of_datatype(NamedNodeRef::new_unchecked(datatype));
                (oddity.is_none() && !keys::is_reserved(datatype)).then_some(())?;
                self.checked_datatype = datatype;
            }
            Value::Typed {
                text,
                datatype: datatype.into(),
            }
        } else if let Some(tagged) = rest.strip_prefix('@') {
            let language = until(b' ', tagged, rest)?;
            is_language(language).then_some(())?;
            Value::Tagged {
                text,
                language: language.into(),
            }
        } else {
            Value::String(text)
        };
        Some(self.part.literal(value))
    }
}

/// IRIs that differ mostly do so at their end.
#[inline]
fn is_same(a: &str, b: &str) -> bool {
    a.as_bytes().last() == b.as_bytes().last() && a == b
}

/// The text before the mark. `rest` gets what follows it, without the space at its start.
#[inline(always)]
fn until<'t>(mark: u8, text: &'t str, rest: &mut &'t str) -> Option<&'t str> {
    let end = find(mark, text.as_bytes())?;
    let after = &text[end + 1..];
    *rest = after.strip_prefix([' ', '\t']).unwrap_or(after);
    Some(&text[..end])
}

/// Looks at eight bytes at once. Terms are too short for `memchr` to pay.
#[inline(always)]
fn find(mark: u8, bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let mut at = 0;
    while let Some(word) = bytes[at..].first_chunk() {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(mark));
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if zeros != 0 {
            return Some(at + zeros.trailing_zeros() as usize / 8);
        }
        at += 8;
    }
    Some(at + bytes[at..].iter().position(|&byte| byte == mark)?)
}
