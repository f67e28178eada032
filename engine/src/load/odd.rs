//! IRIs and language tags that are not well-formed. Real dumps have them, so they load as they are.

use super::{hinted, shown};
use oxilangtag::LanguageTag;
use oxiri::Iri;
use oxrdf::vocab::{rdf, xsd};
use oxrdf::{LiteralRef, NamedNodeRef};

pub enum Oddity {
    Iri(String),
    /// Empty if the datatype calls for a tag and there is none.
    Language(String),
}

impl Oddity {
    pub fn of_iri(iri: &str) -> Option<Self> {
        (!is_plain(iri) && Iri::parse(iri).is_err()).then(|| Self::Iri(iri.into()))
    }

    pub fn of_literal(literal: LiteralRef<'_>) -> Option<Self> {
        match literal.language() {
            Some("") => None,
            Some(tag) => (!is_language(tag)).then(|| Self::Language(tag.into())),
            None => Self::of_datatype(literal.datatype()),
        }
    }

    pub fn needs_no_check(datatype: NamedNodeRef<'_>) -> bool {
        matches!(
            datatype,
            xsd::STRING | xsd::INTEGER | xsd::DECIMAL | xsd::DOUBLE
        )
    }

    pub fn of_datatype(datatype: NamedNodeRef<'_>) -> Option<Self> {
        match datatype {
            _ if Self::needs_no_check(datatype) => None,
            rdf::LANG_STRING | rdf::DIR_LANG_STRING => Some(Self::Language(String::new())),
            other => Self::of_iri(other.as_str()),
        }
    }

    pub fn is_relative_iri(&self) -> bool {
        matches!(self, Self::Iri(iri) if !has_scheme(iri))
    }

    pub fn shown(&self) -> String {
        match self {
            Self::Iri(iri) => format!("`<{}>`", shown(iri)),
            Self::Language(tag) if tag.is_empty() => "`rdf:langString` with no tag".into(),
            Self::Language(tag) => format!("`@{}`", shown(tag)),
        }
    }

    pub fn refusal(&self) -> String {
        let cause = match self {
            Self::Iri(iri) => Iri::parse(&**iri)
                .err()
                .map(|error| format!("IRI: {error}")),
            Self::Language(_) => None,
        };
        let cause = shown(cause.as_deref().unwrap_or("language tag"));
        hinted(
            &format!("{} is no well-formed {cause}", self.shown()),
            "without `--strict`, it is loaded as it is",
        )
    }
}

pub fn has_scheme(iri: &str) -> bool {
    iri.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && (scheme.chars()).all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

pub fn is_language(tag: &str) -> bool {
    matches!(tag.as_bytes(), [b'a'..=b'z', b'a'..=b'z']) || LanguageTag::parse(tag).is_ok()
}

/// Most IRIs are of a kind that is well-formed at a glance.
fn is_plain(iri: &str) -> bool {
    let rest = iri
        .strip_prefix("http://")
        .or_else(|| iri.strip_prefix("https://"));
    rest.is_some_and(|rest| {
        // Without a branch for each byte.
        let (mut are_plain, mut hashes) = (true, 0usize);
        for byte in rest.bytes() {
            are_plain &= matches!(byte, b'#' | b'-'..=b'9' | b'A'..=b'Z' | b'_' | b'a'..=b'z');
            hashes += usize::from(byte == b'#');
        }
        are_plain && hashes < 2
    })
}
