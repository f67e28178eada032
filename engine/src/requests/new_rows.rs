//! Rows that come from another store, cell by cell. No parser sees their terms, which may therefore
//! be as odd as that store likes.

use crate::Map;
use crate::engine::{Fault, Stop};
use crate::store::{Quads, Store};
use crate::terms::{Id, Key, Tag, Terms, hash, keys, tag_of};
use spargebra::term::{GraphNamePattern, NamedNodePattern, QuadPattern, TermPattern};
use spargebra::{GraphUpdateOperation, SparqlParser};
use std::borrow::Cow;
use values::Value;

/// So many keys are looked up together, so that their waits for memory overlap.
const GROUP: usize = 64;

#[derive(Default)]
pub struct NewRows {
    width: usize,
    count: usize,
    /// Row after row. A `Tag::Local` id is a place in `keys`, and a `Tag::Fresh` one in `labels`.
    cells: Vec<Id>,
    text: String,
    keys: Vec<Key>,
    labels: Map<String, u64>,
    fault: Option<Fault>,
}

pub enum NewCell<'a> {
    Unbound,
    /// A label names one new node throughout the rows.
    Blank(Cow<'a, str>),
    Value(Value<'a>),
}

impl NewRows {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            ..Self::default()
        }
    }

    /// Takes one cell for each column.
    pub fn add<'a>(&mut self, mut cell: impl FnMut(usize) -> NewCell<'a>) {
        for column in 0..self.width {
            let id = match cell(column) {
                NewCell::Unbound => Id::UNBOUND,
                NewCell::Blank(label) => {
                    let next = self.labels.len() as u64;
                    Id::new(Tag::Fresh, *self.labels.entry(label.into()).or_insert(next))
                }
                NewCell::Value(value) => self.note(&value.canonical()),
            };
            self.cells.push(id);
        }
        self.count += 1;
    }

    fn note(&mut self, value: &Value<'_>) -> Id {
        if let Some(id) = Id::inline(value) {
            return id;
        }
        if !keys::can_write(value) {
            self.fault = Some(Fault::refused(
                "the store gave an IRI or a language tag that is too malformed to be held",
            ));
        }
        let (start, tag) = (self.text.len(), tag_of(value));
        keys::write(value, &mut self.text);
        // Rows mostly come grouped by one column.
        let above = (self.cells.len().checked_sub(self.width)).map(|at| self.cells[at]);
        if let Some(above) = above.filter(|above| above.tag() == Tag::Local) {
            let key = &self.keys[above.index()];
            if key.tag == tag && self.text[key.text.clone()] == self.text[start..] {
                self.text.truncate(start);
                return above;
            }
        }
        self.keys.push(Key {
            text: start..self.text.len(),
            hash: hash(&self.text[start..]),
            tag,
        });
        Id::new(Tag::Local, self.keys.len() as u64 - 1)
    }

    /// Makes a blank node of each row, as `sparqal_engine_insert` describes.
    pub(super) fn insert(self, text: &str, store: &mut Store, stop: &Stop) -> Result<usize, Fault> {
        let template = template_of(text)?;
        let stored = self.store_terms(store.terms_mut(), stop)?;
        let labelled = store.fresh_blank_nodes(self.labels.len());
        let nodes = store.fresh_blank_nodes(self.count);
        let id_of = |cell: Id| match cell.tag() {
            Tag::Local => stored[cell.index()],
            Tag::Fresh => labelled[cell.index()],
            _ => cell,
        };
        let mut quads = Quads::new();
        for quad in &template {
            let (table, object) = self.resolve(quad, store.terms_mut()).ok_or_else(misfit)?;
            let pairs = quads.entry(table).or_default();
            for (row, &node) in nodes.iter().enumerate() {
                let id = match object {
                    Object::Constant(id) => id,
                    Object::Column(column) => id_of(self.cells[row * self.width + column]),
                };
                if id.is_bound() {
                    pairs.push(node, id);
                }
            }
        }
        let written = quads.values().map(|pairs| pairs.len()).sum();
        store.insert(quads);
        Ok(written)
    }

    fn store_terms(&self, terms: &mut Terms, stop: &Stop) -> Result<Vec<Id>, Fault> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        let mut ids = Vec::with_capacity(self.keys.len());
        for group in self.keys.chunks(GROUP) {
            stop.check()?;
            for key in group {
                terms.dictionary(key.tag).prefetch_slot(key.hash);
            }
            for key in group {
                terms.dictionary(key.tag).prefetch_entry(key.hash);
            }
            for key in group {
                ids.push(terms.intern_key(key.tag, &self.text[key.text.clone()], key.hash));
            }
        }
        Ok(ids)
    }

    /// The graph and predicate of a triple of the template, and its object.
    fn resolve(&self, quad: &QuadPattern, terms: &mut Terms) -> Option<((Id, Id), Object)> {
        let (GraphNamePattern::NamedNode(graph), NamedNodePattern::NamedNode(predicate)) =
            (&quad.graph_name, &quad.predicate)
        else {
            return None;
        };
        let object = match &quad.object {
            TermPattern::NamedNode(iri) => Object::Constant(terms.intern_term(iri)),
            TermPattern::Literal(literal) => Object::Constant(terms.intern_term(literal)),
            TermPattern::Variable(name) => {
                Object::Column(name.as_str().parse().ok().filter(|&at| at < self.width)?)
            }
            TermPattern::BlankNode(_) | TermPattern::Triple(_) => return None,
        };
        let table = (terms.intern_term(graph), terms.intern_term(predicate));
        Some((table, object))
    }
}

#[derive(Clone, Copy)]
enum Object {
    Constant(Id),
    Column(usize),
}

fn template_of(text: &str) -> Result<Vec<QuadPattern>, Fault> {
    let request = SparqlParser::new().parse_update(text);
    match request.map_err(Fault::refused)?.operations.pop() {
        Some(GraphUpdateOperation::DeleteInsert { insert, .. }) => Ok(insert),
        _ => Err(misfit()),
    }
}

fn misfit() -> Fault {
    Fault::refused("this is no template for rows")
}
