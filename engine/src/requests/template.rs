//! The triples of an INSERT, a DELETE or a CONSTRUCT, filled a column at a time.

use super::matching::Matching;
use crate::Map;
use crate::plan::Slot;
use crate::run::{Batch, Column, Run};
use crate::store::{DEFAULT_GRAPH, Quads, Store};
use crate::terms::{Id, Terms};
use oxrdf::BlankNode;
use spargebra::term::{GraphNamePattern, QuadPattern, TermPattern};
use values::Value;

#[derive(Clone, Copy)]
enum Hole {
    Constant(Id),
    Slot(Slot),
    /// Gets a new node in each row.
    Blank(usize),
}

pub struct Template {
    /// Graph, subject, predicate and object.
    quads: Vec<[Hole; 4]>,
    blank_nodes: usize,
}

impl Template {
    pub fn new(
        quads: impl IntoIterator<Item = QuadPattern>,
        matching: &Matching,
        terms: &mut Terms,
    ) -> Self {
        let mut labels: Map<BlankNode, usize> = Map::default();
        let mut hole = |term: TermPattern| {
            Some(match term {
                TermPattern::NamedNode(iri) => Hole::Constant(terms.intern_term(&iri)),
                TermPattern::Literal(literal) => Hole::Constant(terms.intern_term(&literal)),
                TermPattern::Variable(variable) => Hole::Slot(matching.slot(&variable)?),
                TermPattern::BlankNode(label) => {
                    let next = labels.len();
                    Hole::Blank(*labels.entry(label).or_insert(next))
                }
            })
        };
        let holes = |quad: QuadPattern| {
            let graph = match quad.graph_name {
                GraphNamePattern::DefaultGraph => Hole::Constant(DEFAULT_GRAPH),
                GraphNamePattern::NamedNode(name) => hole(name.into())?,
                GraphNamePattern::Variable(name) => hole(name.into())?,
            };
            Some([
                graph,
                hole(quad.subject)?,
                hole(quad.predicate.into())?,
                hole(quad.object)?,
            ])
        };
        Self {
            quads: quads.into_iter().filter_map(holes).collect(),
            blank_nodes: labels.len(),
        }
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.quads.iter().flatten().filter_map(|hole| match hole {
            Hole::Slot(slot) => Some(*slot),
            _ => None,
        })
    }

    /// A quad that is unbound or ill-formed is left out.
    pub fn fill(&self, rows: &[Batch], run: &Run<'_>, store: &Store) -> Quads {
        let mut quads = Quads::new();
        let total: usize = rows.iter().map(|batch| batch.len).sum();
        let is_iri = |id| matches!(run.value(id), Some(Value::Iri(_)));
        for batch in rows {
            let blank_nodes: Vec<Column> = (0..self.blank_nodes)
                .map(|_| Column::known(store.fresh_blank_nodes(batch.len), true))
                .collect();
            let cells = |hole| match hole {
                Hole::Constant(id) => Column::constant(id, batch.len),
                Hole::Slot(slot) => batch.cells(slot),
                Hole::Blank(number) => blank_nodes[number].clone(),
            };
            for &[graph, subject, predicate, object] in &self.quads {
                let (subjects, objects) = (cells(subject), cells(object));
                let are_all_fit = objects.is_full && subjects.iter().all(|&id| run.is_node(id));
                if let (Hole::Constant(graph), Hole::Constant(predicate), true) =
                    (graph, predicate, are_all_fit)
                {
                    let pairs = quads.entry((graph, predicate)).or_default();
                    for (column, cells) in
                        [(&mut pairs.keys, subjects), (&mut pairs.values, objects)]
                    {
                        column.reserve(total.saturating_sub(column.len()));
                        column.extend_from_slice(&cells);
                    }
                    continue;
                }
                let (graphs, predicates) = (cells(graph), cells(predicate));
                for row in 0..batch.len {
                    let has_graph = matches!(graph, Hole::Constant(_)) || run.is_node(graphs[row]);
                    if has_graph
                        && run.is_node(subjects[row])
                        && objects[row].is_bound()
                        && is_iri(predicates[row])
                    {
                        (quads.entry((graphs[row], predicates[row])).or_default())
                            .push(subjects[row], objects[row]);
                    }
                }
            }
        }
        quads
    }
}
