//! Turtle and TriG, a chunk at a time.
//!
//! A chunk is read as if it were a file of its own, with the declarations that held before it. That
//! is right if the chunk before it was whole statements, which is known once that has been read too.

use super::part::Part;
use super::tokens;
use super::triple_terms::bracketed;
use crate::terms::Terms;
use oxttl::TriGParser;
use std::collections::BTreeMap;

/// The chunk's quads and the declarations that hold after it, or nothing if it is not whole
/// statements. Declarations are one line of Turtle.
pub fn read(
    declarations: &str,
    text: &str,
    mut part: Part,
    terms: &Terms,
) -> Option<(Part, String)> {
    tokens::are_sound(text).then_some(())?;
    let mut parser = TriGParser::new().lenient().low_level();
    parser.extend_from_slice(declarations.as_bytes());
    parser.extend_from_slice(text.as_bytes());
    parser.end();
    while let Some(quad) = parser.parse_next() {
        part.add(&quad.ok()?).ok()?;
    }
    part.look_up(terms);
    let prefixes: BTreeMap<&str, &str> = parser.prefixes().collect();
    let prefixes = prefixes
        .iter()
        .map(|(name, iri)| format!("@prefix {name}: {} . ", bracketed(iri)));
    Some((
        part,
        parser
            .base_iri()
            .map(declare_base)
            .into_iter()
            .chain(prefixes)
            .collect(),
    ))
}

pub fn declare_base(iri: &str) -> String {
    format!("@base {} . ", bracketed(iri))
}
