//! Taking terms apart, and putting them together.

use std::borrow::Cow;

use oxiri::Iri;

use crate::{Value, language, xsd};

pub fn language<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    match &a[0] {
        Value::Tagged { language, .. } => {
            let tag = language::without_direction(language)
                .map_or_else(|| language.clone(), |tag| tag.to_owned().into());
            Some(Value::String(language::in_usual_case(tag)))
        }
        other => other.is_literal().then_some(Value::String("".into())),
    }
}

pub fn language_matches<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(language::matches(a[0].string()?, a[1].string()?).into())
}

pub fn datatype<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    Some(Value::Iri(match &a[0] {
        Value::Iri(_) | Value::Blank(_) => return None,
        Value::String(_) => xsd::STRING.into(),
        Value::Tagged { language, .. } => match language::without_direction(language) {
            Some(_) => xsd::DIR_LANG_STRING.into(),
            None => xsd::LANG_STRING.into(),
        },
        triple if triple.is_triple() => return None,
        Value::Typed { datatype, .. } => datatype.clone(),
        Value::Boolean(_) => xsd::BOOLEAN.into(),
        Value::Number(number) => number.datatype().into(),
    }))
}

pub fn with_language<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    let language = simple_text(&a[1]).filter(|tag| language::is_well_formed(tag))?;
    Some(Value::Tagged {
        text: simple_text(&a[0])?,
        language,
    })
}

pub fn with_datatype<'a>(a: &[Value<'a>]) -> Option<Value<'a>> {
    match &a[1] {
        Value::Iri(datatype) if datatype != xsd::LANG_STRING => {
            Some(Value::typed(simple_text(&a[0])?, datatype.clone()))
        }
        _ => None,
    }
}

pub fn iri<'a>(value: &Value<'a>, base: Option<&Iri<String>>) -> Option<Value<'a>> {
    if let Value::Iri(_) = value {
        return Some(value.clone());
    }
    let text = value.xsd_string().and(simple_text(value))?;
    if Iri::parse(&*text).is_ok() {
        return Some(Value::Iri(text));
    }
    Some(Value::Iri(base?.resolve(&text).ok()?.into_inner().into()))
}

fn simple_text<'a>(value: &Value<'a>) -> Option<Cow<'a, str>> {
    value.simple_string()?;
    value.clone().into_text()
}
