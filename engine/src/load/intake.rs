//! The parts of one source, on their way into the store.

use super::part::Part;
use super::{Findings, Progress, Source};
use crate::engine::{Fault, Stop};
use crate::parallel;
use crate::store::{DEFAULT_GRAPH, Quads, Store, Table};
use crate::terms::Id;
use std::sync::atomic::Ordering::Relaxed;
use values::Value;

/// So many triples may wait to be sorted, however few of them differ.
const FEW_TRIPLES: usize = 1 << 19;

pub struct Intake<'a> {
    pub store: &'a mut Store,
    pub findings: &'a mut Findings,
    pub progress: &'a Progress,
    pub stop: &'a Stop,
    graph: Id,
    is_strict: bool,
    waiting: Quads,
    waiting_count: usize,
    stored_count: usize,
}

impl<'a> Intake<'a> {
    pub fn new(
        store: &'a mut Store,
        findings: &'a mut Findings,
        source: &Source,
        progress: &'a Progress,
        stop: &'a Stop,
    ) -> Self {
        progress.triples.store(0, Relaxed);
        Self {
            graph: (source.graph.as_ref()).map_or(DEFAULT_GRAPH, |iri| {
                store.terms_mut().intern(Value::Iri(iri.into()))
            }),
            store,
            findings,
            progress,
            stop,
            is_strict: source.is_strict,
            waiting: Quads::new(),
            waiting_count: 0,
            stored_count: 0,
        }
    }

    pub fn empty_part(&self) -> Part {
        Part::new(self.graph, self.store.files, self.is_strict)
    }

    /// `name` is that of the parts' document.
    pub fn take(&mut self, parts: Vec<Part>, name: &str) -> Result<(), Fault> {
        self.stop.check()?;
        let count: usize = parts.iter().map(|part| part.quads.len()).sum();
        self.progress.triples.fetch_add(count as u64, Relaxed);
        for oddity in parts.iter().flat_map(|part| &part.oddities) {
            self.findings.note_oddity(oddity, name);
        }
        let terms = self.store.terms_mut();
        let with_ids = parts
            .into_iter()
            .map(|mut part| (part.store_terms(terms), part))
            .collect();
        for quads in parallel::map(with_ids, |(ids, part)| part.into_quads(&ids)) {
            for (name, pairs) in quads {
                self.waiting.entry(name).or_default().append(pairs);
            }
        }
        // Memory follows the distinct triples, of which there is at least one for every four terms.
        self.waiting_count += count;
        if self.waiting_count > FEW_TRIPLES + 4 * self.store.terms.count() + 2 * self.stored_count {
            self.store.insert(std::mem::take(&mut self.waiting));
            self.waiting_count = 0;
            self.stored_count = self.store.tables().map(Table::len).sum();
        }
        Ok(())
    }

    /// When triples were stored depends on the threads, so no trace of that may stay.
    pub fn finish(self) {
        self.store.insert(self.waiting);
        (self.store.graphs.values_mut())
            .flat_map(|graph| std::sync::Arc::make_mut(graph).values_mut())
            .for_each(Table::compact);
        self.store.schedule_sweep();
    }
}
