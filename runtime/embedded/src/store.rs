//! Graphs of tables, over one dictionary.

use crate::table::{Pair, Table};
use crate::terms::{Id, Terms};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Predicate to table. No table is empty.
pub type Graph = FxHashMap<Id, Table>;

pub const DEFAULT_GRAPH: Id = Id::NONE;

/// Quads on their way in or out, by graph and predicate.
pub type Batch = FxHashMap<(Id, Id), Vec<Pair>>;

/// How many new terms it takes, at least, before the dictionary is swept.
const SWEEP_INTERVAL: usize = 1 << 14;

#[derive(Default)]
pub struct Store {
    pub terms: RefCell<Terms>,
    /// No graph is empty.
    pub graphs: FxHashMap<Id, Graph>,
    next_sweep: usize,
}

impl Store {
    pub fn named_graphs(&self) -> impl Iterator<Item = Id> + use<'_> {
        self.graphs
            .keys()
            .copied()
            .filter(|&name| name != DEFAULT_GRAPH)
    }

    pub fn insert(&mut self, batch: Batch) {
        for ((graph, predicate), pairs) in batch {
            self.graphs
                .entry(graph)
                .or_default()
                .entry(predicate)
                .or_default()
                .insert_all(pairs);
        }
    }

    pub fn remove(&mut self, batch: &Batch) {
        for ((name, predicate), pairs) in batch {
            let Some(graph) = self.graphs.get_mut(name) else {
                continue;
            };
            let Some(table) = graph.get_mut(predicate) else {
                continue;
            };
            table.remove_all(pairs);
            if table.len() == 0 {
                graph.remove(predicate);
            }
            if graph.is_empty() {
                self.graphs.remove(name);
            }
        }
    }

    /// Forgets the terms that no quad has any more, such as the decimals of earlier rounds. A sweep
    /// reads every quad, so it waits until the dictionary has grown in proportion.
    pub fn collect_garbage(&mut self) {
        if self.terms.get_mut().count() < self.next_sweep {
            return;
        }
        self.terms
            .get_mut()
            .keep_only(self.graphs.iter().flat_map(|(&name, graph)| {
                graph.iter().flat_map(move |(&predicate, table)| {
                    table
                        .matching(None, None)
                        .flatten()
                        .chain([name, predicate])
                })
            }));
        self.schedule_sweep();
    }

    pub fn schedule_sweep(&mut self) {
        let quads: usize = self
            .graphs
            .values()
            .flat_map(Graph::values)
            .map(Table::len)
            .sum();
        self.next_sweep = self.terms.get_mut().count() + SWEEP_INTERVAL.max(quads / 2);
    }
}
