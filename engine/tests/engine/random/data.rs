//! Random graphs. Predicates and the names of graphs are nodes too, so that any two places may join.

use super::syntax::{Term, joined};
use crate::store::Store;
use rand::prelude::*;
use std::collections::BTreeSet;

pub type Quad = (Option<Term>, [Term; 3]);

pub const GRAPHS: [Term; 2] = [Term::Iri(1), Term::Iri(4)];
/// The one predicate whose objects are integers.
pub const NUMBER: Term = Term::Iri(3);

#[derive(Clone, Copy)]
pub struct Size {
    pub nodes: u32,
    pub quads: usize,
}

pub const TINY: Size = Size {
    nodes: 5,
    quads: 60,
};
pub const MEDIUM: Size = Size {
    nodes: 60,
    quads: 700,
};
pub const LARGE: Size = Size {
    nodes: 6000,
    quads: 40_000,
};

impl Size {
    /// The first few are hubs.
    pub fn node(self, random: &mut StdRng) -> Term {
        let skew = if random.random_bool(0.15) { 5 } else { 1 };
        Term::Iri((random.random::<f64>().powi(skew) * f64::from(self.nodes)) as u32)
    }

    /// Some are too long to fit in an id.
    pub fn integer(self, random: &mut StdRng) -> Term {
        let base = if random.random_bool(0.1) { 1 << 50 } else { 0 };
        Term::Integer(base + i128::from(random.random_range(0..=self.nodes / 2)))
    }

    fn quad(self, random: &mut StdRng) -> Quad {
        let graph = random
            .random_bool(0.4)
            .then(|| *GRAPHS.choose(random).unwrap());
        let predicate = Term::Iri(*[0, 0, 0, 0, 1, 1, 2, 3, 3].choose(random).unwrap());
        let object = if predicate == NUMBER {
            self.integer(random)
        } else {
            self.node(random)
        };
        (graph, [self.node(random), predicate, object])
    }

    /// Makes the same changes to all stores, and gives what they should then hold. Changes get ever
    /// smaller, so that tables are left with several segments, and with removed pairs.
    pub fn fill(self, stores: &[Store], random: &mut StdRng) -> BTreeSet<Quad> {
        let (mut held, mut known) = (BTreeSet::new(), Vec::new());
        let mut change = |verb: &str, quads: &[Quad]| {
            let text = format!(
                "{verb} {{ {} }} WHERE {{}}",
                joined(quads.iter().map(text_of), " ")
            );
            stores.iter().for_each(|store| store.update(&text));
            for quad in quads {
                match verb {
                    "INSERT" => held.insert(*quad),
                    _ => held.remove(quad),
                };
            }
        };
        let mut count = self.quads;
        for round in 0..random.random_range(1..6) {
            if round > 0 {
                change(
                    "DELETE",
                    &Vec::from_iter(known.choose_multiple(random, count).copied()),
                );
            }
            let mut quads = Vec::from_iter(known.choose_multiple(random, count).copied());
            quads.extend((0..count).map(|_| self.quad(random)));
            change("INSERT", &quads);
            known.extend(quads);
            count = count / random.random_range(2..9) + 1;
        }
        // The standard leaves open whether a graph with no triples exists.
        change(
            "INSERT",
            &GRAPHS.map(|name| (Some(name), self.quad(random).1)),
        );
        held
    }
}

pub fn text_of((graph, triple): &Quad) -> String {
    match graph {
        Some(name) => format!("GRAPH {name} {{ {} }}", joined(triple, " ")),
        None => format!("{} .", joined(triple, " ")),
    }
}
