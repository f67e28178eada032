//! The bytes of a data file as chunks of UTF-8, so that no file is ever held whole.

use super::packing::{Bytes, head_of};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, BufRead, BufReader, Cursor, Read};

const CHUNK_BYTES: usize = 1 << 18;
/// A chunk grows up to this in search of a place to end.
const LONGEST_CHUNK: usize = 1 << 22;

#[derive(Clone, Default)]
pub struct Chunk {
    /// Not yet checked to be UTF-8. No character and no CRLF is cut in two.
    pub bytes: Vec<u8>,
    /// It ends where a statement may end.
    pub is_whole: bool,
}

pub struct Text<'a> {
    source: Bytes<'a>,
    pub encoding: &'static Encoding,
    /// Whether a chunk may only end after a line that ends with a full stop.
    pub needs_full_stop: bool,
    rest: Vec<u8>,
}

/// Gives a byte that is no UTF-8 for each that is not of the encoding, so that it is found on its line.
struct Transcoded<'a> {
    source: BufReader<Bytes<'a>>,
    decoder: Decoder,
    has_ended: bool,
}

impl Read for Transcoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let room = buffer.len() - 1;
        while !self.has_ended {
            let input = self.source.fill_buf()?;
            self.has_ended = input.is_empty();
            let (result, read, mut written) = (self.decoder).decode_to_utf8_without_replacement(
                input,
                &mut buffer[..room],
                self.has_ended,
            );
            self.source.consume(read);
            if matches!(result, DecoderResult::Malformed(..)) {
                buffer[written] = 0xFF;
                written += 1;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

impl<'a> Text<'a> {
    /// Decodes by the byte-order mark or the XML declaration.
    pub fn open(mut source: Bytes<'a>) -> io::Result<Self> {
        let mut head = head_of(&mut source)?;
        let (encoding, mark) =
            Encoding::for_bom(&head).unwrap_or_else(|| (unmarked_encoding(&head), 0));
        head.drain(..mark);
        if encoding != UTF_8 {
            // The decoder needs room for a whole character, which the buffer gives it.
            source = Box::new(BufReader::new(Transcoded {
                source: BufReader::new(Box::new(Cursor::new(head).chain(source))),
                decoder: encoding.new_decoder_without_bom_handling(),
                has_ended: false,
            }));
            head = head_of(&mut source)?;
        }
        Ok(Self {
            source,
            encoding,
            needs_full_stop: false,
            rest: head,
        })
    }

    pub fn next_chunk(&mut self) -> io::Result<Option<Chunk>> {
        let mut bytes = std::mem::take(&mut self.rest);
        loop {
            let known = bytes.len();
            bytes.resize(known + CHUNK_BYTES, 0);
            let mut length = known;
            while length < bytes.len() {
                match self.source.read(&mut bytes[length..]) {
                    Ok(0) => {
                        bytes.truncate(length);
                        return Ok((length > 0).then_some(Chunk {
                            bytes,
                            is_whole: true,
                        }));
                    }
                    Ok(read) => length += read,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            let ends_statement =
                |&at: &usize| !self.needs_full_stop || bytes[..at].trim_ascii_end().ends_with(b".");
            let end = memchr::memrchr_iter(b'\n', &bytes)
                .find(ends_statement)
                .map(|at| at + 1);
            if end.is_some() || length >= LONGEST_CHUNK {
                let starts_character = |&at: &usize| bytes[at] & 0xC0 != 0x80 && bytes[at] != b'\n';
                let cut = end.or_else(|| (length - 8..length).rev().find(starts_character));
                self.rest = Vec::with_capacity(CHUNK_BYTES + length - cut.unwrap_or(length));
                self.rest.extend(bytes.drain(cut.unwrap_or(length)..));
                return Ok(Some(Chunk {
                    bytes,
                    is_whole: end.is_some(),
                }));
            }
        }
    }
}

impl Chunk {
    /// An error has the number of lines before the bad byte.
    pub fn text(&self) -> Result<&str, u64> {
        str::from_utf8(&self.bytes).map_err(|error| lines_in(&self.bytes[..error.valid_up_to()]))
    }
}

pub fn lines_in(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        _ => declared_encoding(bytes)
            .and_then(Encoding::for_label)
            .filter(|declared| declared.is_ascii_compatible())
            .unwrap_or(UTF_8),
    }
}

/// The name of the encoding in an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<&[u8]> {
    let declaration = &bytes[..bytes
        .starts_with(b"<?xml")
        .then(|| memchr::memchr(b'>', bytes))??];
    let attribute = memchr::memmem::find(declaration, b"encoding")?;
    let mut quotes = memchr::memchr2_iter(b'"', b'\'', &declaration[attribute..]);
    Some(&declaration[attribute + quotes.next()? + 1..attribute + quotes.next()?])
}
