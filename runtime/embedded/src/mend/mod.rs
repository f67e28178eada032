//! Rewrites of the evaluator's query tree: where it departs from SPARQL, and where it would not
//! keep the order of joins that the compiler chose.

mod arithmetic;
mod blank_nodes;
mod exact;
mod graphs;
mod joins;
mod paths;
mod tree;

pub use exact::{Faults, evaluator};

use crate::store::Store;
use spargebra::Query;

pub fn mend(query: &mut Query, store: &Store) {
    let (Query::Select {
        pattern, dataset, ..
    }
    | Query::Construct {
        pattern, dataset, ..
    }
    | Query::Describe {
        pattern, dataset, ..
    }
    | Query::Ask {
        pattern, dataset, ..
    }) = query;
    let named = dataset
        .as_ref()
        .and_then(|dataset| dataset.named.as_deref());
    tree::each_pattern(pattern, &mut |pattern| {
        tree::expressions(pattern)
            .into_iter()
            .for_each(arithmetic::mend);
        paths::mend(pattern);
        graphs::mend(pattern, named, store);
    });
    blank_nodes::mend(pattern);
    joins::keep_order(pattern, &joins::Bound::default());
}
