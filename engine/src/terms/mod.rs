//! The terms of the store. They do not change while a pattern is matched, so all threads read them
//! without a lock; what a request computes goes to `Computed` until it is stored.

mod computed;
mod dictionary;
mod id;
pub mod keys;

pub use computed::Computed;
pub use dictionary::{Dictionary, hash};
pub use id::{Id, Tag, mix};

use oxrdf::TermRef;
use std::ops::Range;
use values::Value;

/// A term on its way to the dictionary `tag`. Its key is a part of some longer text.
pub struct Key {
    pub text: Range<usize>,
    pub hash: u64,
    pub tag: Tag,
}

#[derive(Clone, Default)]
pub struct Terms {
    nodes: Dictionary,
    literals: Dictionary,
    /// For each literal, the inline number of the same value and kind, if there is one: 1.5 for 1.50.
    numbers: Vec<Id>,
}

/// The dictionary that a value belongs in.
pub fn tag_of(value: &Value<'_>) -> Tag {
    match value {
        Value::Iri(_) => Tag::Node,
        _ => Tag::Literal,
    }
}

impl Terms {
    #[inline]
    pub fn dictionary(&self, tag: Tag) -> &Dictionary {
        match tag {
            Tag::Node => &self.nodes,
            _ => &self.literals,
        }
    }

    /// The ids of all stored IRIs and labelled blank nodes are below this.
    pub fn node_range(&self) -> usize {
        self.nodes.range()
    }

    pub fn count(&self) -> usize {
        self.nodes.range() + self.literals.range()
    }

    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + self.literals.bytes()
    }

    #[inline]
    pub fn find(&self, tag: Tag, key: &str, hash: u64) -> Option<Id> {
        let number = self.dictionary(tag).find(key, hash)?;
        Some(Id::new(tag, number.into()))
    }

    pub fn intern_key(&mut self, tag: Tag, key: &str, hash: u64) -> Id {
        if let Some(id) = self.find(tag, key, hash) {
            return id;
        }
        if tag == Tag::Node {
            return Id::new(tag, self.nodes.add(key, hash).into());
        }
        let id = Id::new(tag, self.literals.add(key, hash).into());
        let number = keys::read_literal(key).number();
        let inline = number.and_then(|number| Id::inline(&Value::Number(number)));
        self.numbers.resize(self.literals.range(), Id::UNBOUND);
        self.numbers[id.index()] = inline.unwrap_or(id);
        id
    }

    pub fn intern(&mut self, value: Value<'_>) -> Id {
        let value = value.canonical();
        Id::inline(&value).unwrap_or_else(|| {
            let mut key = String::new();
            keys::write(&value, &mut key);
            self.intern_key(tag_of(&value), &key, hash(&key))
        })
    }

    /// A constant of a request.
    pub fn intern_term<'a>(&mut self, term: impl Into<TermRef<'a>>) -> Id {
        self.intern(match term.into() {
            TermRef::NamedNode(iri) => Value::Iri(iri.as_str().into()),
            TermRef::Literal(literal) => (literal.datatype().as_str() == keys::QUOTED_TYPE)
                .then(|| keys::unquoted(literal.value()))
                .flatten()
                .unwrap_or_else(|| keys::value_of(literal)),
            TermRef::BlankNode(_) | TermRef::Triple(_) => unreachable!("these are no constants"),
        })
    }

    /// Of an id that is stored or inline.
    pub fn value(&self, id: Id) -> Option<Value<'_>> {
        match id.tag() {
            Tag::Node if !id.is_bound() => None,
            Tag::Node => Some(match self.nodes.key(id.index()) {
                key if key.starts_with(keys::BLANK) => Value::Blank(id.0),
                iri => Value::Iri(iri.into()),
            }),
            Tag::Literal => Some(keys::read_literal(self.literals.key(id.index()))),
            _ => id.inline_value(),
        }
    }

    /// What arithmetic may take in place of `id`: an inline number if possible, or else `id`.
    #[inline]
    pub fn as_number(&self, id: Id) -> Id {
        match id.tag() {
            Tag::Literal => self.numbers[id.index()],
            _ => id,
        }
    }

    pub fn keep_only(&mut self, in_use: impl Iterator<Item = Id>) {
        let mut nodes = vec![false; self.nodes.range()];
        let mut literals = vec![false; self.literals.range()];
        in_use.for_each(|id| match id.tag() {
            Tag::Node => nodes[id.index()] = true,
            Tag::Literal => literals[id.index()] = true,
            _ => {}
        });
        self.nodes.keep_only(&nodes);
        self.literals.keep_only(&literals);
    }
}
