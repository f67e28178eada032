//! Expressions, a column at a time. An unbound cell is an error.

mod draws;
mod kernels;

use super::batch::{gather, rows_where};
use super::row_set::kinds;
use super::{Batch, Column, Outcome, Run};
use crate::parallel::locked;
use crate::plan::Expression;
use crate::terms::{Id, Tag};
use smallvec::SmallVec;
use std::collections::BTreeSet;
use values::{Comparison, Function, Value};

/// The bytes of text that an expression may hold on the way to its result, if it has several rows.
const MOST_TEXT: usize = 1 << 23;

/// Computes one expression for one batch.
struct Evaluator<'r, 'a> {
    run: &'r Run<'a>,
    /// The values on the way to the result, which need no lasting id. `Tag::Local` ids point here.
    locals: Vec<Value<'static>>,
    /// The bytes left for their text. At 0 no function is called, and the result is void.
    room: usize,
}

impl Run<'_> {
    pub(super) fn evaluate(&self, expression: &Expression, batch: &Batch) -> Outcome<Column> {
        let mut parts = self.in_parts(batch, |evaluator, rows| {
            let cells = evaluator.column(expression, rows)?;
            Ok(evaluator.lasting(cells))
        })?;
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => Column::new(parts.iter().flat_map(|part| part.iter().copied()).collect()),
        })
    }

    /// The effective boolean values.
    pub(super) fn truths(
        &self,
        expression: &Expression,
        batch: &Batch,
    ) -> Outcome<Vec<Option<bool>>> {
        let mut parts =
            self.in_parts(batch, |evaluator, rows| evaluator.truths(expression, rows))?;
        Ok(match parts.len() {
            1 => parts.remove(0),
            _ => parts.concat(),
        })
    }

    /// Takes the whole batch at once or, if that needs too much text, ever fewer rows at a time.
    fn in_parts<T>(
        &self,
        batch: &Batch,
        compute: impl Fn(&mut Evaluator<'_, '_>, &Batch) -> Outcome<T>,
    ) -> Outcome<SmallVec<[T; 1]>> {
        let (mut parts, mut done, mut length) = (SmallVec::new(), 0, batch.len);
        while done < batch.len {
            let mut evaluator = Evaluator {
                run: self,
                locals: Vec::new(),
                room: if length > 1 { MOST_TEXT } else { usize::MAX },
            };
            let end = batch.len.min(done + length);
            let part = match length == batch.len {
                true => compute(&mut evaluator, batch),
                false => compute(&mut evaluator, &batch.slice(done..end)),
            };
            if evaluator.room == 0 {
                length = length.div_ceil(8);
            } else {
                parts.push(part?);
                done = end;
            }
        }
        Ok(parts)
    }
}

fn of_truths(truths: impl Iterator<Item = Option<bool>>) -> Column {
    Column::new(
        truths
            .map(|truth| truth.map_or(Id::UNBOUND, Id::boolean))
            .collect(),
    )
}

