//! The quads of one chunk, on their way to ids. Threads look terms up side by side, and only the new
//! ones are added by one thread, in the order of the file.

use super::odd::Oddity;
use super::triple_terms::TripleTerm;
use crate::store::Quads;
use crate::terms::{Dictionary, Id, Key, Tag, Terms, hash, keys, tag_of};
use oxrdf::vocab::xsd;
use std::fmt::Write;
use values::Value;

/// How far ahead of a look-up its memory is asked for.
const AHEAD: usize = 16;
const RECENT_IRIS: usize = 64;

pub struct Part {
    /// Graph, subject, predicate and object. A `Tag::Local` id is a place in `keys`.
    pub quads: Vec<[Id; 4]>,
    text: String,
    keys: Vec<Key>,
    /// For each key. A `Tag::Local` id is a place in `new_keys`.
    ids: Vec<Id>,
    /// The first of each key that the store lacks.
    new_keys: Vec<usize>,
    /// Where the triples go that name no graph.
    pub graph: Id,
    /// A label names the same blank node throughout a file, and in no other.
    file: usize,
    /// Each is the object of this quad.
    triple_terms: Vec<(usize, TripleTerm)>,
    recent_iris: [Option<Id>; RECENT_IRIS],
    /// The last that was found to be well-formed.
    pub checked_datatype: String,
    pub names_graphs: bool,
    pub is_strict: bool,
    /// Complete after `look_up`, but for the IRIs that the store has already.
    pub oddities: Vec<Oddity>,
}

impl Part {
    pub fn new(graph: Id, file: usize, is_strict: bool) -> Self {
        Self {
            quads: Vec::new(),
            text: String::new(),
            keys: Vec::new(),
            ids: Vec::new(),
            new_keys: Vec::new(),
            graph,
            file,
            triple_terms: Vec::new(),
            recent_iris: [None; RECENT_IRIS],
            checked_datatype: xsd::STRING.as_str().into(),
            names_graphs: false,
            is_strict,
            oddities: Vec::new(),
        }
    }

    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes / 2);
        self.keys.reserve(bytes / 64);
        self.quads.reserve(bytes / 64);
    }

    #[inline]
    fn key(&mut self, tag: Tag, write: impl FnOnce(&mut String)) -> Id {
        let start = self.text.len();
        write(&mut self.text);
        self.keys.push(Key {
            text: start..self.text.len(),
            hash: hash(&self.text[start..]),
            tag,
        });
        Id::new(Tag::Local, self.keys.len() as u64 - 1)
    }

    #[inline]
    pub fn iri(&mut self, iri: &str) -> Id {
        self.key(Tag::Node, |text| text.push_str(iri))
    }

    /// Spares a look-up for the subjects and predicates that a parser gives again and again.
    #[inline]
    pub fn likely_repeated_iri(&mut self, iri: &str) -> Id {
        let place =
            (iri.len() + 5 * usize::from(iri.bytes().next_back().unwrap_or(0))) % RECENT_IRIS;
        let is_same = |id: &Id| self.text[self.keys[id.index()].text.clone()] == *iri;
        let id = (self.recent_iris[place].filter(is_same)).unwrap_or_else(|| self.iri(iri));
        self.recent_iris[place] = Some(id);
        id
    }

    pub fn blank_node(&mut self, label: &str) -> Id {
        let file = self.file;
        self.key(Tag::Node, |text| {
            write!(text, "{}{file} {label}", keys::BLANK).expect("a string takes any text")
        })
    }

    pub fn literal(&mut self, value: Value<'_>) -> Id {
        let value = value.canonical();
        Id::inline(&value)
            .unwrap_or_else(|| self.key(tag_of(&value), |text| keys::write(&value, text)))
    }

    pub fn key_count(&self) -> usize {
        self.keys.len()
    }

    pub fn forget_keys_after(&mut self, count: usize) {
        self.keys.truncate(count);
    }

    #[inline]
    pub fn push(&mut self, quad: [Id; 4]) {
        self.names_graphs |= quad[0] != self.graph;
        self.quads.push(quad);
    }

    /// The object of the next quad. It gets its id in `store_terms`.
    pub fn add_triple_term(&mut self, term: TripleTerm) -> Id {
        self.triple_terms.push((self.quads.len(), term));
        Id::UNBOUND
    }

    /// Finds the terms that the store has.
    pub fn look_up(&mut self, terms: &Terms) {
        let mut new = [Dictionary::default(), Dictionary::default()];
        let mut new_ids = [vec![Id::UNBOUND], vec![Id::UNBOUND]];
        self.ids.reserve(self.keys.len());
        for (at, key) in self.keys.iter().enumerate() {
            if let [first, .., last] = self.keys.get(at + AHEAD..at + 2 * AHEAD).unwrap_or(&[]) {
                terms.dictionary(first.tag).prefetch_entry(first.hash);
                terms.dictionary(last.tag).prefetch_slot(last.hash);
            }
            let text = &self.text[key.text.clone()];
            self.ids
                .push(terms.find(key.tag, text, key.hash).unwrap_or_else(|| {
                    let kind = usize::from(key.tag == Tag::Node);
                    let number = new[kind].find(text, key.hash).unwrap_or_else(|| {
                        new_ids[kind].push(Id::new(Tag::Local, self.new_keys.len() as u64));
                        self.new_keys.push(at);
                        new[kind].add(text, key.hash)
                    });
                    new_ids[kind][number as usize]
                }));
        }
        let keys = self.new_keys.iter().map(|&at| &self.keys[at]);
        let nodes =
            (keys.filter(|key| key.tag == Tag::Node)).map(|key| &self.text[key.text.clone()]);
        let iris = nodes.filter(|text| !text.starts_with(keys::BLANK));
        self.oddities.extend(iris.filter_map(Oddity::of_iri));
    }

    pub fn has_relative_iris(&self) -> bool {
        self.oddities.iter().any(Oddity::is_relative_iri)
    }

    /// Adds the others, and gives their ids.
    pub fn store_terms(&mut self, terms: &mut Terms) -> Vec<Id> {
        let store = |(place, &at): (usize, &usize)| {
            if let Some(later) = self.new_keys.get(place + AHEAD).map(|&at| &self.keys[at]) {
                terms.dictionary(later.tag).prefetch_slot(later.hash);
            }
            let key = &self.keys[at];
            terms.intern_key(key.tag, &self.text[key.text.clone()], key.hash)
        };
        let new_ids: Vec<Id> = self.new_keys.iter().enumerate().map(store).collect();
        for (quad, term) in std::mem::take(&mut self.triple_terms) {
            self.quads[quad][3] = terms.intern(term.into_value(|id| self.stored(id, &new_ids)));
        }
        new_ids
    }

    #[inline]
    fn stored(&self, id: Id, new_ids: &[Id]) -> Id {
        let through = |ids: &[Id], id: Id| {
            if id.tag() == Tag::Local {
                ids[id.index()]
            } else {
                id
            }
        };
        through(new_ids, through(&self.ids, id))
    }

    pub fn into_quads(self, new_ids: &[Id]) -> Quads {
        let stored = |id| self.stored(id, new_ids);
        let mut quads = Quads::new();
        for same in self.quads.chunk_by(|a, b| (a[0], a[2]) == (b[0], b[2])) {
            let pairs = quads
                .entry((stored(same[0][0]), stored(same[0][2])))
                .or_default();
            pairs.keys.extend(same.iter().map(|quad| stored(quad[1])));
            pairs.values.extend(same.iter().map(|quad| stored(quad[3])));
        }
        quads
    }
}
