//! A triple term of RDF 1.2 is held as a literal whose text is `<<( s p o )>>` in N-Triples.
//!
//! A blank node inside it is written with its id, as in an answer. So it is the same node there and by
//! itself, and the text is finished only when the ids are known.

use crate::terms::{Id, keys};
use std::fmt::Write;
use values::Value;

#[derive(Default)]
pub struct TripleTerm {
    text: String,
    /// Where each belongs in the text.
    blank_nodes: Vec<(usize, Id)>,
}

impl TripleTerm {
    pub fn open(&mut self) {
        self.text += "<<( ";
    }

    pub fn close(&mut self, count: usize) {
        self.text += &vec![")>>"; count].join(" ");
    }

    pub fn add_blank_node(&mut self, id: Id) {
        self.text += "_:";
        self.blank_nodes.push((self.text.len(), id));
        self.text.push(' ');
    }

    pub fn add_iri(&mut self, iri: &str) {
        self.text += &bracketed(iri);
        self.text.push(' ');
    }

    pub fn add_literal(&mut self, value: Value<'_>) {
        let value = value.canonical();
        let text = escaped(&value.text().unwrap_or_default(), "\"\\\x7F");
        let qualifier = match (value.language(), value.datatype()) {
            (Some(tag), _) => format!("@{}", escaped(tag, NOT_IN_IRI)),
            (_, Some(datatype)) if !matches!(value, Value::String(_)) => {
                format!("^^{}", bracketed(datatype))
            }
            _ => String::new(),
        };
        write!(self.text, "\"{text}\"{qualifier} ").expect("a string takes any text");
    }

    pub fn into_value(self, stored: impl Fn(Id) -> Id) -> Value<'static> {
        let mut text = self.text;
        for &(at, id) in self.blank_nodes.iter().rev() {
            text.insert_str(at, &stored(id).0.to_string());
        }
        Value::typed(text, keys::TRIPLE_TYPE)
    }
}

const NOT_IN_IRI: &str = "<>\"{}|^`\\ ";

pub fn bracketed(iri: &str) -> String {
    format!("<{}>", escaped(iri, NOT_IN_IRI))
}

fn escaped(text: &str, special: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        match c < ' ' || special.contains(c) {
            true => write!(out, "\\u{:04X}", u32::from(c)).expect("a string takes any text"),
            false => out.push(c),
        }
    }
    out
}
