//! The store as the evaluator sees it.

use crate::store::{DEFAULT_GRAPH, Store};
use crate::table::Matches;
use crate::terms::Id;
use oxrdf::{Literal, Term};
use spareval::{ExpressionTerm, InternalQuad, QueryableDataset};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::convert::Infallible;

/// Where the terms of solutions go when they are wanted as ids.
pub type Outlet = RefCell<VecDeque<Id>>;

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub store: &'a Store,
    /// The graphs whose merge is the default graph. The evaluator's own merge keeps duplicates.
    pub default_graphs: &'a [Id],
    /// If set, solutions hold empty stand-ins, and the real terms arrive here in the same order.
    /// An update thus fills its template without turning any term into text.
    pub outlet: Option<&'a Outlet>,
}

type Quad = InternalQuad<Id>;

/// Nearly every look-up knows its graph and predicate, and then needs no allocation.
enum Quads<'a> {
    OneTable {
        pairs: Matches<'a>,
        predicate: Id,
        graph: Option<Id>,
    },
    Many(Box<dyn Iterator<Item = Quad> + 'a>),
}

impl Iterator for Quads<'_> {
    type Item = Quad;

    fn next(&mut self) -> Option<Quad> {
        match self {
            Self::OneTable {
                pairs,
                predicate,
                graph,
            } => pairs.next().map(|[subject, object]| Quad {
                subject,
                predicate: *predicate,
                object,
                graph_name: *graph,
            }),
            Self::Many(quads) => quads.next(),
        }
    }
}

#[derive(Clone, Copy)]
struct Pattern {
    subject: Option<Id>,
    predicate: Option<Id>,
    object: Option<Id>,
}

impl<'a> View<'a> {
    fn in_graph(self, name: Id, pattern: Pattern) -> Quads<'a> {
        let graph = self.store.graphs.get(&name);
        let Some(predicate) = pattern.predicate else {
            return Quads::Many(Box::new(
                graph
                    .into_iter()
                    .flat_map(|graph| graph.keys())
                    .flat_map(move |&predicate| {
                        self.in_graph(
                            name,
                            Pattern {
                                predicate: Some(predicate),
                                ..pattern
                            },
                        )
                    }),
            ));
        };
        let table = graph.and_then(|graph| graph.get(&predicate));
        Quads::OneTable {
            pairs: table
                .map(|table| table.matching(pattern.subject, pattern.object))
                .unwrap_or_default(),
            predicate,
            graph: (name != DEFAULT_GRAPH).then_some(name),
        }
    }

    fn in_default_graph(self, pattern: Pattern) -> Quads<'a> {
        if let [only] = self.default_graphs {
            return self.in_graph(*only, pattern);
        }
        Quads::Many(Box::new(self.default_graphs.iter().enumerate().flat_map(
            move |(index, &name)| {
                self.in_graph(name, pattern).filter(move |quad| {
                    let same = Pattern {
                        subject: Some(quad.subject),
                        predicate: Some(quad.predicate),
                        object: Some(quad.object),
                    };
                    self.default_graphs[..index]
                        .iter()
                        .all(|&earlier| self.in_graph(earlier, same).next().is_none())
                })
            },
        )))
    }
}

impl<'a> QueryableDataset<'a> for View<'a> {
    type InternalTerm = Id;
    type Error = Infallible;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Id>,
        predicate: Option<&Id>,
        object: Option<&Id>,
        graph_name: Option<Option<&Id>>,
    ) -> impl Iterator<Item = Result<Quad, Infallible>> + use<'a> {
        let pattern = Pattern {
            subject: subject.copied(),
            predicate: predicate.copied(),
            object: object.copied(),
        };
        let view = *self;
        match graph_name {
            Some(Some(&name)) => view.in_graph(name, pattern),
            Some(None) => view.in_default_graph(pattern),
            None => Quads::Many(Box::new(
                view.store
                    .named_graphs()
                    .flat_map(move |name| view.in_graph(name, pattern)),
            )),
        }
        .map(Ok)
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Id, Infallible>> + use<'a> {
        self.store.named_graphs().map(Ok)
    }

    fn contains_internal_graph_name(&self, name: &Id) -> Result<bool, Infallible> {
        Ok(self.store.graphs.contains_key(name))
    }

    fn internalize_term(&self, term: Term) -> Result<Id, Infallible> {
        Ok(self.store.terms.borrow_mut().id(&term))
    }

    fn externalize_term(&self, id: Id) -> Result<Term, Infallible> {
        let Some(outlet) = self.outlet else {
            return Ok(self.store.terms.borrow().term(id));
        };
        outlet.borrow_mut().push_back(id);
        Ok(Literal::new_simple_literal(String::new()).into())
    }

    fn externalize_expression_term(&self, id: Id) -> Result<ExpressionTerm, Infallible> {
        Ok(self.store.terms.borrow().value(id))
    }

    fn internalize_expression_term(&self, value: ExpressionTerm) -> Result<Id, Infallible> {
        Ok(self.store.terms.borrow_mut().id_of_value(value))
    }
}
