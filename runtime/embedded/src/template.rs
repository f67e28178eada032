//! The DELETE and INSERT templates of an update, filled with ids.

use crate::store::{Batch, DEFAULT_GRAPH};
use crate::terms::{Id, Kind, Terms};
use oxrdf::{BlankNode, Variable};
use spargebra::term::{
    GraphNamePattern, GroundQuadPattern, NamedNodePattern, QuadPattern, TermPattern,
};

#[derive(Clone, Copy)]
enum Slot {
    Constant(Id),
    Variable(usize),
    Blank(usize),
}

/// Graph, subject, predicate, object.
type Slots = [Slot; 4];

#[derive(Default)]
pub struct Template {
    pub variables: Vec<Variable>,
    blank_nodes: Vec<BlankNode>,
    delete: Vec<Slots>,
    insert: Vec<Slots>,
}

impl Template {
    pub fn new(delete: &[GroundQuadPattern], insert: &[QuadPattern], terms: &mut Terms) -> Self {
        let mut template = Self::default();
        for quad in delete {
            let ends = [quad.subject.clone().into(), quad.object.clone().into()];
            let slots = template.slots(&quad.graph_name, &quad.predicate, ends, terms);
            template.delete.push(slots);
        }
        for quad in insert {
            let ends = [quad.subject.clone(), quad.object.clone()];
            let slots = template.slots(&quad.graph_name, &quad.predicate, ends, terms);
            template.insert.push(slots);
        }
        template
    }

    /// `row` has a cell for each variable. A quad that is unbound or ill-formed is left out.
    pub fn fill(
        &self,
        row: &mut Vec<Option<Id>>,
        terms: &mut Terms,
        removed: &mut Batch,
        added: &mut Batch,
    ) {
        row.extend(
            self.blank_nodes
                .iter()
                .map(|_| Some(terms.fresh_blank_node())),
        );
        let cell = |slot| match slot {
            Slot::Constant(id) => Some(id),
            Slot::Variable(index) => row[index],
            Slot::Blank(index) => row[self.variables.len() + index],
        };
        let is_node = |id| matches!(terms.kind(id), Kind::Iri | Kind::Blank);
        for (quads, batch) in [(&self.delete, removed), (&self.insert, added)] {
            for slots in quads {
                let [Some(graph), Some(subject), Some(predicate), Some(object)] = slots.map(cell)
                else {
                    continue;
                };
                if (graph == DEFAULT_GRAPH || is_node(graph))
                    && is_node(subject)
                    && terms.kind(predicate) == Kind::Iri
                {
                    batch
                        .entry((graph, predicate))
                        .or_default()
                        .push([subject, object]);
                }
            }
        }
    }

    fn slots(
        &mut self,
        graph: &GraphNamePattern,
        predicate: &NamedNodePattern,
        [subject, object]: [TermPattern; 2],
        terms: &mut Terms,
    ) -> Slots {
        let graph = match graph {
            GraphNamePattern::DefaultGraph => Slot::Constant(DEFAULT_GRAPH),
            GraphNamePattern::NamedNode(name) => self.slot(name.clone().into(), terms),
            GraphNamePattern::Variable(name) => self.slot(name.clone().into(), terms),
        };
        [
            graph,
            self.slot(subject, terms),
            self.slot(predicate.clone().into(), terms),
            self.slot(object, terms),
        ]
    }

    fn slot(&mut self, term: TermPattern, terms: &mut Terms) -> Slot {
        match term {
            TermPattern::NamedNode(iri) => Slot::Constant(terms.intern(iri.as_ref().into())),
            TermPattern::Literal(literal) => Slot::Constant(terms.intern(literal.as_ref().into())),
            TermPattern::Variable(name) => Slot::Variable(place_of(name, &mut self.variables)),
            TermPattern::BlankNode(label) => Slot::Blank(place_of(label, &mut self.blank_nodes)),
        }
    }
}

fn place_of<T: PartialEq>(item: T, list: &mut Vec<T>) -> usize {
    list.iter()
        .position(|known| *known == item)
        .unwrap_or_else(|| {
            list.push(item);
            list.len() - 1
        })
}
