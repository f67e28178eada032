//! Graphs of tables, over one dictionary.

mod directory;
mod index;
mod sort;
mod table;

pub use directory::Span;
pub use index::{Index, distinct_estimate};
pub use sort::{Pairs, sorted};
pub use table::{End, Table};

use crate::terms::{Id, Tag, Terms};
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

pub const DEFAULT_GRAPH: Id = Id::UNBOUND;

/// The dictionary grows by at least this many bytes between two sweeps.
const SWEEP_INTERVAL: usize = 1 << 20;

/// Predicate to table. No table is empty.
pub type Graph = BTreeMap<Id, Table>;

/// Quads on their way in or out, by graph and predicate.
pub type Quads = BTreeMap<(Id, Id), Pairs>;

#[derive(Default)]
pub struct Store {
    /// An answer shares them for as long as it is read.
    pub terms: Arc<Terms>,
    /// No graph is empty. Branches share those that they have not changed.
    pub graphs: BTreeMap<Id, Arc<Graph>>,
    /// How many files have been read.
    pub files: usize,
    fresh_nodes: AtomicU64,
    next_sweep: usize,
}

impl Store {
    /// The same quads, in a store that changes by itself.
    pub fn branch(&self) -> Self {
        Self {
            terms: Arc::new(Terms::on_top_of(Arc::clone(&self.terms))),
            graphs: self.graphs.clone(),
            fresh_nodes: self.fresh_nodes.load(Relaxed).into(),
            ..*self
        }
    }

    pub fn terms_mut(&mut self) -> &mut Terms {
        Arc::make_mut(&mut self.terms)
    }

    pub fn fresh_blank_nodes(&self, count: usize) -> Vec<Id> {
        let first = self.fresh_nodes.fetch_add(count as u64, Relaxed);
        let numbers = first..first + count as u64;
        numbers.map(|number| Id::new(Tag::Fresh, number)).collect()
    }

    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.graphs.values().flat_map(|graph| graph.values())
    }

    pub fn insert(&mut self, quads: Quads) {
        for ((graph, predicate), pairs) in quads {
            if pairs.len() > 0 {
                let graph = Arc::make_mut(self.graphs.entry(graph).or_default());
                graph.entry(predicate).or_default().insert(pairs);
            }
        }
    }

    pub fn remove(&mut self, quads: &Quads) {
        for ((name, predicate), pairs) in quads {
            let Some(graph) = self.graphs.get_mut(name).map(Arc::make_mut) else {
                continue;
            };
            let Some(table) = graph.get_mut(predicate) else {
                continue;
            };
            table.remove(pairs);
            if table.segments.is_empty() {
                graph.remove(predicate);
            }
            if graph.is_empty() {
                self.graphs.remove(name);
            }
        }
    }

    /// Forgets the terms that no quad has any more, such as the decimals of earlier rounds, and tells
    /// whether it did. A sweep reads every quad, so it waits until the dictionary has grown in
    /// proportion.
    pub fn sweep_if_due(&mut self) -> bool {
        if self.terms.bytes() < self.next_sweep + SWEEP_INTERVAL {
            return false;
        }
        let names = (self.graphs.iter()).flat_map(|(name, graph)| graph.keys().chain([name]));
        let ends = (self.graphs.values().flat_map(|graph| graph.values()))
            .flat_map(|table| &table.segments)
            .flat_map(|segment| [End::Subject, End::Object].map(|end| segment.column(end)));
        Arc::make_mut(&mut self.terms).keep_only(names.chain(ends.flatten()).copied());
        self.schedule_sweep();
        true
    }

    pub fn schedule_sweep(&mut self) {
        let quads: usize = self.tables().map(Table::len).sum();
        self.next_sweep = 2 * self.terms.bytes() + 4 * quads;
    }
}
