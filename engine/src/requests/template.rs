//! The triples of an INSERT, a DELETE or a CONSTRUCT, filled a column at a time.

use super::matching::Matching;
use crate::parallel;
use crate::plan::Slot;
use crate::run::{Batch, Column, Run};
use crate::store::{DEFAULT_GRAPH, Pairs, Quads, Store};
use crate::terms::{Id, Terms};
use crate::{Fault, Map};
use oxrdf::BlankNode;
use spargebra::term::{GraphNamePattern, QuadPattern, TermPattern};
use std::collections::BTreeMap;
use values::Value;

#[derive(Clone, Copy)]
enum Hole {
    Constant(Id),
    Slot(Slot),
    /// Gets a new node in each row.
    Blank(usize),
}

/// Some triples of one graph and predicate: their subjects, and their objects.
type Piece = ((Id, Id), (Column, Column));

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
    ) -> Result<Self, Fault> {
        let mut has_triple_term = false;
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
                TermPattern::Triple(_) => {
                    has_triple_term = true;
                    return None;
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
        let quads = quads.into_iter().filter_map(holes).collect();
        if has_triple_term {
            return Err(Fault::written_triple_term());
        }
        Ok(Self {
            quads,
            blank_nodes: labels.len(),
        })
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.quads.iter().flatten().filter_map(|hole| match hole {
            Hole::Slot(slot) => Some(*slot),
            _ => None,
        })
    }

    /// A quad that is unbound or ill-formed is left out.
    pub fn fill(&self, rows: &[Batch], run: &Run<'_>, store: &Store) -> Quads {
        // Made on one thread, so that each row gets the same ones every time.
        let blank_nodes = |batch: &Batch| {
            let column = |_| Column::known(store.fresh_blank_nodes(batch.len), true);
            (0..self.blank_nodes).map(column).collect::<Vec<_>>()
        };
        let batches = rows.iter().map(|batch| (batch, blank_nodes(batch)));
        let filled = parallel::map(batches.collect(), |(batch, blank_nodes)| {
            self.pieces(batch, &blank_nodes, run)
        });
        let mut tables: BTreeMap<_, (Vec<Column>, Vec<Column>)> = BTreeMap::new();
        for (table, ends) in filled.into_iter().flatten() {
            tables.entry(table).or_default().extend([ends]);
        }
        let whole = |(table, (subjects, objects)): (_, (Vec<_>, Vec<_>))| {
            let [keys, values] = [subjects, objects].map(|parts| Column::concatenated(&parts));
            (table, Pairs { keys, values })
        };
        tables.into_iter().map(whole).collect()
    }

    fn pieces(&self, batch: &Batch, blank_nodes: &[Column], run: &Run<'_>) -> Vec<Piece> {
        let is_iri = |id| matches!(run.value(id), Some(Value::Iri(_)));
        let cells = |hole| match hole {
            Hole::Constant(id) => Column::constant(id, batch.len),
            Hole::Slot(slot) => batch.cells(slot),
            Hole::Blank(number) => blank_nodes[number].clone(),
        };
        let mut pieces = Vec::new();
        for &[graph, subject, predicate, object] in &self.quads {
            let (subjects, objects) = (cells(subject), cells(object));
            let are_all_fit = objects.is_full && subjects.iter().all(|&id| run.is_node(id));
            if let (Hole::Constant(graph), Hole::Constant(predicate), true) =
                (graph, predicate, are_all_fit)
            {
                pieces.push(((graph, predicate), (subjects, objects)));
                continue;
            }
            let (graphs, predicates) = (cells(graph), cells(predicate));
            let mut quads = Quads::new();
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
            let columns = |pairs: Pairs| (Column::new(pairs.keys), Column::new(pairs.values));
            pieces.extend((quads.into_iter()).map(|(table, pairs)| (table, columns(pairs))));
        }
        pieces
    }
}
