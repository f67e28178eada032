//! Language tags.

use std::borrow::Cow;

/// Letters, then any number of `-` and letters or digits: what Turtle can write.
pub fn is_well_formed(tag: &str) -> bool {
    tag.split('-').enumerate().all(|(place, part)| {
        let fits = |b: u8| b.is_ascii_alphabetic() || (place > 0 && b.is_ascii_digit());
        !part.is_empty() && part.bytes().all(fits)
    })
}

/// A string from another store may have a base direction, which follows its tag: `ar--rtl`.
pub fn without_direction(tag: &str) -> Option<&str> {
    tag.strip_suffix("--ltr").or(tag.strip_suffix("--rtl"))
}

/// The case that RFC 5646 recommends: `en-GB`, `zh-Hant-TW`, `de-x-ab`.
pub fn in_usual_case(tag: Cow<'_, str>) -> Cow<'_, str> {
    let is_plain = tag.bytes().all(|b| b.is_ascii_lowercase());
    if is_plain || usual_letters(&tag).eq(tag.chars()) {
        return tag;
    }
    Cow::Owned(usual_letters(&tag).collect())
}

fn usual_letters(tag: &str) -> impl Iterator<Item = char> {
    let mut in_extension = false;
    tag.split('-').enumerate().flat_map(move |(place, part)| {
        in_extension |= part.len() == 1;
        let capitals = match part.len() {
            _ if place == 0 || in_extension => 0,
            2 => 2,
            4 => 1,
            _ => 0,
        };
        let letters = part.chars().enumerate().map(move |(index, c)| {
            if index < capitals {
                c.to_ascii_uppercase()
            } else {
                c.to_ascii_lowercase()
            }
        });
        (place > 0).then_some('-').into_iter().chain(letters)
    })
}

/// Basic filtering of RFC 4647. As in Jena, `*` also stands for any one part of a tag.
pub fn matches(tag: &str, range: &str) -> bool {
    if range == "*" {
        return !tag.is_empty();
    }
    let mut parts = tag.split('-');
    range.split('-').all(|wanted| {
        parts
            .next()
            .is_some_and(|part| wanted == "*" || part.eq_ignore_ascii_case(wanted))
    })
}
