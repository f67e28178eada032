//! Draws queries. Variables are few, so that they meet in every kind of scope.

use super::data::{GRAPHS, NUMBER, Size};
use super::syntax::*;
use rand::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// Leaves out what `spareval` answers otherwise than the standard.
    Common,
    /// The standard gives one answer.
    Definite,
    /// Also what the standard lets a store choose.
    Open,
}

pub struct Generator {
    pub random: StdRng,
    pub size: Size,
    pub dialect: Dialect,
    /// Those that have been drawn for a place. Patterns lean towards them, to be connected.
    used: Vec<Variable>,
    /// Substitution is not well defined for all patterns.
    is_in_exists: bool,
}

fn all_variables() -> impl Iterator<Item = Variable> {
    (0..VARIABLES).map(Variable)
}

fn in_scope(elements: &[Element]) -> Vec<Variable> {
    let free = |places: &[Place]| {
        let variables = places.iter().filter_map(|place| match place {
            Place::Free(variable) => Some(*variable),
            Place::Fixed(_) => None,
        });
        variables.collect::<Vec<_>>()
    };
    let of = |element: &Element| match element {
        Element::Triple(places) => free(places),
        Element::Path(subject, _, object) => free(&[*subject, *object]),
        Element::Union(branches) => branches
            .iter()
            .flat_map(|group| in_scope(&group.0))
            .collect(),
        Element::Optional(group) => in_scope(&group.0),
        Element::Graph(name, group) => [free(&[*name]), in_scope(&group.0)].concat(),
        Element::Minus(_) | Element::Filter(_) => Vec::new(),
        Element::Bind(_, target) => vec![*target],
        Element::Values(variables, _) => variables.clone(),
        Element::Select(select) => select.columns(),
    };
    let found: Vec<Variable> = elements.iter().flat_map(of).collect();
    all_variables()
        .filter(|name| found.contains(name))
        .collect()
}

impl Generator {
    pub fn new(seed: u64, size: Size, dialect: Dialect) -> Self {
        let random = StdRng::seed_from_u64(seed);
        Self {
            random,
            size,
            dialect,
            used: Vec::new(),
            is_in_exists: false,
        }
    }

