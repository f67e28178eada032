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
use std::sync::Arc;
use values::Value;

/// A term on its way to the dictionary `tag`. Its key is a part of some longer text.
pub struct Key {
    pub text: Range<usize>,
    pub hash: u64,
    pub tag: Tag,
}

#[derive(Clone, Default)]
pub struct Terms {
    /// In a branch, the terms of the store that it came from.
    base: Option<Arc<Terms>>,
    /// The last index of a node and of a literal there. Our own are numbered on from those.
    inherited: [usize; 2],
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
    pub fn on_top_of(base: Arc<Self>) -> Self {
        Self {
            inherited: [Tag::Node, Tag::Literal].map(|tag| base.range(tag) - 1),
            base: Some(base),
            ..Self::default()
        }
    }

    /// Without the inherited terms.
    #[inline]
    pub fn dictionary(&self, tag: Tag) -> &Dictionary {
        match tag {
            Tag::Node => &self.nodes,
            _ => &self.literals,
        }
    }

    #[inline]
    fn inherited(&self, tag: Tag) -> usize {
        self.inherited[usize::from(tag != Tag::Node)]
    }

    #[inline]
    fn id_of(&self, tag: Tag, number: u32) -> Id {
        Id::new(tag, self.inherited(tag) as u64 + u64::from(number))
    }

    /// The terms whose dictionary has a stored id, and its number there.
    #[inline]
    fn home_of(&self, id: Id) -> (&Self, usize) {
        let mut terms = self;
        loop {
            match (&terms.base, terms.inherited(id.tag())) {
                (Some(base), inherited) if id.index() <= inherited => terms = base,
                (_, inherited) => return (terms, id.index() - inherited),
            }
        }
    }

    fn range(&self, tag: Tag) -> usize {
        self.inherited(tag) + self.dictionary(tag).range()
    }

    /// The ids of all stored IRIs and labelled blank nodes are below this.
    pub fn node_range(&self) -> usize {
        self.range(Tag::Node)
    }

    pub fn count(&self) -> usize {
        self.range(Tag::Node) + self.range(Tag::Literal)
    }

    /// Without the inherited terms.
    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + self.literals.bytes()
    }

    #[inline]
    pub fn find(&self, tag: Tag, key: &str, hash: u64) -> Option<Id> {
        let mut terms = self;
        loop {
            match terms.dictionary(tag).find(key, hash) {
                Some(number) => return Some(terms.id_of(tag, number)),
                None => terms = terms.base.as_ref()?,
            }
        }
    }

    pub fn intern_key(&mut self, tag: Tag, key: &str, hash: u64) -> Id {
        if let Some(id) = self.find(tag, key, hash) {
            return id;
        }
        if tag == Tag::Node {
            let number = self.nodes.add(key, hash);
            return self.id_of(tag, number);
        }
        let place = self.literals.add(key, hash);
        let id = self.id_of(tag, place);
        let number = keys::read_literal(key).number();
        let inline = number.and_then(|number| Id::inline(&Value::Number(number)));
        self.numbers.resize(self.literals.range(), Id::UNBOUND);
        self.numbers[place as usize] = inline.unwrap_or(id);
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

    fn key(&self, id: Id) -> &str {
        let (terms, number) = self.home_of(id);
        terms.dictionary(id.tag()).key(number)
    }

    /// Of an id that is stored or inline.
    pub fn value(&self, id: Id) -> Option<Value<'_>> {
        match id.tag() {
            Tag::Node if !id.is_bound() => None,
            Tag::Node => Some(match self.key(id) {
                key if key.starts_with(keys::BLANK) => Value::Blank(id.0),
                iri => Value::Iri(iri.into()),
            }),
            Tag::Literal => Some(keys::read_literal(self.key(id))),
            _ => id.inline_value(),
        }
    }

    /// What arithmetic may take in place of `id`: an inline number if possible, or else `id`.
    #[inline]
    pub fn as_number(&self, id: Id) -> Id {
        match id.tag() {
            Tag::Literal => {
                let (terms, number) = self.home_of(id);
                terms.numbers[number]
            }
            _ => id,
        }
    }

    pub fn keep_only(&mut self, in_use: impl Iterator<Item = Id>) {
        let mut nodes = vec![false; self.nodes.range()];
        let mut literals = vec![false; self.literals.range()];
        // An inherited id comes to 0, which is no number.
        let number = |id: Id| id.index().saturating_sub(self.inherited(id.tag()));
        in_use.for_each(|id| match id.tag() {
            Tag::Node => nodes[number(id)] = true,
            Tag::Literal => literals[number(id)] = true,
            _ => {}
        });
        self.nodes.keep_only(&nodes);
        self.literals.keep_only(&literals);
    }
}
