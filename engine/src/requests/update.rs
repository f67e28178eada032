//! The updates that plans use.

use super::matching::Matching;
use super::template::Template;
use crate::Map;
use crate::engine::{Fault, Stop};
use crate::store::{Pairs, Quads, Store};
use crate::terms::{Computed, Id, Tag, Terms};
use oxiri::Iri;
use spargebra::algebra::{GraphPattern, GraphTarget, QueryDataset};
use spargebra::term::{GroundQuadPattern, Quad, QuadPattern};
use spargebra::{GraphUpdateOperation as Parsed, SparqlParser};

pub struct Update(Vec<Operation>);

enum Operation {
    Drop(Id),
    Change(Box<Change>),
}

struct Change {
    matching: Matching,
    delete: Template,
    insert: Template,
}

impl Update {
    pub fn new(text: &str, terms: &mut Terms) -> Result<Self, Fault> {
        let request = SparqlParser::new()
            .parse_update(text)
            .map_err(Fault::refused)?;
        let base = request.base_iri.as_ref();
        let operation = |parsed| match parsed {
            Parsed::DeleteInsert {
                delete,
                insert,
                using,
                pattern,
            } => {
                let templates = [delete.into_iter().map(of_ground).collect(), insert];
                Change::planned(templates, *pattern, using.as_ref(), base, terms)
            }
            Parsed::InsertData { data } => {
                let templates = [Vec::new(), data.into_iter().map(of_data).collect()];
                Change::planned(templates, GraphPattern::default(), None, base, terms)
            }
            Parsed::Drop {
                graph: GraphTarget::NamedNode(name),
                silent: true,
            } => Ok(Operation::Drop(terms.intern_term(&name))),
            other => Err(Fault::refused(format!(
                "no plan needs this update, so it is not supported: {other}"
            ))),
        };
        Ok(Self(
            request
                .operations
                .into_iter()
                .map(operation)
                .collect::<Result<_, _>>()?,
        ))
    }

    /// Gives the number of triples that were inserted or deleted, with repeats.
    pub fn apply(&mut self, store: &mut Store, stop: &Stop) -> Result<usize, Fault> {
        let mut written = 0;
        for operation in &mut self.0 {
            match operation {
                Operation::Drop(name) => drop(store.graphs.remove(name)),
                Operation::Change(change) => written += change.apply(store, stop)?,
            }
        }
        Ok(written)
    }
}

impl Change {
    fn planned(
        templates: [Vec<QuadPattern>; 2],
        pattern: GraphPattern,
        dataset: Option<&QueryDataset>,
        base: Option<&Iri<String>>,
        terms: &mut Terms,
    ) -> Result<Operation, Fault> {
        let mut matching = Matching::new(pattern, dataset, base, terms)?;
        let [delete, insert] = templates.map(|quads| Template::new(quads, &matching, terms));
        let (delete, insert) = (delete?, insert?);
        matching.narrow_to(&delete.slots().chain(insert.slots()).collect::<Vec<_>>());
        Ok(Operation::Change(Box::new(Self {
            matching,
            delete,
            insert,
        })))
    }

    /// All rows are found before the store changes.
    fn apply(&mut self, store: &mut Store, stop: &Stop) -> Result<usize, Fault> {
        let templates = [&self.delete, &self.insert];
        let ([removed, mut added], computed) =
            self.matching.with_rows(store, stop, |rows, run, store| {
                (
                    templates.map(|template| template.fill(&rows, &run, store)),
                    run.computed,
                )
            })?;
        if !computed.is_empty() {
            added = with_stored_terms(added, &computed, store.terms_mut());
        }
        let written = removed.values().chain(added.values()).map(Pairs::len).sum();
        store.remove(&removed);
        store.insert(added);
        Ok(written)
    }
}

fn with_stored_terms(quads: Quads, computed: &Computed, terms: &mut Terms) -> Quads {
    let mut known = Map::default();
    let mut stored = |id: Id| match id.tag() {
        Tag::Computed => *known
            .entry(id)
            .or_insert_with(|| terms.intern(computed.value(id))),
        _ => id,
    };
    let store = |((graph, predicate), mut pairs): ((Id, Id), Pairs)| {
        (pairs.keys.iter_mut().chain(&mut pairs.values)).for_each(|id| *id = stored(*id));
        ((stored(graph), stored(predicate)), pairs)
    };
    quads.into_iter().map(store).collect()
}

fn of_ground(quad: GroundQuadPattern) -> QuadPattern {
    QuadPattern {
        subject: quad.subject.into(),
        predicate: quad.predicate,
        object: quad.object.into(),
        graph_name: quad.graph_name,
    }
}

fn of_data(quad: Quad) -> QuadPattern {
    QuadPattern {
        subject: quad.subject.into(),
        predicate: quad.predicate.into(),
        object: quad.object.into(),
        graph_name: quad.graph_name.into(),
    }
}
