//! Functions on strings. Positions and lengths count code points.

use std::borrow::Cow;
use std::ops::Range;

use sha2::Digest;
use unicode_normalization::UnicodeNormalization;

use crate::meaning::Meaning;
use crate::number::Rounding;
use crate::{Value, xsd};

impl<'a> Value<'a> {
    /// Another string in the same language, if this one has any.
    pub(crate) fn with_text(&self, text: impl Into<Cow<'a, str>>) -> Value<'a> {
        match self {
            Value::Tagged { language, .. } => Value::Tagged {
                text: text.into(),
                language: language.clone(),
            },
            Value::Typed { datatype, .. } => Value::typed(text, datatype.clone()),
            _ => Value::String(text.into()),
        }
    }

    /// Some of a string's bytes, borrowed if the string is.
    fn part(&self, bytes: Range<usize>) -> Option<Value<'a>> {
        Some(self.with_text(match self.clone().into_text()? {
            Cow::Borrowed(text) => Cow::Borrowed(&text[bytes]),
            Cow::Owned(text) => Cow::Owned(text[bytes].to_owned()),
        }))
    }
}

pub fn length<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some((a[0].string()?.chars().count() as i64).into())
}

pub fn concat<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let text: String = a.iter().map(Value::string).collect::<Option<_>>()?;
    Some(match a.first() {
        Some(first @ Value::Tagged { .. }) if a.iter().all(|part| share_language(first, part)) => {
            first.with_text(text)
        }
        _ => text.into(),
    })
}

/// The texts of any terms, with a separator between them.
pub fn join<'a>(separator: &str, parts: &[Value]) -> Option<Value<'a>> {
    let texts: Vec<_> = parts.iter().map(any_text).collect::<Option<_>>()?;
    Some(texts.join(separator).into())
}

/// The characters whose positions, counted from 1, lie in the rounded range.
pub fn substring<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let rounded = |value: &Value| Some(value.number()?.round(0, Rounding::HalfToCeiling).to_f64());
    let text = a[0].string()?;
    let start = rounded(&a[1])?;
    let end = match a.get(2) {
        Some(length) => start + rounded(length)?,
        None => f64::INFINITY,
    };
    let offset = |position: f64| {
        let mut offsets = text.char_indices().map(|(offset, _)| offset);
        offsets.nth((position - 1.0) as usize).unwrap_or(text.len())
    };
    a[0].part(if start < end {
        offset(start)..offset(end)
    } else {
        0..0
    })
}

pub fn upper_case<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(a[0].with_text(a[0].string()?.to_uppercase()))
}

pub fn lower_case<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(a[0].with_text(a[0].string()?.to_lowercase()))
}

pub fn normalize_space<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(xsd::collapse(&any_text(&a[0])?).into())
}

pub fn normalize_unicode<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let text = any_text(&a[0])?;
    let form = a.get(1).map_or(Some("NFC"), Value::string)?;
    Some(Value::String(match &*form.trim().to_ascii_uppercase() {
        "" => text.into_owned().into(),
        "NFC" => text.nfc().collect(),
        "NFD" => text.nfd().collect(),
        "NFKC" => text.nfkc().collect(),
        "NFKD" => text.nfkd().collect(),
        _ => return None,
    }))
}

pub fn contains<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    compatible(a).map(|(text, part)| text.contains(part).into())
}

pub fn starts_with<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    compatible(a).map(|(text, part)| text.starts_with(part).into())
}

pub fn ends_with<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    compatible(a).map(|(text, part)| text.ends_with(part).into())
}

pub fn before<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let (text, part) = compatible(a)?;
    text.find(part)
        .map_or(Some(String::new().into()), |start| a[0].part(0..start))
}

pub fn after<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let (text, part) = compatible(a)?;
    text.find(part).map_or(Some(String::new().into()), |start| {
        a[0].part(start + part.len()..text.len())
    })
}

pub fn encode_for_uri<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let mut encoded = String::new();
    let text = if a[0].language().is_some() {
        a[0].string()
    } else {
        a[0].xsd_string()
    };
    for byte in text?.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte) {
            encoded.push(byte.into());
        } else {
            encoded.push('%');
            encoded.extend(hex(byte).map(|digit| digit.to_ascii_uppercase()));
        }
    }
    Some(encoded.into())
}

pub fn digest<'a, D: Digest>(text: &str) -> Option<Value<'a>> {
    Some(
        D::digest(text)
            .into_iter()
            .flat_map(hex)
            .collect::<String>()
            .into(),
    )
}

/// What the `fn:` functions make of a term that is not a string.
fn any_text<'v>(value: &'v Value) -> Option<Cow<'v, str>> {
    match value.meaning() {
        Meaning::Boolean(truth) => Value::Boolean(truth).into_text(),
        _ => value.text(),
    }
}

fn hex(byte: u8) -> [char; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)].into())
}

fn share_language(a: &Value, b: &Value) -> bool {
    a.language()
        .zip(b.language())
        .is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
}

/// A string and one to look for in it, which has the same language or none.
fn compatible<'v>(a: &'v [Value]) -> Option<(&'v str, &'v str)> {
    (a[1].language().is_none() || share_language(&a[0], &a[1]))
        .then_some((a[0].string()?, a[1].string()?))
}
