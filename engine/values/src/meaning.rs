//! What a term stands for, apart from its spelling.

use crate::time::{Duration, Moment, MomentKind};
use crate::xsd::{self, Type};
use crate::{Number, Value};

pub enum Meaning<'a> {
    Blank(u64),
    Iri(&'a str),
    String(&'a str),
    Tagged {
        text: &'a str,
        language: &'a str,
    },
    Number(Number),
    Boolean(bool),
    Moment(Moment),
    Duration(Duration),
    /// A literal that is ill-formed, or of a type without operators.
    Unknown,
}

impl<'a> Meaning<'a> {
    pub fn parse(text: &'a str, datatype: Type) -> Option<Self> {
        let trimmed = text.trim_matches(xsd::is_space);
        match datatype {
            Type::String
            | Type::NormalizedString
            | Type::Token
            | Type::Language
            | Type::Name
            | Type::NcName
            | Type::NameToken => Some(Meaning::String(text)),
            Type::Boolean => match trimmed {
                "true" | "1" => Some(Meaning::Boolean(true)),
                "false" | "0" => Some(Meaning::Boolean(false)),
                _ => None,
            },
            Type::Moment(kind) => Moment::parse(trimmed, kind).map(Meaning::Moment),
            Type::DateTimeStamp => Moment::parse(trimmed, MomentKind::DateTime)
                .filter(|moment| moment.zone.is_some())
                .map(Meaning::Moment),
            Type::Duration(kind) => Duration::parse(trimmed, kind).map(Meaning::Duration),
            _ => Number::parse(trimmed, datatype).map(Meaning::Number),
        }
    }
}

impl Value<'_> {
    pub(crate) fn meaning(&self) -> Meaning<'_> {
        match self {
            Value::Iri(iri) => Meaning::Iri(iri),
            Value::Blank(id) => Meaning::Blank(*id),
            Value::String(text) => Meaning::String(text),
            Value::Tagged { text, language } => Meaning::Tagged { text, language },
            Value::Boolean(truth) => Meaning::Boolean(*truth),
            Value::Number(number) => Meaning::Number(number.clone()),
            Value::Typed { text, datatype } => Type::of(datatype)
                .and_then(|datatype| Meaning::parse(text, datatype))
                .unwrap_or(Meaning::Unknown),
        }
    }

    /// The text of a string that has no language.
    pub(crate) fn simple_string(&self) -> Option<&str> {
        self.string().filter(|_| self.language().is_none())
    }

    /// The same, but not of a type that is derived from `xsd:string`.
    pub(crate) fn xsd_string(&self) -> Option<&str> {
        self.string()
            .filter(|_| self.datatype() == Some(xsd::STRING))
    }

    /// The text of a string, with or without a language.
    pub(crate) fn string(&self) -> Option<&str> {
        match self.meaning() {
            Meaning::String(text) | Meaning::Tagged { text, .. } => Some(text),
            _ => None,
        }
    }

    pub(crate) fn moment(&self) -> Option<Moment> {
        match self.meaning() {
            Meaning::Moment(moment) => Some(moment),
            _ => None,
        }
    }

    pub(crate) fn duration(&self) -> Option<Duration> {
        match self.meaning() {
            Meaning::Duration(duration) => Some(duration),
            _ => None,
        }
    }
}
