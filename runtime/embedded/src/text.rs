//! The bytes of a data file as clean UTF-8.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::Read;

/// What is wrong, and on which line if that is known.
pub struct Fault {
    pub line: Option<u64>,
    pub message: String,
}

impl<E: std::error::Error> From<E> for Fault {
    fn from(error: E) -> Self {
        let message = error.to_string();
        Self {
            line: None,
            message: message
                .split(" (os error")
                .next()
                .unwrap_or_default()
                .into(),
        }
    }
}

/// Unzips, decodes by the byte-order mark or the XML declaration, and ends every line with LF.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, Fault> {
    if bytes.starts_with(&[0x1F, 0x8B]) {
        let mut unzipped = Vec::new();
        flate2::read::MultiGzDecoder::new(bytes.as_slice())
            .read_to_end(&mut unzipped)
            .map_err(|error| Fault {
                line: None,
                message: format!("the gzip data is damaged or cut short: {error}"),
            })?;
        bytes = unzipped;
    }
    let (encoding, mark) =
        Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark);
    let mut text = if encoding == UTF_8 {
        String::from_utf8(bytes).map_err(|error| {
            invalid(
                encoding,
                &error.as_bytes()[..error.utf8_error().valid_up_to()],
            )
        })?
    } else {
        transcode(&bytes, encoding)?
    };
    if let Some(label) = declared_encoding(text.as_bytes()) {
        text.replace_range(label, "UTF-8");
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n");
    }
    Ok(text)
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ => declared_encoding(bytes)
            .and_then(|label| Encoding::for_label(&bytes[label]))
            .map_or(UTF_8, |declared| {
                // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
                if declared.is_ascii_compatible() {
                    declared
                } else {
                    UTF_8
                }
            }),
    }
}

/// Where the name of the encoding stands in an XML declaration.
fn declared_encoding(bytes: &[u8]) -> Option<std::ops::Range<usize>> {
    let declaration = &bytes[..bytes
        .starts_with(b"<?xml")
        .then(|| memchr::memchr(b'>', bytes))??];
    let attribute = memchr::memmem::find(declaration, b"encoding")?;
    let mut quotes = memchr::memchr2_iter(b'"', b'\'', &declaration[attribute..]);
    Some(attribute + quotes.next()? + 1..attribute + quotes.next()?)
}

fn transcode(bytes: &[u8], encoding: &'static Encoding) -> Result<String, Fault> {
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    match encoding
        .new_decoder_without_bom_handling()
        .decode_to_string_without_replacement(bytes, &mut text, true)
        .0
    {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(invalid(encoding, text.as_bytes())),
    }
}

fn invalid(encoding: &'static Encoding, valid_part: &[u8]) -> Fault {
    Fault {
        line: Some(memchr::memchr_iter(b'\n', valid_part).count() as u64 + 1),
        message: format!(
            "these bytes are not valid {}; save the file as UTF-8",
            encoding.name()
        ),
    }
}
