//! `REGEX` and `REPLACE`.

mod classes;
mod dialect;
mod replacement;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use fancy_regex::{CompileError, Error, Regex, RegexBuilder};

use crate::{Outcome, Refusal, Value, or_error};
use replacement::Replacement;

/// Only back-references and look-around backtrack at all. This is about a second of it.
const MOST_STEPS_BACK: usize = 10_000_000;
const MOST_REMEMBERED: usize = 1024;

pub fn matches<'a>(a: &[Value<'a>]) -> Outcome<'a> {
    let (text, pattern) = or_error!(a[0].string().zip(a[1].simple_string()));
    let regex = or_error!(compiled(pattern, or_error!(flags(a.get(2))))?);
    Ok(Some(
        regex.is_match(text).map_err(|_| too_slow(pattern))?.into(),
    ))
}

pub fn replace<'a>(a: &[Value<'a>]) -> Outcome<'a> {
    let (text, pattern) = or_error!(a[0].string().zip(a[1].string()));
    let flags = or_error!(flags(a.get(3)));
    let regex = or_error!(compiled(pattern, flags)?);
    let replacement = match or_error!(a[2].string()) {
        literal if flags.contains('q') => Replacement::literal(literal),
        template => or_error!(Replacement::parse(template, &regex)),
    };
    let mut replaced = String::new();
    let mut copied = 0;
    for (count, captures) in regex.captures_iter(text).enumerate() {
        let captures = captures.map_err(|_| too_slow(pattern))?;
        // XPath forbids a pattern that can match nothing. Jena counts such a match if it is first.
        if let Some(found) = captures
            .get(0)
            .filter(|found| count == 0 || !found.range().is_empty())
        {
            replaced.push_str(&text[copied..found.start()]);
            replacement.append(|group| Some(captures.get(group)?.as_str()), &mut replaced);
            copied = found.end();
        }
    }
    replaced.push_str(&text[copied..]);
    Ok(Some(a[0].with_text(replaced)))
}

fn flags<'v>(argument: Option<&'v Value>) -> Option<&'v str> {
    argument.map_or(Some(""), Value::simple_string)
}

fn too_slow(pattern: &str) -> Refusal {
    Refusal(format!(
        "the regular expression `{pattern}` backtracks too much"
    ))
}

/// For each pattern, what it compiles to under each set of flags.
type Remembered = HashMap<String, Vec<(String, Option<Rc<Regex>>)>>;

fn compiled(pattern: &str, flags: &str) -> Result<Option<Rc<Regex>>, Refusal> {
    thread_local!(static REMEMBERED: RefCell<Remembered> = RefCell::default());
    REMEMBERED.with_borrow_mut(|remembered| {
        let mut known = remembered.get(pattern).into_iter().flatten();
        if let Some((_, regex)) = known.find(|entry| entry.0 == flags) {
            return Ok(regex.clone());
        }
        if remembered.len() >= MOST_REMEMBERED {
            remembered.clear();
        }
        let regex = compile(pattern, flags)?.map(Rc::new);
        remembered
            .entry(pattern.into())
            .or_default()
            .push((flags.into(), regex.clone()));
        Ok(regex)
    })
}

/// `None` for a pattern that is wrong, and a refusal for one that is right but out of reach.
fn compile(pattern: &str, flags: &str) -> Result<Option<Regex>, Refusal> {
    let translated = or_error!(dialect::translate(pattern, flags));
    match RegexBuilder::new(&translated)
        .backtrack_limit(MOST_STEPS_BACK)
        .build()
    {
        Ok(regex) => Ok(Some(regex)),
        Err(Error::CompileError(error)) if is_out_of_reach(&error) => Err(Refusal(format!(
            "the regular expression `{pattern}` is too complex: {error}"
        ))),
        Err(_) => Ok(None),
    }
}

fn is_out_of_reach(error: &CompileError) -> bool {
    match error {
        CompileError::InnerError(inner) => inner.size_limit().is_some(),
        CompileError::LookBehindNotConst
        | CompileError::DfaBuildError(..)
        | CompileError::NamedBackrefOnly
        | CompileError::PatternTooComplex
        | CompileError::FeatureNotYetSupported(_) => true,
        _ => false,
    }
}
