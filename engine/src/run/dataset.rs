//! The graphs that a request sees.

use super::Run;
use crate::store::{DEFAULT_GRAPH, Graph, Table};
use crate::terms::{Id, Terms};
use spargebra::algebra::QueryDataset;

pub struct Dataset {
    /// The graphs whose merge is the default graph.
    default: Vec<Id>,
    /// Sorted. If not set, all that the store has.
    named: Option<Vec<Id>>,
}

impl Dataset {
    pub fn new(clauses: Option<&QueryDataset>, terms: &mut Terms) -> Self {
        let mut ids = |names: &Vec<oxrdf::NamedNode>| {
            let mut ids: Vec<Id> = names.iter().map(|name| terms.intern_term(name)).collect();
            ids.sort_unstable();
            ids.dedup();
            ids
        };
        Self {
            default: clauses.map_or(vec![DEFAULT_GRAPH], |clauses| ids(&clauses.default)),
            named: clauses.and_then(|clauses| clauses.named.as_ref().map(ids)),
        }
    }
}

/// A table, as a part of the dataset.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub graph: Id,
    pub predicate: Id,
    pub table: &'a Table,
    /// The graphs that come before it in a merge. A triple that one of them has does not count here.
    pub earlier: &'a [Id],
}

impl<'a> Run<'a> {
    pub(super) fn is_named_graph(&self, name: Id) -> bool {
        match &self.dataset.named {
            Some(named) => named.binary_search(&name).is_ok(),
            None => name != DEFAULT_GRAPH && self.store.graphs.contains_key(&name),
        }
    }

    pub(super) fn named_graphs(&self) -> Vec<Id> {
        let stored = || {
            self.store
                .graphs
                .keys()
                .copied()
                .filter(|&name| name != DEFAULT_GRAPH)
        };
        (self.dataset.named.clone()).unwrap_or_else(|| stored().collect())
    }

    pub(super) fn graph_count(&self) -> usize {
        (self.dataset.named.as_ref()).map_or(self.store.graphs.len(), Vec::len)
    }

    /// The tables of one graph or of each named one, and of one predicate or of each.
    pub fn parts(&self, graph: Option<Id>, predicate: Option<Id>) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        let mut add = |graph: Id, stored: Id, earlier: &'a [Id]| {
            let tables = self
                .store
                .graphs
                .get(&stored)
                .into_iter()
                .map(AsRef::as_ref);
            let chosen = |tables: &'a Graph| match predicate {
                Some(predicate) => tables.range(predicate..=predicate),
                None => tables.range(..),
            };
            parts.extend(tables.flat_map(chosen).map(|(&predicate, table)| Part {
                graph,
                predicate,
                table,
                earlier,
            }));
        };
        let merged = &self.dataset.default;
        match graph {
            Some(DEFAULT_GRAPH) => {
                (0..merged.len()).for_each(|at| add(DEFAULT_GRAPH, merged[at], &merged[..at]))
            }
            Some(name) if self.is_named_graph(name) => add(name, name, &[]),
            Some(_) => {}
            None => (self.named_graphs().into_iter()).for_each(|name| add(name, name, &[])),
        }
        parts
    }

    /// The tables whose triples hide those of the part.
    pub(super) fn hiding(&self, part: &Part<'_>) -> Vec<&'a Table> {
        let table = |name| self.store.graphs.get(name)?.get(&part.predicate);
        part.earlier.iter().filter_map(table).collect()
    }
}
