//! The calls of the sorting extension. They see all rows of their pattern, so nothing from outside
//! may narrow it.

use super::scopes::{Planned, Planner};
use super::variables::{in_scope, read_by};
use super::{Aggregate, Expression, Fold, Set, Slot, Source, Step};
use crate::sorting::{Function, Reader, Window, as_call};
use oxrdf::Variable;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression as Parsed, GraphPattern as Pattern,
};

/// Columns that are added to the finished rows of a group.
#[derive(Default)]
pub struct Windows {
    pub windows: Vec<Window>,
    pub targets: Vec<Slot>,
    pub inputs: Vec<Expression>,
    /// The slots that the inputs read.
    pub reads: Set,
}

pub fn is_window(pattern: &Pattern) -> bool {
    as_window(pattern).is_some()
}

/// The call in `SAMPLE(sort:array(...))`.
pub fn as_list(aggregate: &AggregateExpression) -> Option<&Parsed> {
    match aggregate {
        AggregateExpression::FunctionCall {
            name: AggregateFunction::Sample,
            expr,
            ..
        } => as_call(expr).map(|_| expr),
        _ => None,
    }
}

fn as_window(pattern: &Pattern) -> Option<(&Pattern, &Variable, &Parsed)> {
    let Pattern::Extend {
        inner,
        variable,
        expression,
    } = pattern
    else {
        return None;
    };
    as_call(expression).map(|_| (&**inner, variable, expression))
}

impl<'a> Planner<'a> {
    /// Windows that are selected one after another share their rows and their sorting.
    pub(super) fn add_windows(
        &mut self,
        pattern: &'a Pattern,
        steps: &mut Vec<Step>,
    ) -> Planned<()> {
        let (mut reader, mut windows, mut body) = (Reader::default(), Windows::default(), pattern);
        while let Some((inner, variable, call)) = as_window(body) {
            if reader
                .inputs
                .iter()
                .any(|input| read_by(input).contains(&variable))
            {
                break;
            }
            windows.windows.push(reader.window(call)?);
            windows.targets.push(self.slot(variable));
            body = inner;
        }
        let variables = in_scope(body);
        self.add_source(
            [pattern, body],
            &variables,
            true,
            steps,
            |planner, given| {
                planner.in_own_scope(body, &variables, given, |planner| {
                    let group = planner.group_for(body)?;
                    planner.plan_inputs(body, reader, &mut windows)?;
                    let columns = variables.iter().map(|name| planner.slot(name)).collect();
                    Ok(Source::Windows {
                        group,
                        columns,
                        windows,
                    })
                })
            },
        )
    }

    /// A list is a window over the groups, and then a sample of that.
    pub(super) fn list(
        &mut self,
        body: &'a Pattern,
        keys: &[&'a Variable],
        call: &'a Parsed,
        target: Slot,
        lists: &mut Vec<Windows>,
    ) -> Planned<Aggregate> {
        let (mut reader, mut windows) = (Reader::default(), Windows::default());
        let list = reader.list(call)?;
        let fold = Fold::Sample(self.terms.intern(list.empty()));
        self.plan_inputs(body, reader, &mut windows)?;

        let (mut window, column) = (Window::of(Function::List(list)), self.fresh_slot());
        for key in keys {
            window.sorting.partition.push(windows.inputs.len());
            windows.inputs.push(Expression::Slot(self.slot(key)));
        }
        windows.windows.push(window);
        windows.targets.push(column);
        lists.push(windows);
        Ok(Aggregate {
            fold,
            arguments: vec![Expression::Slot(column)],
            is_distinct: false,
            target,
        })
    }

    fn plan_inputs(
        &mut self,
        body: &'a Pattern,
        reader: Reader<'a>,
        windows: &mut Windows,
    ) -> Planned<()> {
        let reads: Vec<_> = reader
            .inputs
            .iter()
            .flat_map(|input| read_by(input))
            .collect();
        let view = self.final_view(body, &reads);
        self.row_mark = None;
        windows.inputs = self.expressions(reader.inputs, &view)?;
        windows.reads = view.slots;
        Ok(())
    }
}
