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
        Iri::parse(iri).is_err().then(|| Self::Iri(iri.into()))
    }

    pub fn of_literal(literal: LiteralRef<'_>) -> Option<Self> {
        match literal.language() {
            Some("") => None,
            Some(tag) => (LanguageTag::parse(tag).is_err()).then(|| Self::Language(tag.into())),
            None => Self::of_datatype(literal.datatype()),
        }
    }

    pub fn of_datatype(datatype: NamedNodeRef<'_>) -> Option<Self> {
        match datatype {
            xsd::STRING | xsd::INTEGER | xsd::DECIMAL | xsd::DOUBLE => None,
            rdf::LANG_STRING | rdf::DIR_LANG_STRING => Some(Self::Language(String::new())),
            other => Self::of_iri(other.as_str()),
        }
    }

    pub fn is_relative_iri(&self) -> bool {
        matches!(self, Self::Iri(iri) if !iri.split(['/', '?', '#']).next().is_some_and(|start| start.contains(':')))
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
