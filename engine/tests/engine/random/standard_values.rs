//! The standard's expressions, aggregates and solution modifiers. `None` is an error.

use super::standard::{Context, EMPTY, Row, term_at};
use super::syntax::*;
use std::collections::{BTreeMap, HashSet};

fn integer(term: Option<Term>) -> Option<i128> {
    match term? {
        Term::Integer(number) => Some(number),
        Term::Iri(_) => None,
    }
}

fn only(variables: &[Variable], row: &Row) -> Row {
    std::array::from_fn(|at| row[at].filter(|_| variables.contains(&Variable(at))))
}

fn drop_repeats<T: Copy + Eq + std::hash::Hash>(items: &mut Vec<T>) {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(*item));
}

impl Context<'_> {
    pub fn value(&self, expression: &Expression, row: &Row) -> Option<Term> {
        let value = |expression| self.value(expression, row);
        match expression {
            Expression::Place(place) => term_at(*place, row),
            Expression::Sum(both) => Some(Term::Integer(
                integer(value(&both[0]))? + integer(value(&both[1]))?,
            )),
            Expression::Coalesce(both) => both.iter().find_map(value),
            Expression::If(condition, both) => {
                value(&both[usize::from(!self.truth(condition, row)?)])
            }
        }
    }

    pub fn truth(&self, condition: &Condition, row: &Row) -> Option<bool> {
        let value = |expression| self.value(expression, row);
        Some(match condition {
            Condition::Bound(variable) => row[variable.0].is_some(),
            Condition::IsIri(a) => matches!(value(a)?, Term::Iri(_)),
            Condition::Compare(a, "=", b) | Condition::SameTerm(a, b) => value(a)? == value(b)?,
            Condition::Compare(a, "!=", b) => value(a)? != value(b)?,
            Condition::Compare(a, _, b) => {
                // As in Jena, no term is less than itself, even if its kind has no order.
                let (a, b) = (value(a), value(b));
                a? != b? && integer(a)? < integer(b)?
            }
            Condition::In(variable, terms) => terms.contains(&row[variable.0]?),
            Condition::Not(condition) => !self.truth(condition, row)?,
            Condition::And(both) | Condition::Or(both) => {
                let decides = matches!(condition, Condition::Or(_));
                let [a, b] = [0, 1].map(|at| self.truth(&both[at], row));
                if [a, b].contains(&Some(decides)) {
                    decides
                } else {
                    a.and(b)?
                }
            }
            Condition::Exists(group) => self.exists(group, *row)?,
        })
    }

    pub fn select(&self, select: &Select) -> Option<Vec<Row>> {
        let mut rows = self.group(&select.group)?;
        if !select.aggregates.is_empty() {
            rows = self.grouped(select, rows);
        }
        for (key, descends) in select.order.iter().rev() {
            match descends {
                true => rows.sort_by_cached_key(|row| std::cmp::Reverse(self.value(key, row))),
                false => rows.sort_by_cached_key(|row| self.value(key, row)),
            }
        }
        let columns = select.columns();
        rows.iter_mut().for_each(|row| *row = only(&columns, row));
        if select.is_distinct {
            drop_repeats(&mut rows);
        }
        let [offset, limit] = select.slice.unwrap_or([0, usize::MAX]);
        Some(rows.into_iter().skip(offset).take(limit).collect())
    }

    fn grouped(&self, select: &Select, rows: Vec<Row>) -> Vec<Row> {
        let mut groups =
            BTreeMap::from_iter(select.plain.is_empty().then_some((EMPTY, Vec::new())));
        for row in rows {
            groups
                .entry(only(&select.plain, &row))
                .or_default()
                .push(row);
        }
        let fold = |(mut row, members): (Row, Vec<Row>)| {
            for aggregate in &select.aggregates {
                row[aggregate.target.0] = self.fold(aggregate, members.clone());
            }
            row
        };
        groups.into_iter().map(fold).collect()
    }

    fn fold(&self, aggregate: &Aggregate, mut rows: Vec<Row>) -> Option<Term> {
        let mut values =
            Vec::from_iter(rows.iter().map(|row| self.value(&aggregate.argument, row)));
        if aggregate.is_distinct {
            drop_repeats(&mut rows);
            drop_repeats(&mut values);
        }
        let terms: Option<Vec<Term>> = values.iter().copied().collect();
        let sum: Option<i128> = values.iter().copied().map(integer).sum();
        let length = |term: &Term| match term {
            Term::Iri(_) => "x:0000".len(),
            Term::Integer(number) => number.to_string().len(),
        };
        Some(Term::Integer(match aggregate.fold {
            Fold::Rows => rows.len() as i128,
            Fold::Count => values.iter().flatten().count() as i128,
            Fold::Sum => sum?,
            Fold::WholeAverage => sum? / values.len().max(1) as i128,
            Fold::Min => return terms?.into_iter().min(),
            Fold::Max => return terms?.into_iter().max(),
            Fold::ConcatLength => {
                (terms?.iter().map(length).sum::<usize>() + values.len().max(1) - 1) as i128
            }
            // Any value does, since these queries are only run here to see what they cost.
            Fold::Open(..) => 0,
        }))
    }
}