    pub fn query(&mut self) -> Select {
        self.used.clear();
        let depth = 1 + self.below(3);
        let mut select = self.select(depth);
        if self.chance(0.06) {
            let most = if self.dialect == Dialect::Common {
                1
            } else {
                2
            };
            let default = GRAPHS[..1 + self.below(most)].to_vec();
            let named = GRAPHS[self.below(3)..].to_vec();
            select.dataset = Some(Dataset { default, named });
        }
        select
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    fn below(&mut self, end: usize) -> usize {
        self.random.random_range(0..end)
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn any_variable(&mut self) -> Variable {
        let variable = Variable(self.below(VARIABLES - 1));
        self.used.push(variable);
        variable
    }

    fn variable(&mut self) -> Variable {
        match self.used.is_empty() || self.chance(0.05) {
            true => self.any_variable(),
            false => *self.used.choose(&mut self.random).unwrap(),
        }
    }

    fn term(&mut self) -> Term {
        match self.below(4) {
            0 => self.size.integer(&mut self.random),
            1 => self.size.node(&mut self.random),
            _ => Term::Iri(self.below(6) as u32),
        }
    }

    fn predicate(&mut self) -> Term {
        Term::Iri(self.one_of(&[0, 0, 1, 1, 2]))
    }

    fn ends(&mut self) -> [Place; 2] {
        let near = Place::Free(self.variable());
        let far = match self.chance(0.1) {
            true => Place::Fixed(Term::Iri(self.below(6) as u32)),
            false => Place::Free(self.any_variable()),
        };
        match self.below(40) {
            0 => [Place::Fixed(self.term()), far],
            1..14 => [far, near],
            _ => [near, far],
        }
    }

    fn triple(&mut self) -> Element {
        let [subject, object] = self.ends();
        let predicate = match self.below(14) {
            0 => Place::Free(self.any_variable()),
            1..4 => Place::Fixed(NUMBER),
            _ => Place::Fixed(self.predicate()),
        };
        Element::Triple([subject, predicate, object])
    }

    /// A cycle or a star.
    fn shape(&mut self) -> Vec<Element> {
        let (first, length, is_cycle) = (self.variable().0, 2 + self.below(3), self.chance(0.6));
        let corner = |at: usize| Variable((first + at) % VARIABLES);
        self.used.extend((0..length).map(corner));
        let edge = |at: usize| {
            let mut ends = if is_cycle {
                [at, (at + 1) % length]
            } else {
                [0, at + 1]
            };
            if is_cycle && self.chance(0.4) {
                ends.reverse();
            }
            let [subject, object] = ends.map(|at| Place::Free(corner(at)));
            let predicate = self.predicate();
            let triple = |a, b| Element::Triple([a, Place::Fixed(predicate), b]);
            match is_cycle && self.chance(0.2) {
                true => Element::Union(vec![
                    Group(vec![triple(subject, object)]),
                    Group(vec![triple(object, subject)]),
                ]),
                false => triple(subject, object),
            }
        };
        (0..length).map(edge).collect()
    }

    fn path(&mut self, depth: usize, may_stay: bool) -> Path {
        let is_common = self.dialect == Dialect::Common;
        let inner = |this: &mut Self| this.path(depth - 1, may_stay);
        match self.below(if depth == 0 { 2 } else { 8 }) {
            0 if !is_common && self.chance(0.2) => Path::Except(self.predicate()),
            2 => Path::Inverse(inner(self).into()),
            3 => Path::Sequence([inner(self), inner(self)].into()),
            4 if !is_common => Path::Alternative([inner(self), inner(self)].into()),
            5.. => Path::Repeat(
                inner(self).into(),
                if may_stay {
                    self.one_of(&['*', '+', '?'])
                } else {
                    '+'
                },
            ),
            _ => Path::Step(self.predicate()),
        }
    }

    fn walk(&mut self) -> Element {
        let [subject, object] = self.ends();
        let is_free = matches!((subject, object), (Place::Free(_), Place::Free(_)));
        let path = match is_free || self.dialect == Dialect::Common || self.chance(0.5) {
            true => self.path(2, is_free && !self.is_in_exists),
            false => Path::Repeat(self.path(1, false).into(), self.one_of(&['*', '?'])),
        };
        Element::Path(subject, path, object)
    }

    /// Patterns that may share no variable, but are joined by an equality or by a computed key.
    fn keyed_join(&mut self, depth: usize) -> Vec<Element> {
        let first = self.any_variable().0;
        let [a, x, b, y] = [0, 1, 2, 3].map(|at| Variable((first + at) % VARIABLES));
        self.used.extend([x, b, y]);
        let predicate = Place::Fixed(self.one_of(&[NUMBER, NUMBER, Term::Iri(2)]));
        let [mut left, mut right] = [[a, x], [b, y]]
            .map(|[s, o]| vec![Element::Triple([Place::Free(s), predicate, Place::Free(o)])]);
        for side in [&mut left, &mut right] {
            if self.chance(0.3) {
                side.push(self.element(depth.min(1), &in_scope(side)));
            }
        }
        let [of_left, of_right] = [x, y].map(|object| {
            let [own, one] =
                [Place::Free(object), Place::Fixed(Term::Integer(1))].map(Expression::Place);
            match self.below(5) {
                0 => self.expression(1),
                1 | 2 => own,
                _ => Expression::Sum([own, one].into()),
            }
        });
        let bound = [in_scope(&left), in_scope(&right)].concat();
        let key = all_variables().find(|name| !bound.contains(name));
        if let (Some(key), false, true) = (key, self.is_in_exists, self.chance(0.3)) {
            left.push(Element::Bind(of_left, key));
            right.push(Element::Bind(of_right, key));
            return Vec::from([left, right].map(|side| Element::Union(vec![Group(side)])));
        }
        let is_plain = right.len() == 1;
        right.push(Element::Filter(match self.chance(0.7) {
            true => Condition::Compare(of_left, "=", of_right),
            false => Condition::SameTerm(of_left, of_right),
        }));
        left.extend(match self.below(3) {
            0 if is_plain => vec![Element::Filter(Condition::Exists(Group(right)))],
            1 if is_plain => right,
            _ => vec![Element::Optional(Group(right))],
        });
        left
    }

    fn group(&mut self, depth: usize) -> Group {
        let mut elements = match self.below(13) {
            0 => self.shape(),
            12 => self.keyed_join(depth),
            1..4 => Vec::new(),
            _ => vec![self.triple()],
        };
        for _ in 0..usize::from(elements.is_empty() && self.chance(0.9)) + self.below(2 + depth) {
            elements.push(self.element(depth, &in_scope(&elements)));
        }
        Group(elements)
    }

    fn element(&mut self, depth: usize, bound: &[Variable]) -> Element {
        let is_common = self.dialect == Dialect::Common;
        match self.below(if depth == 0 { 9 } else { 22 }) {
            0 => self.walk(),
            1 | 2 => Element::Filter(self.condition(depth)),
            3 | 4 if !self.is_in_exists => {
                let value = self.expression(depth.max(1));
                let target = self.any_variable();
                match bound.contains(&target) {
                    true => self.triple(),
                    false => Element::Bind(value, target),
                }
            }
            5 => self.values(),
            9..13 => Element::Optional(self.group(depth - 1)),
            13..16 => Element::Union((0..=self.below(3)).map(|_| self.group(depth - 1)).collect()),
            16 if !self.is_in_exists => Element::Minus(self.group(depth - 1)),
            17 => {
                let name = match self.chance(0.6) {
                    true => Place::Free(self.any_variable()),
                    false => Place::Fixed(Term::Iri(self.one_of(&[1, 1, 4, 4, 2]))),
                };
                Element::Graph(
                    name,
                    if is_common {
                        Group(vec![self.triple()])
                    } else {
                        self.group(depth - 1)
                    },
                )
            }
            18 | 19 if !self.is_in_exists => Element::Select(self.select(depth - 1)),
            20 | 21 => Element::Filter(self.exists(depth - 1)),
            _ => self.triple(),
        }
    }

    fn values(&mut self) -> Element {
        let mut variables = vec![self.variable(), self.any_variable()];
        variables.truncate(1 + self.below(2));
        variables.dedup();
        let count = self.one_of(&[0, 1, 1, 2, 3, 3, 5, 8]);
        let mut cell = || self.chance(0.75).then(|| self.term());
        let rows = (0..count)
            .map(|_| variables.iter().map(|_| cell()).collect())
            .collect();
        Element::Values(variables, rows)
    }

    fn expression(&mut self, depth: usize) -> Expression {
        let both = |this: &mut Self| Box::new([(); 2].map(|()| this.expression(depth - 1)));
        match self.below(if depth == 0 { 4 } else { 8 }) {
            0 => Expression::Place(Place::Fixed(self.term())),
            4 => Expression::Sum(
                [
                    self.expression(depth - 1),
                    Expression::Place(Place::Fixed(Term::Integer(1))),
                ]
                .into(),
            ),
            5 => Expression::Coalesce(both(self)),
            6 => Expression::If(self.condition(depth - 1).into(), both(self)),
            _ => Expression::Place(Place::Free(self.variable())),
        }
    }

    fn condition(&mut self, depth: usize) -> Condition {
        let both = |this: &mut Self| Box::new([(); 2].map(|()| this.condition(depth - 1)));
        match self.below(if depth == 0 { 9 } else { 15 }) {
            0 => Condition::Bound(self.variable()),
            1 => Condition::IsIri(self.expression(0)),
            2 => Condition::SameTerm(self.expression(0), self.expression(0)),
            3 => Condition::In(self.variable(), [self.term(), self.term()]),
            4 | 5 => Condition::Not(self.condition(depth).into()),
            9 => Condition::And(both(self)),
            10..13 => Condition::Or(both(self)),
            13 | 14 => self.exists(depth - 1),
            _ => Condition::Compare(
                self.expression(depth),
                self.one_of(&["=", "!=", "!=", "<"]),
                self.expression(0),
            ),
        }
    }

    fn exists(&mut self, depth: usize) -> Condition {
        let (outside, used) = (
            std::mem::replace(&mut self.is_in_exists, true),
            self.used.len(),
        );
        let exists = Condition::Exists(self.group(depth));
        self.is_in_exists = outside;
        self.used.truncate(used);
        if self.chance(0.5) {
            exists
        } else {
            Condition::Not(exists.into())
        }
    }

    fn select(&mut self, depth: usize) -> Select {
        let group = self.group(depth);
        let bound = in_scope(&group.0);
        let is_grouped = self.chance(0.3);
        let share = if is_grouped {
            0.35
        } else {
            self.one_of(&[0.5, 1.0])
        };
        let mut plain: Vec<_> = bound
            .iter()
            .copied()
            .filter(|_| self.chance(share))
            .collect();
        let targets = all_variables().filter(|name| is_grouped && !bound.contains(name));
        let aggregates: Vec<_> = (targets.take(1 + self.below(2)))
            .map(|target| self.aggregate(target))
            .collect();
        if plain.is_empty() && aggregates.is_empty() {
            plain.push(self.variable());
        }
        let is_distinct = self.chance(0.25);
        let mut select = Select {
            is_distinct,
            plain,
            aggregates,
            dataset: None,
            group,
            order: Vec::new(),
            slice: None,
        };
        let is_open = self.dialect == Dialect::Open;
        if self.chance(0.25) {
            if !is_grouped && self.chance(0.5) {
                select.order.push((self.expression(1), self.chance(0.5)));
            }
            // With every column as a key, only equal rows tie.
            for column in select
                .columns()
                .into_iter()
                .take(if is_open { 1 } else { VARIABLES })
            {
                select
                    .order
                    .push((Expression::Place(Place::Free(column)), self.chance(0.3)));
            }
        }
        if (is_open || !select.order.is_empty()) && self.chance(0.5) {
            select.slice = Some([
                self.one_of(&[0, 0, 0, 1, 3]),
                self.one_of(&[1, 2, 7, 100, 5000]),
            ]);
        }
        select
    }

    fn aggregate(&mut self, target: Variable) -> Aggregate {
        use Fold::*;
        let fold = match self.dialect == Dialect::Open && self.chance(0.7) {
            true => self.one_of(&[
                Open("SAMPLE(", ")"),
                Open("MD5(GROUP_CONCAT(", "))"),
                Open("SUM(", " / 7e0)"),
                Open("AVG(", " * 1e-3)"),
            ]),
            false => self.one_of(&[Rows, Count, Sum, WholeAverage, Min, Max, ConcatLength]),
        };
        // `spareval` gives no count if a computed argument is an error.
        let is_plain = self.dialect == Dialect::Common && matches!(fold, Count);
        let mut argument = self.expression(usize::from(!is_plain));
        if matches!(fold, Sum | WholeAverage | Open(..)) && self.chance(0.5) {
            let one = || Expression::Place(Place::Fixed(Term::Integer(1)));
            argument =
                Expression::Coalesce([Expression::Sum([argument, one()].into()), one()].into());
        }
        // `spareval` also tells rows apart by the inner nodes of their paths.
        let may_differ = self.dialect == Dialect::Common && matches!(fold, Rows);
        Aggregate {
            fold,
            is_distinct: self.chance(0.3) && !may_differ,
            argument,
            target,
        }
    }
}
