//! The evaluator pushes a graph's name down to the triples, and so loses it around a pattern that
//! has none, and mixes graphs up in a sub-select. Such a `GRAPH` becomes what the standard defines:
//! the union of the pattern over each named graph that it may be.

use super::tree::operands;
use crate::store::Store;
use oxrdf::{NamedNode, Term};
use spargebra::algebra::GraphPattern;
use spargebra::term::NamedNodePattern;

pub fn mend(pattern: &mut GraphPattern, listed: Option<&[NamedNode]>, store: &Store) {
    let GraphPattern::Graph { name, inner } = pattern else {
        return;
    };
    if only_matches_triples(inner) {
        return;
    }
    let name = match name {
        NamedNodePattern::Variable(name) => name,
        NamedNodePattern::NamedNode(name) => {
            let id = store.terms.borrow_mut().intern(name.as_ref().into());
            if !listed.map_or(store.graphs.contains_key(&id), |listed| {
                listed.contains(name)
            }) {
                *pattern = union(Vec::new());
            }
            return;
        }
    };
    let stored = store
        .named_graphs()
        .filter_map(|id| match store.terms.borrow().term(id) {
            Term::NamedNode(iri) => Some(iri),
            _ => None,
        });
    let mut graphs = listed.map_or_else(|| stored.collect(), <[_]>::to_vec);
    graphs.sort_unstable();
    graphs.dedup();
    let branches = graphs.into_iter().map(|graph| GraphPattern::Join {
        left: Box::new(GraphPattern::Graph {
            name: graph.clone().into(),
            inner: inner.clone(),
        }),
        right: Box::new(GraphPattern::Values {
            variables: vec![name.clone()],
            bindings: vec![vec![Some(graph.into())]],
        }),
    });
    *pattern = union(branches.collect());
}

fn only_matches_triples(pattern: &mut GraphPattern) -> bool {
    match pattern {
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => true,
        GraphPattern::Join { .. } | GraphPattern::Union { .. } => {
            operands(pattern).into_iter().all(only_matches_triples)
        }
        _ => false,
    }
}

/// Balanced, so that many graphs make no deep tree.
fn union(mut branches: Vec<GraphPattern>) -> GraphPattern {
    if branches.len() < 2 {
        return branches.pop().unwrap_or(GraphPattern::Values {
            variables: vec![],
            bindings: vec![],
        });
    }
    let right = branches.split_off(branches.len() / 2);
    GraphPattern::Union {
        left: Box::new(union(branches)),
        right: Box::new(union(right)),
    }
}
