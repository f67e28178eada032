//! Terms as eight bytes. Numbers and blank nodes are held inline, so that rounds of arithmetic do
//! not grow the dictionary; all else is a place in it.

use hashbrown::HashTable;
use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, Literal, LiteralRef, NamedNode, Term, TermRef};
use oxsdatatypes::Double;
use rustc_hash::FxBuildHasher;
use spareval::ExpressionTerm;
use std::hash::BuildHasher;
use std::num::NonZeroU64;

/// The bits of a double, inverted. The other kinds use bit patterns that only negative NaNs have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Id(NonZeroU64);

#[derive(Clone, Copy)]
enum Unpacked {
    Double(f64),
    Integer(i64),
    Blank(u64),
    Entry(usize),
}

const PAYLOAD_BITS: u32 = 48;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;
const INTEGER: u64 = 0xFFF9;
const BLANK: u64 = 0xFFFA;
const ENTRY: u64 = 0xFFFB;

impl Id {
    /// Stands for no term: in a deleted row, and as the name of the default graph.
    pub const NONE: Self = Self(NonZeroU64::MIN);

    fn from_bits(bits: u64) -> Self {
        Self(NonZeroU64::new(!bits).expect("no term has all bits set"))
    }

    fn tagged(tag: u64, payload: u64) -> Self {
        Self::from_bits(tag << PAYLOAD_BITS | payload & PAYLOAD)
    }

    fn double(value: f64) -> Self {
        Self::from_bits(
            if value.is_nan() {
                f64::NAN.abs()
            } else {
                value
            }
            .to_bits(),
        )
    }

    fn integer(value: i64) -> Option<Self> {
        (value.unsigned_abs() < 1 << (PAYLOAD_BITS - 1))
            .then(|| Self::tagged(INTEGER, value as u64))
    }

    fn unpack(self) -> Unpacked {
        let bits = !self.0.get();
        match bits >> PAYLOAD_BITS {
            INTEGER => Unpacked::Integer(((bits << 16) as i64) >> 16),
            BLANK => Unpacked::Blank(bits & PAYLOAD),
            ENTRY => Unpacked::Entry((bits & PAYLOAD) as usize),
            _ => Unpacked::Double(f64::from_bits(bits)),
        }
    }

    /// The place in the dictionary, if the term is not inline.
    pub fn entry(self) -> Option<usize> {
        match self.unpack() {
            Unpacked::Entry(index) => Some(index),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Iri,
    Blank,
    Tagged,
    Typed,
}

/// A term as the dictionary sees it. The qualifier is a language or a datatype; empty for strings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Key<'a> {
    pub kind: Kind,
    pub text: &'a str,
    qualifier: &'a str,
}

struct Entry {
    kind: Kind,
    split: u32,
    both: Box<str>,
}

impl Entry {
    fn key(&self) -> Key<'_> {
        let (qualifier, text) = self.both.split_at(self.split as usize);
        Key {
            kind: self.kind,
            text,
            qualifier,
        }
    }
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Option<Entry>>,
    places: HashTable<u32>,
    vacant: Vec<u32>,
    blank_nodes: u64,
}

impl Terms {
    /// How many terms the dictionary holds.
    pub fn count(&self) -> usize {
        self.places.len()
    }

    pub fn fresh_blank_node(&mut self) -> Id {
        self.blank_nodes += 1;
        Id::tagged(BLANK, self.blank_nodes)
    }

    /// Takes a blank node's label as a name that the dictionary has to remember.
    pub fn intern(&mut self, term: TermRef<'_>) -> Id {
        let (kind, text, qualifier) = match term {
            TermRef::NamedNode(iri) => (Kind::Iri, iri.as_str(), ""),
            TermRef::BlankNode(node) => (Kind::Blank, node.as_str(), ""),
            TermRef::Literal(literal) => match (inline(literal), literal.language()) {
                (Some(id), _) => return id,
                (_, Some(language)) => (Kind::Tagged, literal.value(), language),
                _ if literal.datatype() == xsd::STRING => (Kind::Typed, literal.value(), ""),
                _ => (Kind::Typed, literal.value(), literal.datatype().as_str()),
            },
        };
        self.intern_key(Key {
            kind,
            text,
            qualifier,
        })
    }

