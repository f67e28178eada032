//! The embedded store. A request is parsed, made a `plan`, and `run` over the tables of the `store`.
//!
//! Nothing that a request can observe depends on the number of threads: not the ids of terms, not
//! the order of rows, and not the rounding of a sum.

mod engine;
mod exact_sum;
mod interface;
mod load;
mod memory;
mod parallel;
mod plan;
mod requests;
mod run;
mod sorting;
mod store;
mod terms;

pub use engine::{Engine, Fault};
pub use load::{Fetched, Source};
pub use requests::Answer;

use foldhash::fast::FixedState;

type Map<K, V> = std::collections::HashMap<K, V, FixedState>;
