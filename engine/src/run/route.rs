//! Following a property path from some nodes.

use super::Run;
use super::dataset::Part;
use crate::plan::Path;
use crate::store::End;
use crate::terms::Id;
use foldhash::fast::FixedState;
use std::collections::HashSet;

/// A path in one direction, with its tables at hand.
pub enum Route<'a> {
    Step(End, Vec<Part<'a>>),
    Sequence(Box<[Self; 2]>),
    Alternative(Box<[Self; 2]>),
    Repeat {
        route: Box<Self>,
        may_stay: bool,
        goes_on: bool,
    },
}

impl<'a> Route<'a> {
    pub fn new(run: &Run<'a>, graph: Option<Id>, path: &Path, is_backward: bool) -> Self {
        let turned = |end: &End| if is_backward { end.other() } else { *end };
        let route = |path| Self::new(run, graph, path, is_backward);
        match path {
            Path::Step(end, predicate) => {
                Self::Step(turned(end), run.parts(graph, Some(*predicate)))
            }
            Path::StepExcept(end, excluded) => {
                let mut parts = run.parts(graph, None);
                parts.retain(|part| !excluded.contains(&part.predicate));
                Self::Step(turned(end), parts)
            }
            Path::Sequence(parts) => {
                let order = if is_backward { [1, 0] } else { [0, 1] };
                Self::Sequence(Box::new(order.map(|at| route(&parts[at]))))
            }
            Path::Alternative(parts) => Self::Alternative(Box::new(parts.each_ref().map(route))),
            Path::Repeat {
                path,
                may_stay,
                goes_on,
            } => Self::Repeat {
                route: Box::new(route(path)),
                may_stay: *may_stay,
                goes_on: *goes_on,
            },
        }
    }

    /// Appends the nodes that it leads to from any of `starts`. A repetition gives each node once, and
    /// ends early if `is_enough` says so of the nodes that it has found.
    pub fn follow(&self, starts: &[Id], found: &mut Vec<Id>, is_enough: &dyn Fn(&Seen) -> bool) {
        match self {
            Self::Step(end, parts) => {
                for part in parts {
                    for &start in starts {
                        part.table
                            .each_neighbour(*end, start, |node| found.push(node));
                    }
                }
            }
            Self::Sequence(routes) => {
                let mut middle = Vec::new();
                routes[0].follow(starts, &mut middle, &|_| false);
                middle.sort_unstable();
                middle.dedup();
                routes[1].follow(&middle, found, &|_| false);
            }
            Self::Alternative(routes) => {
                (routes.iter()).for_each(|route| route.follow(starts, found, &|_| false))
            }
            Self::Repeat {
                route,
                may_stay,
                goes_on,
            } => {
                let mut seen = Seen::default();
                if *may_stay {
                    found.extend(starts.iter().filter(|&&start| seen.insert(start)));
                }
                let mut near = Vec::new();
                route.follow(starts, &mut near, &|_| false);
                while !near.is_empty() {
                    let known = found.len();
                    found.extend(near.drain(..).filter(|&node| seen.insert(node)));
                    if *goes_on && !is_enough(&seen) {
                        route.follow(&found[known..], &mut near, &|_| false);
                    }
                }
            }
        }
    }

    /// Calls `visit` with each table that a first step may be in, and the end that it starts from.
    pub fn each_first_step(&self, visit: &mut dyn FnMut(End, &Part<'a>)) {
        match self {
            Self::Step(end, parts) => parts.iter().for_each(|part| visit(*end, part)),
            Self::Sequence(routes) | Self::Alternative(routes) => {
                (routes.iter()).for_each(|route| route.each_first_step(visit))
            }
            Self::Repeat { route, .. } => route.each_first_step(visit),
        }
    }
}

pub type Seen = HashSet<Id, FixedState>;
