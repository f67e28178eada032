//! Section 18 of the standard, followed to the letter: bottom-up, with no planning.

use super::data::{GRAPHS, Quad};
use super::syntax::*;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

pub type Row = [Option<Term>; VARIABLES];
pub const EMPTY: Row = [None; VARIABLES];

/// The triples of a graph that match each choice of known places.
#[derive(Default)]
pub struct Graph {
    triples: HashMap<[Option<Term>; 3], Vec<[Term; 3]>>,
    nodes: BTreeSet<Term>,
}

impl Graph {
    fn merge(quads: &BTreeSet<Quad>, names: &[Option<Term>]) -> Self {
        let quads = quads.iter().filter(|(name, _)| names.contains(name));
        let mut graph = Self::default();
        for triple in BTreeSet::from_iter(quads.map(|quad| quad.1)) {
            graph.nodes.extend([triple[0], triple[2]]);
            for known in 0..8 {
                let key = [0, 1, 2].map(|at| (known >> at & 1 == 1).then_some(triple[at]));
                graph.triples.entry(key).or_default().push(triple);
            }
        }
        graph
    }

    fn matches(&self, known: [Option<Term>; 3]) -> &[[Term; 3]] {
        self.triples.get(&known).map_or(&[], Vec::as_slice)
    }
}

/// Every graph that a query can name or merge, by its parts.
pub struct Standard(BTreeMap<Vec<Option<Term>>, Graph>);

impl Standard {
    pub fn new(quads: &BTreeSet<Quad>) -> Self {
        let [a, b] = GRAPHS.map(Some);
        let merges = [vec![], vec![None], vec![a], vec![b], vec![a, b]];
        Self(BTreeMap::from(
            merges.map(|names| (names.clone(), Graph::merge(quads, &names))),
        ))
    }

    /// Nothing if that takes more than `budget` steps.
    pub fn rows(&self, select: &Select, budget: usize) -> Option<Vec<Row>> {
        let (default, named) = match &select.dataset {
            Some(Dataset { default, named }) => {
                (default.iter().copied().map(Some).collect(), &named[..])
            }
            None => (vec![None], &GRAPHS[..]),
        };
        let context = Context {
            standard: self,
            graph: &self.0[&default],
            named,
            given: EMPTY,
            budget: &Cell::new(budget),
        };
        context.select(select).filter(|_| context.budget.get() > 0)
    }
}

#[derive(Clone, Copy)]
pub struct Context<'a> {
    standard: &'a Standard,
    graph: &'a Graph,
    named: &'a [Term],
    /// What an EXISTS has substituted.
    given: Row,
    budget: &'a Cell<usize>,
}

pub fn term_at(place: Place, row: &Row) -> Option<Term> {
    match place {
        Place::Fixed(term) => Some(term),
        Place::Free(variable) => row[variable.0],
    }
}

fn unified(mut row: Row, pairs: impl IntoIterator<Item = (Place, Term)>) -> Option<Row> {
    let agree = pairs.into_iter().all(|(place, term)| match place {
        Place::Fixed(fixed) => fixed == term,
        Place::Free(variable) => *row[variable.0].get_or_insert(term) == term,
    });
    agree.then_some(row)
}

fn merged(a: &Row, b: &Row) -> Option<Row> {
    let bound = (0..VARIABLES).filter_map(|at| Some((Place::Free(Variable(at)), b[at]?)));
    unified(*a, bound)
}