    pub fn intern_key(&mut self, key: Key<'_>) -> Id {
        let hash = FxBuildHasher.hash_one(key);
        if let Some(&place) = self
            .places
            .find(hash, |&place| key_at(&self.entries, place) == key)
        {
            return Id::tagged(ENTRY, place.into());
        }
        let place = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(None);
            u32::try_from(self.entries.len() - 1).expect("at most 2^32 terms")
        });
        self.entries[place as usize] = Some(Entry {
            kind: key.kind,
            split: key.qualifier.len() as u32,
            both: [key.qualifier, key.text].concat().into(),
        });
        self.places.insert_unique(hash, place, |&place| {
            FxBuildHasher.hash_one(key_at(&self.entries, place))
        });
        Id::tagged(ENTRY, place.into())
    }

    /// The inverse of `term`.
    pub fn id(&mut self, term: &Term) -> Id {
        let number = match term {
            Term::BlankNode(node) => node
                .as_str()
                .strip_prefix('n')
                .and_then(|digits| digits.parse().ok()),
            _ => None,
        };
        number.map_or_else(
            || self.intern(term.as_ref()),
            |number| Id::tagged(BLANK, number),
        )
    }

    pub fn id_of_value(&mut self, value: ExpressionTerm) -> Id {
        match value {
            ExpressionTerm::DoubleLiteral(number) => Some(Id::double(number.into())),
            ExpressionTerm::IntegerLiteral(number) => Id::integer(number.into()),
            _ => None,
        }
        .unwrap_or_else(|| self.id(&value.into()))
    }

    pub fn term(&self, id: Id) -> Term {
        let key = match id.unpack() {
            Unpacked::Double(number) => return Literal::from(Double::from(number)).into(),
            Unpacked::Integer(number) => return Literal::from(number).into(),
            Unpacked::Blank(number) => {
                return BlankNode::new_unchecked(format!("n{number}")).into();
            }
            Unpacked::Entry(place) => key_at(&self.entries, place as u32),
        };
        match key.kind {
            Kind::Iri => NamedNode::new_unchecked(key.text).into(),
            Kind::Blank => BlankNode::new_unchecked(key.text).into(),
            Kind::Tagged => {
                Literal::new_language_tagged_literal_unchecked(key.text, key.qualifier).into()
            }
            Kind::Typed if key.qualifier.is_empty() => Literal::new_simple_literal(key.text).into(),
            Kind::Typed => {
                Literal::new_typed_literal(key.text, NamedNode::new_unchecked(key.qualifier)).into()
            }
        }
    }

    pub fn value(&self, id: Id) -> ExpressionTerm {
        match id.unpack() {
            Unpacked::Double(number) => ExpressionTerm::DoubleLiteral(number.into()),
            Unpacked::Integer(number) => ExpressionTerm::IntegerLiteral(number.into()),
            _ => self.term(id).into(),
        }
    }

    pub fn kind(&self, id: Id) -> Kind {
        match id.unpack() {
            Unpacked::Double(_) | Unpacked::Integer(_) => Kind::Typed,
            Unpacked::Blank(_) => Kind::Blank,
            Unpacked::Entry(place) => self.entries[place]
                .as_ref()
                .map_or(Kind::Typed, |entry| entry.kind),
        }
    }

    /// The terms of a dictionary that has never forgotten any, in the order of their places.
    pub fn keys(&self) -> impl Iterator<Item = Key<'_>> {
        self.entries.iter().flatten().map(Entry::key)
    }

    /// Forgets every term but those in use.
    pub fn keep_only(&mut self, in_use: impl Iterator<Item = Id>) {
        let mut kept = vec![false; self.entries.len()];
        in_use
            .filter_map(Id::entry)
            .for_each(|place| kept[place] = true);
        self.places.retain(|&mut place| {
            if !kept[place as usize] {
                self.entries[place as usize] = None;
                self.vacant.push(place);
            }
            kept[place as usize]
        });
    }
}

fn key_at(entries: &[Option<Entry>], place: u32) -> Key<'_> {
    entries[place as usize]
        .as_ref()
        .expect("a term in use is never forgotten")
        .key()
}

/// Only the spelling that `Terms::term` gives back: "01" is another term than "1".
fn inline(literal: LiteralRef<'_>) -> Option<Id> {
    let text = literal.value();
    if literal.datatype() == xsd::INTEGER {
        let number: i64 = text.parse().ok()?;
        Id::integer(number).filter(|_| number.to_string() == text)
    } else if literal.datatype() == xsd::DOUBLE {
        let number: Double = text.parse().ok()?;
        (number.to_string() == text).then(|| Id::double(number.into()))
    } else {
        None
    }
}