impl Evaluator<'_, '_> {
    fn value(&self, id: Id) -> Option<Value<'_>> {
        match id.tag() {
            Tag::Local => Some(self.locals[id.index()].borrowed()),
            _ => self.run.value(id),
        }
    }

    fn id_of(&mut self, value: Option<Value<'static>>) -> Id {
        let Some(value) = value else {
            return Id::UNBOUND;
        };
        Id::inline(&value).unwrap_or_else(|| {
            if let Value::String(text)
            | Value::Tagged { text, .. }
            | Value::Typed { text, .. }
            | Value::Iri(text) = &value
            {
                self.room = self.room.saturating_sub(text.len());
            }
            self.locals.push(value);
            Id::new(Tag::Local, self.locals.len() as u64 - 1)
        })
    }

    fn lasting(&self, cells: Column) -> Column {
        if self.locals.is_empty() || self.room == 0 {
            return cells;
        }
        let mut ids = vec![None; self.locals.len()];
        let lasting = |&id: &Id| match id.tag() {
            Tag::Local => *ids[id.index()]
                .get_or_insert_with(|| self.run.intern(self.locals[id.index()].borrowed())),
            _ => id,
        };
        Column::new(cells.iter().map(lasting).collect())
    }

    fn truths(&mut self, expression: &Expression, batch: &Batch) -> Outcome<Vec<Option<bool>>> {
        let cells = self.column(expression, batch)?;
        let truth = |&id: &Id| match id.0 | 1 == Id::boolean(true).0 {
            true => Some(id.0 & 1 == 1),
            false => self.value(id)?.truth(),
        };
        Ok(cells.iter().map(truth).collect())
    }

    fn both(&mut self, [a, b]: &[Expression; 2], batch: &Batch) -> Outcome<[Column; 2]> {
        Ok([self.column(a, batch)?, self.column(b, batch)?])
    }

    fn column(&mut self, expression: &Expression, batch: &Batch) -> Outcome<Column> {
        Ok(match expression {
            Expression::Constant(id) => Column::constant(*id, batch.len),
            Expression::Slot(slot) => batch.cells(*slot),
            Expression::Bound(slot) => {
                of_truths(batch.cells(*slot).iter().map(|id| Some(id.is_bound())))
            }
            Expression::Not(inner) => of_truths(
                self.truths(inner, batch)?
                    .into_iter()
                    .map(|truth| Some(!truth?)),
            ),
            Expression::Connective(decisive, parts) => {
                self.connective(*decisive, parts, batch, |own, part, rows| {
                    own.truths(part, &batch.select(rows))
                })?
            }
            Expression::In(needle, list) => {
                let needle = self.column(needle, batch)?;
                self.connective(true, list, batch, |own, item, rows| {
                    let items = own.column(item, &batch.select(rows))?;
                    let equal = own.compare(Comparison::Equal, &gather(&needle, rows), &items);
                    Ok(equal
                        .iter()
                        .map(|id| id.is_bound().then_some(*id == Id::boolean(true)))
                        .collect())
                })?
            }
            Expression::If(parts) => {
                let truths = self.truths(&parts[0], batch)?;
                let mut cells = vec![Id::UNBOUND; batch.len];
                for (case, part) in [true, false].into_iter().zip(&parts[1..]) {
                    self.fill(
                        &mut cells,
                        &rows_where(batch.len, |row| truths[row] == Some(case)),
                        part,
                        batch,
                    )?;
                }
                Column::new(cells)
            }
            Expression::Coalesce(parts) => {
                let mut cells = vec![Id::UNBOUND; batch.len];
                for part in parts {
                    let open = rows_where(batch.len, |row| !cells[row].is_bound());
                    self.fill(&mut cells, &open, part, batch)?;
                }
                Column::new(cells)
            }
            Expression::SameTerm(sides) => {
                let [a, b] = [
                    self.run.evaluate(&sides[0], batch)?,
                    self.run.evaluate(&sides[1], batch)?,
                ];
                of_truths(
                    (a.iter().zip(b.iter()))
                        .map(|(a, b)| (a.is_bound() && b.is_bound()).then_some(a == b)),
                )
            }
            Expression::Compare(comparison, sides) => {
                let [a, b] = self.both(sides, batch)?;
                self.compare(*comparison, &a, &b)
            }
            Expression::Calculate(operator, sides) => {
                let [a, b] = self.both(sides, batch)?;
                self.calculate(*operator, &a, &b)?
            }
            Expression::IsLiteral(inner) => {
                let cells = self.run.evaluate(inner, batch)?;
                of_truths((cells.iter()).map(|&id| id.is_bound().then(|| self.run.is_literal(id))))
            }
            Expression::Key { of, on_error } => {
                let cells = self.run.evaluate(of, batch)?;
                let key = |&id: &Id| {
                    if id.is_bound() {
                        self.key(id)
                    } else {
                        *on_error
                    }
                };
                Column::new(cells.iter().map(key).collect())
            }
            Expression::Call(function, arguments) => self.call(function, arguments, batch)?,
            Expression::Exists(inner) => {
                of_truths(self.run.matched(inner, None, batch)?.into_iter().map(Some))
            }
            Expression::Unplanned(doubtful) => {
                let columns = Vec::from_iter(doubtful.iter().map(|&(_, slot)| batch.cells(slot)));
                let bound_in =
                    |row: usize| columns.iter().map(|cells| cells[row].is_bound()).collect();
                let distinct: BTreeSet<Vec<bool>> = (0..batch.len).map(bound_in).collect();
                let names = || doubtful.iter().map(|(name, _)| name.clone());
                let cases = distinct
                    .into_iter()
                    .map(|bound| names().zip(bound).collect());
                locked(&self.run.unplanned).extend(cases);
                Column::constant(Id::UNBOUND, batch.len)
            }
            Expression::Draw(draw) => self.draw(*draw, batch.len),
            Expression::LabelledNode(parts) => {
                let [marks, labels] = self.both(parts, batch)?;
                self.labelled_nodes(&marks, &labels)
            }
        })
    }

    /// Computes the expression for these rows alone.
    fn fill(
        &mut self,
        cells: &mut [Id],
        rows: &[u32],
        expression: &Expression,
        batch: &Batch,
    ) -> Outcome<()> {
        if matches!(expression, Expression::Slot(_) | Expression::Constant(_)) {
            let all = self.column(expression, batch)?;
            rows.iter()
                .for_each(|&row| cells[row as usize] = all[row as usize]);
        } else if !rows.is_empty() {
            let found = self.column(expression, &batch.select(rows))?;
            (rows.iter().zip(found.iter())).for_each(|(&row, &id)| cells[row as usize] = id);
        }
        Ok(())
    }

    /// Each part is only tested on the rows that those before it have left open.
    fn connective(
        &mut self,
        decisive: bool,
        parts: &[Expression],
        batch: &Batch,
        test: impl Fn(&mut Self, &Expression, &[u32]) -> Outcome<Vec<Option<bool>>>,
    ) -> Outcome<Column> {
        let mut truths = vec![Some(!decisive); batch.len];
        for part in parts {
            let open = rows_where(batch.len, |row| truths[row] != Some(decisive));
            if open.is_empty() {
                break;
            }
            for (&row, truth) in open.iter().zip(test(self, part, &open)?) {
                let known = &mut truths[row as usize];
                *known = if truth == Some(!decisive) {
                    *known
                } else {
                    truth
                };
            }
        }
        Ok(of_truths(truths.into_iter()))
    }

    /// A function runs once for each distinct row of arguments.
    fn call(
        &mut self,
        function: &Function,
        arguments: &[Expression],
        batch: &Batch,
    ) -> Outcome<Column> {
        let columns = arguments
            .iter()
            .map(|argument| self.column(argument, batch));
        let columns: Vec<Column> = columns.collect::<Outcome<_>>()?;
        let (kinds, firsts) = kinds(&columns, batch.len);
        let mut results = Vec::with_capacity(firsts.len());
        for row in firsts {
            self.run.stop.check()?;
            let values = columns.iter().map(|cells| self.value(cells[row as usize]));
            let result = match values.collect::<Option<Vec<_>>>() {
                Some(values) if self.room > 0 => function.call(&values)?.map(Value::into_owned),
                _ => None,
            };
            results.push(self.id_of(result));
        }
        Ok(Column::new(gather(&results, &kinds)))
    }
}
