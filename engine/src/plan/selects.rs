//! The steps whose rows are computed whole: VALUES, groups, and sub-selects with modifiers.

use super::scopes::{Name, Planned, Planner, Scope};
use super::variables::{binders, expressions, in_scope, is_certain, is_volatile, read_by};
use super::windows::as_list;
use super::{
    Action, Aggregate, Aggregation, Expression, Fold, Needs, Rows, Select, Set, Slot, SortKey,
    Source, Step,
};
use crate::Fault;
use crate::run::{Batch, Column};
use crate::terms::Id;
use oxrdf::Variable;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, GraphPattern as Pattern, OrderExpression,
};
use spargebra::term::GroundTerm;

/// A SELECT, taken apart.
struct Modified<'a> {
    body: &'a Pattern,
    variables: Vec<&'a Variable>,
    order: &'a [OrderExpression],
    is_distinct: bool,
    offset: usize,
    limit: Option<usize>,
}

impl<'a> Modified<'a> {
    fn of(mut body: &'a Pattern) -> Self {
        let (mut offset, mut limit, mut is_distinct, mut order) = (0, None, false, &[][..]);
        if let Pattern::Slice {
            inner,
            start,
            length,
        } = body
        {
            (body, offset, limit) = (inner, *start, *length);
        }
        if let Pattern::Distinct { inner } | Pattern::Reduced { inner } = body {
            (body, is_distinct) = (inner, true);
        }
        let variables = match body {
            Pattern::Project { inner, variables } => {
                body = inner;
                variables.iter().collect()
            }
            _ => in_scope(body),
        };
        if let Pattern::OrderBy { inner, expression } = body {
            (body, order) = (inner, expression);
        }
        Self {
            body,
            variables,
            order,
            is_distinct,
            offset,
            limit,
        }
    }
}

impl<'a> Planner<'a> {
    /// The pattern of a whole request, and the names of the columns.
    pub fn request(&mut self) -> Planned<(Select, Vec<&'a Variable>)> {
        let modified = Modified::of(self.scope.root);
        Ok((self.select(&modified, Vec::new())?, modified.variables))
    }

    pub(super) fn add_values(
        &mut self,
        variables: &'a [Variable],
        rows: &[Vec<Option<GroundTerm>>],
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let mut values = Batch::of_length(rows.len());
        for (at, variable) in variables.iter().enumerate() {
            let cells = rows.iter().map(|row| match &row[at] {
                Some(GroundTerm::NamedNode(iri)) => Ok(self.terms.intern_term(iri)),
                Some(GroundTerm::Literal(literal)) => Ok(self.terms.intern_term(literal)),
                Some(GroundTerm::Triple(_)) => Err(Fault::written_triple_term()),
                None => Ok(Id::UNBOUND),
            });
            let column = Column::new(cells.collect::<Planned<_>>()?);
            values.set(self.slot(variable), column);
        }
        let binds = values.slots();
        self.add_rows(steps, Source::Values(values), Set::default(), binds);
        Ok(())
    }

    pub(super) fn add_select(
        &mut self,
        pattern: &'a Pattern,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let modified = Modified::of(pattern);
        let is_sliced = modified.offset > 0 || modified.limit.is_some();
        let Modified {
            body, variables, ..
        } = &modified;
        self.add_source(
            [pattern, body],
            variables,
            is_sliced,
            steps,
            |planner, given| Ok(Source::Select(planner.select(&modified, given)?)),
        )
    }

