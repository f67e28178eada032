//! Casts to the types of XML Schema.
//!
//! The value is XPath's. The spelling is Jena's, which is the source's if that reads as the right
//! value in the new type: `xsd:double(5)` is `"5"^^xsd:double`.

use std::borrow::Cow;

use crate::meaning::Meaning;
use crate::time::{Field, Moment, MomentKind, split_zone};
use crate::xsd::{self, Type};
use crate::{Number, Value, language};

pub fn cast<'a>(value: &Value<'a>, target: Type, datatype: &str) -> Option<Value<'a>> {
    let meaning = value.meaning();
    let is_same_type = value.datatype() == Some(datatype);
    let text: Cow<str> = match (&meaning, target) {
        (Meaning::Blank(_), _) => return None,
        (_, Type::String) => return as_string(value, &meaning).map(Value::String),
        (Meaning::Iri(_), _) => return None,
        (
            Meaning::Number(_) | Meaning::Boolean(_) | Meaning::Moment(_) | Meaning::Duration(_),
            _,
        ) if is_same_type => {
            return Some(value.clone());
        }
        (Meaning::Number(number), Type::Boolean) => return Some(number.truth().into()),
        (Meaning::Number(number), _) if target.is_numeric() => convert(value, number, target)?,
        (&Meaning::Boolean(truth), _) if target.is_numeric() => {
            let fraction = match target {
                Type::Integer(_) => "",
                Type::Decimal => ".0",
                _ => ".0E0",
            };
            format!("{}{fraction}", u8::from(truth)).into()
        }
        (Meaning::Moment(moment), Type::Moment(kind)) => narrow(value, moment, kind)?.into(),
        (Meaning::Moment(moment), Type::DateTimeStamp) => {
            narrow(value, moment, MomentKind::DateTime)?.into()
        }
        (Meaning::Duration(duration), Type::Duration(kind)) => {
            duration.narrowed(kind).to_string().into()
        }
        (Meaning::String(_), _) => value.clone().into_text()?,
        (_, Type::Moment(_) | Type::DateTimeStamp) if !is_same_type => return None,
        _ => value.clone().into_text()?,
    };
    read(text, target, datatype)
}

/// The literal that a text spells, if it spells one of this type.
fn read<'a>(text: Cow<'a, str>, target: Type, datatype: &str) -> Option<Value<'a>> {
    let text = match target {
        _ if !text.contains(xsd::is_space) => text,
        Type::AnyUri => text,
        Type::NormalizedString => text.replace(xsd::is_space, " ").into(),
        _ => xsd::collapse(&text).into(),
    };
    let is_name_token =
        || !text.is_empty() && text.chars().all(|c| c == ':' || xsd::continues_name(c));
    let is_valid = match target {
        Type::Language => {
            language::is_well_formed(&text) && text.split('-').all(|part| part.len() <= 8)
        }
        Type::Name => is_name_token() && text.starts_with(|c| c == ':' || xsd::starts_name(c)),
        Type::NcName => text.starts_with(xsd::starts_name) && text.chars().all(xsd::continues_name),
        Type::NameToken => is_name_token(),
        Type::AnyUri => has_sound_scheme(&text) && has_sound_escapes(&text),
        Type::HexBinary => {
            text.len().is_multiple_of(2) && text.bytes().all(|b| b.is_ascii_hexdigit())
        }
        Type::Base64Binary => is_base64(&text.replace(' ', "")),
        _ => match Meaning::parse(&text, target)? {
            Meaning::Boolean(truth) => return Some(truth.into()),
            _ => true,
        },
    };
    is_valid.then(|| Value::typed(text, datatype.to_owned()))
}

/// Nearly any text is an `xsd:anyURI`, but a leading `12:` is neither a scheme nor a path.
fn has_sound_scheme(text: &str) -> bool {
    let head = text.split(['/', '?', '#']).next().unwrap_or(text);
    head.split_once(':').is_none_or(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

fn has_sound_escapes(text: &str) -> bool {
    let is_escape = |after: &str| after.bytes().take_while(u8::is_ascii_hexdigit).count() >= 2;
    text.split('%').skip(1).all(is_escape)
}

fn is_base64(text: &str) -> bool {
    let digits = text.trim_end_matches('=');
    // The bits that padding leaves over must be zeros.
    let ends_well = match text.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => digits.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    let is_digit = |b: u8| b.is_ascii_alphanumeric() || b == b'+' || b == b'/';
    ends_well && text.len().is_multiple_of(4) && digits.bytes().all(is_digit)
}

/// XPath prints the value, for the types that SPARQL requires casts of.
fn as_string<'a>(value: &Value<'a>, meaning: &Meaning) -> Option<Cow<'a, str>> {
    match meaning {
        Meaning::Number(number) => Some(number.to_xpath_string().into()),
        Meaning::Boolean(truth) => Value::Boolean(*truth).into_text(),
        Meaning::Moment(moment) if moment.kind == MomentKind::DateTime => Some(
            Moment {
                places: 0,
                ..moment.clone()
            }
            .to_string()
            .into(),
        ),
        _ => value.clone().into_text(),
    }
}

/// The spelling of a number in another numeric type.
fn convert<'a>(value: &Value<'a>, number: &Number, target: Type) -> Option<Cow<'a, str>> {
    let converted = match target {
        Type::Integer(_) => Number::integer(&number.to_decimal()?),
        Type::Decimal => Number::Decimal(number.to_decimal()?),
        Type::Float => Number::Float(number.to_f32()),
        _ => Number::Double(number.to_f64()),
    };
    let spelling = value.clone().into_text()?;
    let may_stay = match target {
        Type::Integer(_) | Type::Decimal => number.is_integer(),
        _ => {
            Number::parse(&spelling, target).is_some_and(|read| read.to_f64() == converted.to_f64())
        }
    };
    Some(if may_stay {
        spelling
    } else {
        converted.to_string().into()
    })
}

/// The spelling of a moment as another kind, if it has the fields for that.
fn narrow(value: &Value, moment: &Moment, kind: MomentKind) -> Option<String> {
    let is_possible = match moment.kind {
        MomentKind::DateTime => true,
        MomentKind::Date => kind != MomentKind::Time,
        _ => false,
    };
    let local = Moment {
        zone: None,
        ..moment.narrowed(kind)
    };
    let spelling = value.text()?;
    let (_, zone) = split_zone(spelling.trim_matches(xsd::is_space));
    // Jena's years, months and days leave the zone behind, and so compare with those in data.
    let zone = if kind == MomentKind::Date || kind.has(Field::Hour) {
        zone
    } else {
        ""
    };
    is_possible.then(|| format!("{local}{zone}"))
}
