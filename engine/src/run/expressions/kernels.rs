//! Arithmetic and comparison. Inline numbers and nodes take a tight loop, and the rows that it leaves
//! open go to `values`.

use super::Evaluator;
use crate::run::batch::gather;
use crate::run::row_set::kinds;
use crate::run::{Column, Outcome};
use crate::terms::{Id, Tag};
use std::borrow::Cow;
use values::{Arithmetic, Comparison, Value};

/// Marks a row that the tight loop could not do.
const OPEN: Id = Id::UNBOUND;

/// Both as doubles, if one is a double and the other an inline number.
#[inline]
fn as_doubles(a: Id, b: Id) -> Option<(f64, f64)> {
    (a.as_double().is_some() || b.as_double().is_some())
        .then(|| a.to_double().zip(b.to_double()))?
}

impl Evaluator<'_, '_> {
    #[inline]
    fn each_pair(&self, a: &[Id], b: &[Id], compute: impl Fn(Id, Id) -> Option<Id>) -> Vec<Id> {
        let terms = self.run.terms;
        let attempt = |(&a, &b): (&Id, &Id)| {
            compute(a, b).or_else(|| compute(terms.as_number(a), terms.as_number(b)))
        };
        a.iter()
            .zip(b)
            .map(|pair| attempt(pair).unwrap_or(OPEN))
            .collect()
    }

    #[inline]
    fn arithmetic(
        &self,
        a: &[Id],
        b: &[Id],
        doubles: impl Fn(f64, f64) -> f64,
        integers: impl Fn(i64, i64) -> Option<i64>,
    ) -> Vec<Id> {
        let are_doubles = |cells: &[Id]| {
            cells
                .iter()
                .fold(true, |all, id| all & id.as_double().is_some())
        };
        if are_doubles(a) && are_doubles(b) {
            return (a.iter().zip(b))
                .map(|(a, b)| Id::double(doubles(a.known_double(), b.known_double())))
                .collect();
        }
        self.each_pair(a, b, |a, b| match as_doubles(a, b) {
            Some((a, b)) => Some(Id::double(doubles(a, b))),
            None => Id::integer(integers(a.as_integer()?, b.as_integer()?)?),
        })
    }

    /// With an inline number for each computed one that is spelt otherwise, as `xsd:double(5)` is.
    fn with_numbers<'c>(&self, cells: &'c [Id]) -> Cow<'c, [Id]> {
        if !cells.iter().fold(false, |any, id| any | id.is_passing()) {
            return cells.into();
        }
        let (kinds, firsts) = kinds(&[cells], cells.len());
        let number = |id: Id| Id::inline(&Value::Number(self.value(id)?.number()?));
        let numbers: Vec<Id> = (gather(cells, &firsts).into_iter())
            .map(|id| number(id).unwrap_or(id))
            .collect();
        gather(&numbers, &kinds).into()
    }

    pub fn calculate(&mut self, operator: Arithmetic, a: &[Id], b: &[Id]) -> Outcome<Column> {
        let (a, b) = (&*self.with_numbers(a), &*self.with_numbers(b));
        let mut cells = match operator {
            Arithmetic::Add => self.arithmetic(a, b, |a, b| a + b, i64::checked_add),
            Arithmetic::Subtract => self.arithmetic(a, b, |a, b| a - b, i64::checked_sub),
            Arithmetic::Multiply => self.arithmetic(a, b, |a, b| a * b, i64::checked_mul),
            Arithmetic::Divide => self.arithmetic(a, b, |a, b| a / b, |_, _| None),
        };
        if !cells.contains(&OPEN) {
            return Ok(Column::known(cells, true));
        }
        for row in 0..cells.len() {
            if cells[row] != OPEN {
                continue;
            }
            cells[row] = if row > 0 && (a[row], b[row]) == (a[row - 1], b[row - 1]) {
                cells[row - 1]
            } else if let (Some(a), Some(b)) = (self.value(a[row]), self.value(b[row])) {
                let result = values::calculate(operator, &a, &b)?;
                self.id_of(result)
            } else {
                Id::UNBOUND
            };
        }
        Ok(Column::new(cells))
    }

    /// Inline numbers have at most 15 digits, so as doubles they keep their order and stay apart.
    #[inline]
    fn comparison(&self, a: &[Id], b: &[Id], holds: impl Fn(f64, f64) -> bool) -> Vec<Id> {
        self.each_pair(a, b, |a, b| {
            Some(Id::boolean(holds(a.to_double()?, b.to_double()?)))
        })
    }

    /// The id of `values::stand_in`.
    pub fn key(&self, id: Id) -> Id {
        match self.run.terms.as_number(id).to_double() {
            Some(number) => Id::double(number + 0.0),
            None if self.run.is_node(id) => id,
            None => (self.value(id).as_ref().and_then(values::stand_in))
                .map_or(Id::UNBOUND, |value| self.run.intern(value)),
        }
    }

    pub fn compare(&self, comparison: Comparison, a: &[Id], b: &[Id]) -> Column {
        let (a, b) = (&*self.with_numbers(a), &*self.with_numbers(b));
        let is_node = |id: Id| id.is_bound() && matches!(id.tag(), Tag::Node | Tag::Fresh);
        let is_lasting = |id: Id| id.is_bound() && id.tag() != Tag::Local;
        let mut cells = match comparison {
            Comparison::Less => self.comparison(a, b, |a, b| a < b),
            Comparison::LessOrEqual => self.comparison(a, b, |a, b| a <= b),
            Comparison::Greater => self.comparison(a, b, |a, b| a > b),
            Comparison::GreaterOrEqual => self.comparison(a, b, |a, b| a >= b),
            Comparison::Equal => self.each_pair(a, b, |a, b| {
                let is_by_id = (is_node(a) && is_lasting(b)) || (is_node(b) && is_lasting(a));
                Some(Id::boolean(if is_by_id {
                    a == b
                } else {
                    a.to_double()? == b.to_double()?
                }))
            }),
        };
        for (cell, (&a, &b)) in cells.iter_mut().zip(a.iter().zip(b)) {
            if *cell == OPEN && a.is_bound() && b.is_bound() {
                let truth = (self.value(a).zip(self.value(b)))
                    .and_then(|(a, b)| values::compare(comparison, &a, &b));
                *cell = truth.map_or(Id::UNBOUND, Id::boolean);
            }
        }
        Column::new(cells)
    }
}
