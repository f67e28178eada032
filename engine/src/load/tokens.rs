//! The faults of Turtle and its kin that the parser overlooks once it takes odd IRIs.
//!
//! It then runs on to the next `>` or quote, wherever that is, and would make one term of a damaged
//! line and its neighbour. These are the checks that Jena keeps, too.

use memchr::{memchr, memchr2, memchr3};

#[derive(Clone, Copy, Default)]
pub enum Tokens {
    #[default]
    Between,
    /// After a backslash in a prefixed name.
    NameEscape,
    Comment,
    AfterAngle,
    Iri,
    /// One or two quotes have been seen.
    Opening {
        quote: u8,
        count: u8,
    },
    Short {
        quote: u8,
        is_escaped: bool,
    },
    /// `count` is of the quotes just before.
    Long {
        quote: u8,
        is_escaped: bool,
        count: u8,
    },
}

pub fn are_sound(text: &str) -> bool {
    Tokens::default().check(text.as_bytes()).is_ok()
}

impl Tokens {
    /// Takes the text in pieces, cut anywhere.
    pub fn check(&mut self, mut bytes: &[u8]) -> Result<(), &'static str> {
        while let Some(at) = self.next_mark(bytes) {
            *self = self.after(bytes[at])?;
            bytes = &bytes[at + 1..];
        }
        Ok(())
    }

    /// The place of the first byte that may change the state.
    fn next_mark(self, bytes: &[u8]) -> Option<usize> {
        match self {
            Self::Between => {
                (bytes.iter()).position(|byte| matches!(byte, b'<' | b'"' | b'\'' | b'#' | b'\\'))
            }
            Self::Comment => memchr2(b'\n', b'\r', bytes),
            Self::Iri => {
                (bytes.iter()).position(|&byte| byte <= b' ' || byte == b'<' || byte == b'>')
            }
            Self::Short {
                quote,
                is_escaped: false,
            } => {
                let end = memchr3(quote, b'\\', b'\n', bytes);
                memchr(b'\r', &bytes[..end.unwrap_or(bytes.len())]).or(end)
            }
            Self::Long {
                quote,
                is_escaped: false,
                count: 0,
            } => memchr2(quote, b'\\', bytes),
            _ => (!bytes.is_empty()).then_some(0),
        }
    }

    fn after(self, byte: u8) -> Result<Self, &'static str> {
        use Tokens::{AfterAngle, Between, Comment, Iri, Long, NameEscape, Opening, Short};
        Ok(match (self, byte) {
            (Between, b'<') => AfterAngle,
            (Between, b'"' | b'\'') => Opening {
                quote: byte,
                count: 1,
            },
            (Between, b'#') => Comment,
            (Between, b'\\') => NameEscape,
            (Between | Comment, _) | (AfterAngle, b'<') | (AfterAngle | Iri, b'>') => Between,
            (NameEscape, _) if b"_~.-!$&'()*+,;=/?#@%".contains(&byte) => Between,
            (NameEscape, _) => return Err("a prefixed name cannot have this escape"),
            (AfterAngle | Iri, b' ' | b'\t') => {
                return Err(
                    "an IRI has a space or a tab, or lacks its `>`\nhint: write a space as `%20`",
                );
            }
            (AfterAngle | Iri, b'<' | b'\n' | b'\r') => return Err("an IRI is not closed by `>`"),
            (AfterAngle | Iri, _) => Iri,
            (Opening { quote, count: 1 }, _) if byte == quote => Opening { quote, count: 2 },
            (Opening { quote, count: 1 }, _) => Short {
                quote,
                is_escaped: false,
            }
            .after(byte)?,
            (Opening { quote, .. }, _) if byte == quote => Long {
                quote,
                is_escaped: false,
                count: 0,
            },
            (Opening { .. }, _) => Between.after(byte)?,
            (Short { .. }, b'\n' | b'\r') => return Err("a string is not closed on its line"),
            (
                Short {
                    quote,
                    is_escaped: false,
                },
                _,
            ) if byte == quote => Between,
            (Short { quote, is_escaped }, _) => Short {
                quote,
                is_escaped: !is_escaped && byte == b'\\',
            },
            (
                Long {
                    quote, count: 2, ..
                },
                _,
            ) if byte == quote => Between,
            (
                Long {
                    quote,
                    is_escaped,
                    count,
                },
                _,
            ) => Long {
                quote,
                is_escaped: !is_escaped && byte == b'\\',
                count: if byte == quote && !is_escaped {
                    count + 1
                } else {
                    0
                },
            },
        })
    }
}
