//! Queries and updates. A loop sends the same texts in each round, so their plans are kept.

mod matching;
mod new_rows;
mod query;
mod template;
mod update;

pub use new_rows::{NewCell, NewRows};
pub use query::Answer;

use crate::Map;
use crate::engine::{Fault, Stop};
use crate::load::Findings;
use crate::store::Store;
use query::Query;
use update::Update;

/// When the texts of the kept plans pass this, all are forgotten.
const MOST_BYTES_KEPT: usize = 1 << 20;

#[derive(Default)]
pub struct Session {
    pub store: Store,
    pub findings: Findings,
    queries: Map<String, Query>,
    updates: Map<String, Update>,
    bytes_kept: usize,
}

impl Session {
    pub fn query(&mut self, text: String, stop: &Stop) -> Result<Answer, Fault> {
        self.tidy_up();
        if !self.queries.contains_key(&text) {
            self.queries
                .insert(text.clone(), Query::new(&text, self.store.terms_mut())?);
            self.bytes_kept += text.len();
        }
        let query = self.queries.get_mut(&text).expect("it is kept");
        query.answer(&mut self.store, stop)
    }

    pub fn update(&mut self, text: String, stop: &Stop) -> Result<usize, Fault> {
        self.tidy_up();
        if !self.updates.contains_key(&text) {
            self.updates
                .insert(text.clone(), Update::new(&text, self.store.terms_mut())?);
            self.bytes_kept += text.len();
        }
        let update = self.updates.get_mut(&text).expect("it is kept");
        update.apply(&mut self.store, stop)
    }

    pub fn insert(&mut self, text: &str, rows: NewRows, stop: &Stop) -> Result<usize, Fault> {
        self.tidy_up();
        rows.insert(text, &mut self.store, stop)
    }

    /// A sweep may forget the constants of a plan, and so the plans go too.
    fn tidy_up(&mut self) {
        if self.store.sweep_if_due() || self.bytes_kept > MOST_BYTES_KEPT {
            self.queries.clear();
            self.updates.clear();
            self.bytes_kept = 0;
        }
    }
}