impl Context<'_> {
    fn spend(&self, steps: usize) -> Option<()> {
        self.budget.set(self.budget.get().saturating_sub(steps));
        (self.budget.get() > 0).then_some(())
    }

    pub fn group(&self, group: &Group) -> Option<Vec<Row>> {
        let mut rows = self.unfiltered(group)?;
        rows.retain(|row| self.passes(group, row));
        Some(rows)
    }

    fn passes(&self, group: &Group, row: &Row) -> bool {
        group.0.iter().all(|element| match element {
            Element::Filter(condition) => self.truth(condition, row) == Some(true),
            _ => true,
        })
    }

    fn unfiltered(&self, group: &Group) -> Option<Vec<Row>> {
        (group.0.iter()).try_fold(vec![self.given], |rows, element| self.apply(rows, element))
    }

    fn apply(&self, mut rows: Vec<Row>, element: &Element) -> Option<Vec<Row>> {
        let mut out = Vec::new();
        match element {
            Element::Filter(_) => return Some(rows),
            Element::Bind(value, target) => {
                (rows.iter_mut()).for_each(|row| row[target.0] = self.value(value, row));
                return Some(rows);
            }
            Element::Triple(places) => {
                for row in rows {
                    let triples = self.graph.matches(places.map(|place| term_at(place, &row)));
                    self.spend(1 + triples.len())?;
                    let bind = |&triple| unified(row, std::iter::zip(*places, triple));
                    out.extend(triples.iter().filter_map(bind));
                }
            }
            Element::Path(subject, path, object) => {
                for row in rows {
                    self.walk([*subject, *object], path, row, &mut out)?;
                }
            }
            Element::Optional(group) => {
                self.pair(&rows, &self.unfiltered(group)?, |row, partners| {
                    let before = out.len();
                    let both = partners.iter().filter_map(|partner| merged(row, partner));
                    out.extend(both.filter(|both| self.passes(group, both)));
                    out.extend((out.len() == before).then_some(*row));
                })?
            }
            Element::Minus(group) => self.pair(&rows, &self.group(group)?, |row, partners| {
                let overlaps =
                    |other: &Row| (0..VARIABLES).any(|at| row[at].and(other[at]).is_some());
                let removes = |other: &Row| overlaps(other) && merged(row, other).is_some();
                out.extend((!partners.iter().any(removes)).then_some(*row));
            })?,
            _ => self.pair(&rows, &self.operand(element)?, |row, partners| {
                out.extend(partners.iter().filter_map(|partner| merged(row, partner)));
            })?,
        }
        Some(out)
    }

    fn operand(&self, element: &Element) -> Option<Vec<Row>> {
        let mut out = Vec::new();
        match element {
            Element::Select(select) => return self.select(select),
            Element::Union(branches) => {
                for branch in branches {
                    out.extend(self.group(branch)?);
                }
            }
            Element::Graph(place, group) => {
                for &name in self.named {
                    let graph = &self.standard.0[&vec![Some(name)]];
                    let rows = Self { graph, ..*self }.group(group)?;
                    out.extend((rows.into_iter()).filter_map(|row| unified(row, [(*place, name)])));
                }
            }
            Element::Values(variables, rows) => out.extend(rows.iter().filter_map(|cells| {
                let cells = variables.iter().zip(cells);
                unified(
                    EMPTY,
                    cells.filter_map(|(&name, &cell)| Some((Place::Free(name), cell?))),
                )
            })),
            _ => unreachable!(),
        }
        Some(out)
    }

    /// Shows each left row those on the right that agree with it where all rows are bound.
    fn pair(&self, left: &[Row], right: &[Row], mut each: impl FnMut(&Row, &[Row])) -> Option<()> {
        let is_key: [bool; VARIABLES] =
            std::array::from_fn(|at| left.iter().chain(right).all(|row| row[at].is_some()));
        let key = |row: &Row| -> Row { std::array::from_fn(|at| row[at].filter(|_| is_key[at])) };
        let mut index: HashMap<Row, Vec<Row>> = HashMap::new();
        (right.iter()).for_each(|row| index.entry(key(row)).or_default().push(*row));
        for row in left {
            let partners = index.get(&key(row)).map_or(&[][..], Vec::as_slice);
            self.spend(1 + partners.len())?;
            each(row, partners);
        }
        Some(())
    }

    fn walk(&self, mut ends: [Place; 2], path: &Path, row: Row, out: &mut Vec<Row>) -> Option<()> {
        let is_forward = term_at(ends[0], &row).is_some() || term_at(ends[1], &row).is_none();
        if !is_forward {
            ends.reverse();
        }
        let has_constant = ends.iter().any(|end| matches!(end, Place::Fixed(_)));
        let starts = match term_at(ends[0], &row) {
            Some(start) if has_constant || self.graph.nodes.contains(&start) => vec![start],
            Some(_) => Vec::new(),
            None => self.graph.nodes.iter().copied().collect(),
        };
        for start in starts {
            let reached = self.reached(start, path, is_forward)?.into_iter();
            out.extend(reached.filter_map(|end| unified(row, [(ends[0], start), (ends[1], end)])));
        }
        Some(())
    }

    fn reached(&self, start: Term, path: &Path, is_forward: bool) -> Option<Vec<Term>> {
        let (near, far) = if is_forward { (0, 2) } else { (2, 0) };
        let mut out = Vec::new();
        match path {
            Path::Step(predicate) | Path::Except(predicate) => {
                let is_step = matches!(path, Path::Step(_));
                let mut known = [None, is_step.then_some(*predicate), None];
                known[near] = Some(start);
                let triples = self.graph.matches(known).iter();
                out.extend(
                    (triples.filter(|triple| is_step || triple[1] != *predicate))
                        .map(|triple| triple[far]),
                );
            }
            Path::Inverse(path) => out = self.reached(start, path, !is_forward)?,
            Path::Sequence(paths) => {
                for middle in self.reached(start, &paths[near / 2], is_forward)? {
                    out.extend(self.reached(middle, &paths[far / 2], is_forward)?);
                }
            }
            Path::Alternative(paths) => {
                for path in paths.iter() {
                    out.extend(self.reached(start, path, is_forward)?);
                }
            }
            Path::Repeat(path, mark) => {
                let mut seen = BTreeSet::from_iter((*mark != '+').then_some(start));
                let mut open = vec![start];
                while let Some(node) = open.pop() {
                    let next = self.reached(node, path, is_forward)?.into_iter();
                    open.extend(next.filter(|&node| seen.insert(node) && *mark != '?'));
                }
                out.extend(seen);
            }
        }
        self.spend(1 + out.len())?;
        Some(out)
    }

    pub fn exists(&self, group: &Group, given: Row) -> Option<bool> {
        Some(!Self { given, ..*self }.group(group)?.is_empty())
    }
}
