//! Running a plan. A step takes a batch of rows, and pushes the batches that it makes to the next.
//! Which step is next is decided for each batch, from the sizes that it meets.

mod batch;
mod choice;
mod dataset;
mod estimates;
mod expressions;
mod grouping;
mod inner;
mod join;
mod lookup;
mod order;
mod paths;
mod relation;
mod route;
mod row_set;
mod select;
mod step_costs;
mod triples;
mod windows;

pub use batch::{BATCH, Batch, Column};
pub use dataset::Dataset;
pub use row_set::RowSet;

use crate::Map;
use crate::engine::{Fault, Stop};
use crate::plan::{Cases, Set};
use crate::store::Store;
use crate::terms::{Computed, Id, Tag, Terms};
use estimates::Estimate;
use relation::Relation;
use std::sync::{Mutex, OnceLock};
use values::Value;

/// Why no more batches are wanted.
pub enum Halt {
    /// The operator at the end of the line has all that it needs.
    Enough,
    Failed(Fault),
}

impl<E: Into<Fault>> From<E> for Halt {
    fn from(fault: E) -> Self {
        Self::Failed(fault.into())
    }
}

pub type Flow = Result<(), Halt>;
pub type Outcome<T> = Result<T, Fault>;

/// Takes the batches of a step, perhaps on several threads at once.
pub type Next<'a> = &'a (dyn Fn(Batch) -> Flow + Sync);

/// For the operator at the end of the line.
fn finished(flow: Flow) -> Outcome<()> {
    match flow {
        Err(Halt::Failed(fault)) => Err(fault),
        Ok(()) | Err(Halt::Enough) => Ok(()),
    }
}

/// What a run has found out about one step or group.
#[derive(Default)]
struct Notes {
    /// Its rows, computed by themselves.
    rows: OnceLock<Outcome<Box<Relation>>>,
    /// By the slots that are bound before it.
    estimates: Mutex<Vec<(Set, Estimate)>>,
}

/// One pattern, being matched.
pub struct Run<'a> {
    store: &'a Store,
    terms: &'a Terms,
    dataset: &'a Dataset,
    stop: &'a Stop,
    pub computed: Computed,
    /// The cases of an EXISTS that had no plan. If there are any, the rows are void.
    pub unplanned: Mutex<Cases>,
    notes: Vec<Notes>,
    now: OnceLock<Id>,
    /// By the mark of a row, and a label.
    labelled_nodes: Mutex<Map<(Id, String), Id>>,
    marks: std::sync::atomic::AtomicU64,
}

impl<'a> Run<'a> {
    /// `numbers` is how many steps and groups the plan has.
    pub fn new(store: &'a Store, dataset: &'a Dataset, numbers: usize, stop: &'a Stop) -> Self {
        Self {
            store,
            terms: &store.terms,
            dataset,
            stop,
            computed: Computed::default(),
            unplanned: Mutex::default(),
            notes: (0..numbers).map(|_| Notes::default()).collect(),
            now: OnceLock::new(),
            labelled_nodes: Mutex::default(),
            marks: 0.into(),
        }
    }

    pub fn value(&self, id: Id) -> Option<Value<'a>> {
        match id.tag() {
            Tag::Computed => Some(self.computed.value(id)),
            _ => self.terms.value(id),
        }
    }

    pub fn intern(&self, value: Value<'_>) -> Id {
        self.computed.intern(value, self.terms)
    }

    /// Whether the term is an IRI or a blank node.
    #[inline]
    pub fn is_node(&self, id: Id) -> bool {
        match id.tag() {
            Tag::Node | Tag::Fresh => id.is_bound(),
            Tag::Computed => matches!(self.value(id), Some(Value::Iri(_))),
            _ => false,
        }
    }

    /// Of a term that is bound.
    #[inline]
    pub fn is_literal(&self, id: Id) -> bool {
        match id.tag() {
            Tag::Literal | Tag::Computed => self.value(id).is_some_and(|value| value.is_literal()),
            _ => !self.is_node(id),
        }
    }
}
