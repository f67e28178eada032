//! A term as one string, which is how a dictionary holds it.
//!
//! An IRI is its own key. The first character of any other key tells its kind.

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, NamedNodeRef};
use std::borrow::Cow;
use std::fmt::Write;
use values::Value;

/// No IRI has this character.
pub const BLANK: char = '>';
const STRING: char = '"';
const TAGGED: char = '@';
const TYPED: char = '^';
/// Ends the language or datatype.
const END: char = '\0';

/// The datatype under which a triple term is held.
pub const TRIPLE_TYPE: &str = "urn:sparqal:triple";
/// In a request, a literal of this type stands for the term that `unquoted` finds in its text. So the
/// runner can send back a term that SPARQL cannot write.
pub const QUOTED_TYPE: &str = "urn:sparqal:term";

/// These are written as one letter, from `a`.
const COMMON_DATATYPES: [NamedNodeRef<'static>; 9] = [
    xsd::INTEGER,
    xsd::DECIMAL,
    xsd::DOUBLE,
    xsd::FLOAT,
    xsd::INT,
    xsd::LONG,
    xsd::DATE,
    xsd::DATE_TIME,
    xsd::G_YEAR,
];

/// Whether its key would be read back as the same term.
pub fn can_write(value: &Value<'_>) -> bool {
    match value {
        Value::Iri(iri) => !iri.starts_with(BLANK),
        Value::Tagged { language, .. } => !language.contains(END),
        Value::Typed { datatype, .. } => !datatype.contains(END),
        _ => true,
    }
}

/// Appends the key of a canonical value that is not inline.
pub fn write(value: &Value<'_>, key: &mut String) {
    let written = match value {
        Value::Iri(iri) => key.write_str(iri),
        Value::String(text) => key.write_char(STRING).and(key.write_str(text)),
        Value::Tagged { text, language } => {
            write_qualifier(TAGGED, language, key).and(key.write_str(text))
        }
        Value::Typed { text, datatype } => write_datatype(datatype, key).and(key.write_str(text)),
        Value::Number(number) => {
            write_datatype(number.datatype(), key).and(write!(key, "{number}"))
        }
        Value::Blank(_) | Value::Boolean(_) => unreachable!("these are inline"),
    };
    written.expect("a string takes any text");
}

fn write_datatype(datatype: &str, key: &mut String) -> std::fmt::Result {
    match (COMMON_DATATYPES.iter()).position(|common| common.as_str() == datatype) {
        Some(place) => key.write_char(char::from(b'a' + place as u8)),
        None => write_qualifier(TYPED, datatype, key),
    }
}

fn write_qualifier(kind: char, qualifier: &str, key: &mut String) -> std::fmt::Result {
    key.write_char(kind)
        .and(key.write_str(qualifier))
        .and(key.write_char(END))
}

pub fn read_literal(key: &str) -> Value<'_> {
    let rest = &key[1..];
    let halves = || {
        let (qualifier, text) = rest.split_once(END).expect("`write` ends the qualifier");
        (Cow::from(qualifier), Cow::from(text))
    };
    match char::from(key.as_bytes()[0]) {
        STRING => Value::String(rest.into()),
        TAGGED => {
            let (language, text) = halves();
            Value::Tagged { text, language }
        }
        TYPED => {
            let (datatype, text) = halves();
            Value::Typed { text, datatype }
        }
        letter => Value::Typed {
            text: rest.into(),
            datatype: COMMON_DATATYPES[letter as usize - 'a' as usize]
                .as_str()
                .into(),
        },
    }
}

pub fn is_reserved(datatype: &str) -> bool {
    datatype == TRIPLE_TYPE || datatype == QUOTED_TYPE
}

/// The text is `<` and an IRI, or the key of a literal with a language or a spelt-out datatype.
pub fn unquoted(text: &str) -> Option<Value<'_>> {
    let is_literal = text.starts_with([TAGGED, TYPED]) && text.contains(END);
    let iri = || Some(Value::Iri(text.strip_prefix('<')?.into())).filter(can_write);
    is_literal.then(|| read_literal(text)).or_else(iri)
}

/// A literal as the parsers give it.
pub fn value_of(literal: LiteralRef<'_>) -> Value<'_> {
    let text = literal.value().into();
    match (literal.language(), literal.direction()) {
        // As from `xml:lang=""`.
        (Some(""), _) => Value::String(text),
        (Some(language), direction) => Value::Tagged {
            text,
            language: direction.map_or(language.into(), |to| format!("{language}--{to}").into()),
        },
        (None, _) => Value::Typed {
            text,
            datatype: literal.datatype().as_str().into(),
        },
    }
}
