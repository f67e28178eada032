//! A term of RDF.

use std::borrow::Cow;

use crate::meaning::Meaning;
use crate::xsd::{self, Type};
use crate::{Number, language};

#[derive(Clone, Debug)]
pub enum Value<'a> {
    Iri(Cow<'a, str>),
    Blank(u64),
    String(Cow<'a, str>),
    Tagged {
        text: Cow<'a, str>,
        language: Cow<'a, str>,
    },
    /// A literal as it was spelt. It may be a number, a date, ill-formed, or of an unknown type.
    Typed {
        text: Cow<'a, str>,
        datatype: Cow<'a, str>,
    },
    /// The term that is spelt `true` or `false`.
    Boolean(bool),
    /// The term that is spelt as the number displays.
    Number(Number),
}

impl<'a> Value<'a> {
    pub fn typed(text: impl Into<Cow<'a, str>>, datatype: impl Into<Cow<'a, str>>) -> Self {
        Value::Typed {
            text: text.into(),
            datatype: datatype.into(),
        }
    }

    /// The same term in its one representation.
    pub fn canonical(self) -> Self {
        match self {
            Value::Tagged { text, language } => Value::Tagged {
                text,
                language: language::in_usual_case(language),
            },
            Value::Typed { text, datatype } => {
                let number = match (datatype.strip_prefix(xsd::NAMESPACE), &*text) {
                    (Some("string"), _) => return Value::String(text),
                    (Some("boolean"), "true") => return Value::Boolean(true),
                    (Some("boolean"), "false") => return Value::Boolean(false),
                    (Some("integer"), _) => Number::spelt_as_integer(&text),
                    (Some("decimal"), _) => Number::spelt_as_decimal(&text),
                    (Some("double"), _) => Number::spelt_as_floating(&text, Type::Double),
                    (Some("float"), _) => Number::spelt_as_floating(&text, Type::Float),
                    _ => None,
                };
                number.map_or(Value::Typed { text, datatype }, Value::Number)
            }
            other => other,
        }
    }

    pub fn into_owned(self) -> Value<'static> {
        let own = |text: Cow<str>| Cow::Owned(text.into_owned());
        match self {
            Value::Iri(iri) => Value::Iri(own(iri)),
            Value::Blank(id) => Value::Blank(id),
            Value::String(text) => Value::String(own(text)),
            Value::Tagged { text, language } => Value::Tagged {
                text: own(text),
                language: own(language),
            },
            Value::Typed { text, datatype } => Value::typed(own(text), own(datatype)),
            Value::Boolean(truth) => Value::Boolean(truth),
            Value::Number(number) => Value::Number(number),
        }
    }

    pub fn borrowed(&self) -> Value<'_> {
        match self {
            Value::Iri(iri) => Value::Iri(Cow::Borrowed(iri)),
            Value::String(text) => Value::String(Cow::Borrowed(text)),
            Value::Tagged { text, language } => Value::Tagged {
                text: Cow::Borrowed(text),
                language: Cow::Borrowed(language),
            },
            Value::Typed { text, datatype } => Value::typed(&**text, &**datatype),
            Value::Blank(_) | Value::Boolean(_) | Value::Number(_) => self.clone(),
        }
    }

    /// The numeric value, however it is spelt.
    pub fn number(&self) -> Option<Number> {
        match self {
            Value::Number(number) => Some(number.clone()),
            Value::Typed { text, datatype } => {
                Number::parse(text.trim_matches(xsd::is_space), Type::of(datatype)?)
            }
            _ => None,
        }
    }

    /// The effective boolean value.
    pub fn truth(&self) -> Option<bool> {
        match self.meaning() {
            Meaning::Boolean(truth) => Some(truth),
            Meaning::Number(number) => Some(number.truth()),
            Meaning::String(text) | Meaning::Tagged { text, .. } => Some(!text.is_empty()),
            Meaning::Unknown => {
                let ill_formed = Type::of(self.datatype()?)?;
                (ill_formed.is_numeric() || ill_formed == Type::Boolean).then_some(false)
            }
            _ => None,
        }
    }

    /// What `STR` gives.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        self.borrowed().into_text()
    }

    pub fn into_text(self) -> Option<Cow<'a, str>> {
        match self {
            Value::Iri(text)
            | Value::String(text)
            | Value::Tagged { text, .. }
            | Value::Typed { text, .. } => Some(text),
            Value::Blank(_) => None,
            Value::Boolean(truth) => Some(Cow::Borrowed(if truth { "true" } else { "false" })),
            Value::Number(number) => Some(Cow::Owned(number.to_string())),
        }
    }

    pub fn datatype(&self) -> Option<&str> {
        match self {
            Value::Iri(_) | Value::Blank(_) => None,
            Value::String(_) => Some(xsd::STRING),
            Value::Tagged { .. } => Some(xsd::LANG_STRING),
            Value::Typed { datatype, .. } => Some(datatype),
            Value::Boolean(_) => Some(xsd::BOOLEAN),
            Value::Number(number) => Some(number.datatype()),
        }
    }

    pub fn language(&self) -> Option<&str> {
        match self {
            Value::Tagged { language, .. } => Some(language),
            _ => None,
        }
    }

    pub fn is_literal(&self) -> bool {
        !matches!(self, Value::Iri(_) | Value::Blank(_)) && !self.is_triple()
    }

    /// A triple term of RDF 1.2 comes from another store, as its text with a datatype of ours.
    pub fn is_triple(&self) -> bool {
        matches!(self, Value::Typed { datatype, .. } if datatype == "urn:sparqal:triple")
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Value::Boolean(truth)
    }
}

impl From<Number> for Value<'_> {
    fn from(number: Number) -> Self {
        Value::Number(number)
    }
}

impl From<i64> for Value<'_> {
    fn from(integer: i64) -> Self {
        Value::Number(Number::Integer(integer))
    }
}

impl From<f64> for Value<'_> {
    fn from(double: f64) -> Self {
        Value::Number(Number::Double(double))
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Value::String(Cow::Owned(text))
    }
}