    pub(super) fn add_aggregation(
        &mut self,
        pattern: &'a Pattern,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let Pattern::Group {
            inner,
            variables,
            aggregates,
        } = pattern
        else {
            unreachable!("only a group has aggregates")
        };
        let keys: Vec<&Variable> = variables.iter().collect();
        self.add_source([pattern, inner], &keys, false, steps, |planner, given| {
            let targets: Vec<Slot> = aggregates
                .iter()
                .map(|(name, _)| planner.slot(name))
                .collect();
            planner.in_own_scope(inner, &keys, given, |planner| {
                let group = planner.group_for(inner)?;
                planner.row_mark = None;
                let mut lists = Vec::new();
                let aggregates = (aggregates.iter().zip(targets))
                    .map(|((_, aggregate), target)| match as_list(aggregate) {
                        Some(call) => planner.list(inner, &keys, call, target, &mut lists),
                        None => planner.aggregate(inner, aggregate, target),
                    })
                    .collect::<Planned<Vec<_>>>()?;
                let mut read: Vec<_> = expressions(pattern).into_iter().flat_map(read_by).collect();
                if aggregates
                    .iter()
                    .any(|a| matches!(a.fold, Fold::Rows) && a.is_distinct)
                {
                    read.extend(in_scope(inner));
                }
                let keys: Set = keys.iter().map(|key| planner.slot(key)).collect();
                Ok(Source::Aggregation(Aggregation {
                    reads: planner.final_view(inner, &read).slots.with(&keys),
                    group,
                    keys: keys.iter().collect(),
                    aggregates,
                    lists,
                }))
            })
        })
    }

    /// Inside an EXISTS, the given `columns` are put in first where joining them later would differ.
    pub(super) fn add_source(
        &mut self,
        [whole, body]: [&'a Pattern; 2],
        columns: &[&'a Variable],
        is_sliced: bool,
        steps: &mut Vec<Step>,
        plan: impl FnOnce(&mut Self, Vec<&'a Variable>) -> Planned<Source>,
    ) -> Planned<()> {
        let mut given = columns.to_vec();
        given.retain(|name| self.is_given(name) && (is_sliced || !is_certain(body, name)));
        let mut parameters: Set = given.iter().map(|name| self.slot(name)).collect();
        parameters.extend(self.graph.slot());
        let binds = in_scope(whole)
            .into_iter()
            .map(|name| self.slot(name))
            .collect();
        let is_per_row = !parameters.is_empty();
        let add = |planner: &mut Self, steps: &mut Vec<Step>| {
            planner.reads_of_given += given.len();
            let source = plan(planner, given)?;
            planner.add_rows(steps, source, parameters, binds);
            Ok(())
        };
        match is_per_row {
            true => self.add_apart(steps, add),
            false => add(self, steps),
        }
    }

    pub(super) fn add_rows(
        &mut self,
        steps: &mut Vec<Step>,
        source: Source,
        parameters: Set,
        binds: Set,
    ) {
        let needs = Needs {
            slots: parameters.among(&self.graph.slot().into_iter().collect()),
            ..Needs::default()
        };
        let reads = parameters.clone();
        self.add(
            steps,
            Action::Rows(Rows { source, parameters }),
            needs,
            reads,
            binds,
        );
    }

    pub(super) fn in_own_scope<T>(
        &mut self,
        body: &'a Pattern,
        columns: &[&'a Variable],
        given: Vec<&'a Variable>,
        plan: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let names = columns.iter().map(|&variable| {
            let (slot, binders) = (self.slot(variable), binders(body, variable));
            (variable, Name { slot, binders })
        });
        let scope = Scope {
            root: body,
            names: names.collect(),
            given,
        };
        self.within(scope, |planner| planner.placed(true, plan))
    }

    fn select(&mut self, select: &Modified<'a>, given: Vec<&'a Variable>) -> Planned<Select> {
        self.in_own_scope(select.body, &select.variables, given, |planner| {
            let group = planner.group_for(select.body)?;
            planner.row_mark = None;
            let order = select.order.iter().map(|key| {
                let (OrderExpression::Asc(value) | OrderExpression::Desc(value)) = key;
                let view = planner.final_view(select.body, &read_by(value));
                Ok(SortKey {
                    value: planner.expression(value, &view)?,
                    reads: view.slots,
                    is_volatile: is_volatile(value),
                    is_descending: matches!(key, OrderExpression::Desc(_)),
                })
            });
            Ok(Select {
                order: order.collect::<Planned<_>>()?,
                group,
                columns: select
                    .variables
                    .iter()
                    .map(|name| planner.slot(name))
                    .collect(),
                is_distinct: select.is_distinct,
                offset: select.offset,
                limit: select.limit,
            })
        })
    }

    fn aggregate(
        &mut self,
        body: &'a Pattern,
        aggregate: &'a AggregateExpression,
        target: Slot,
    ) -> Planned<Aggregate> {
        let (fold, arguments, is_distinct) = match aggregate {
            AggregateExpression::CountSolutions { distinct } => {
                let told_apart_by = in_scope(body).into_iter().filter(|_| *distinct);
                let slots = told_apart_by.map(|name| Expression::Slot(self.slot(name)));
                (Fold::Rows, slots.collect(), *distinct)
            }
            AggregateExpression::FunctionCall {
                name,
                expr,
                distinct,
            } => {
                let view = self.final_view(body, &read_by(expr));
                (
                    fold_of(name, *distinct)?,
                    vec![self.expression(expr, &view)?],
                    *distinct,
                )
            }
        };
        Ok(Aggregate {
            fold,
            arguments,
            is_distinct,
            target,
        })
    }
}

fn fold_of(function: &AggregateFunction, is_distinct: bool) -> Planned<Fold> {
    Ok(match function {
        AggregateFunction::Count => Fold::Count,
        AggregateFunction::Sum => Fold::Sum,
        AggregateFunction::Avg => Fold::Average,
        AggregateFunction::Min => Fold::Min,
        AggregateFunction::Max => Fold::Max,
        AggregateFunction::Sample => Fold::Sample(Id::UNBOUND),
        AggregateFunction::GroupConcat { separator } => Fold::Concat {
            separator: separator.as_deref().unwrap_or(" ").into(),
            is_distinct,
        },
        AggregateFunction::Custom(name) => {
            return Err(Fault::refused(format!("there is no aggregate {name}")));
        }
    })
}
