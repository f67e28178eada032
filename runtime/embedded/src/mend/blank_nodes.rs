//! The evaluator's `BNODE("x")` is the node labelled `x`, in every row and every round. It must be
//! a new one for each row, so the label gets a part that is drawn once a row.

use super::tree::{each_exists, each_expression, expressions, operands};
use oxrdf::{BlankNode, Variable};
use spargebra::algebra::{Expression, Function, GraphPattern};

pub fn mend(pattern: &mut GraphPattern) {
    mend_chain(pattern, None);
}

/// A run of BINDs or selected expressions shares one `salt`, which is bound below them all.
fn mend_chain(pattern: &mut GraphPattern, mut salt: Option<Variable>) {
    let is_extend = matches!(pattern, GraphPattern::Extend { .. });
    let call = |function, arguments| Expression::FunctionCall(function, arguments);
    for expression in expressions(pattern) {
        each_expression(expression, &mut |part| {
            let Expression::FunctionCall(Function::BNode, arguments) = part else {
                return;
            };
            let Some(label) = arguments.pop() else { return };
            let row = if is_extend {
                salt.get_or_insert_with(|| {
                    Variable::new_unchecked(BlankNode::default().into_string())
                })
                .clone()
                .into()
            } else {
                call(Function::StrUuid, vec![])
            };
            arguments.push(call(
                Function::Md5,
                vec![call(Function::Concat, vec![row, label])],
            ));
        });
    }
    each_exists(pattern, &mut mend);

    let GraphPattern::Extend { inner, .. } = pattern else {
        return operands(pattern).into_iter().for_each(mend);
    };
    if matches!(**inner, GraphPattern::Extend { .. }) {
        return mend_chain(inner, salt);
    }
    mend(inner);
    if let Some(variable) = salt {
        **inner = GraphPattern::Extend {
            inner: std::mem::take(inner),
            variable,
            expression: call(Function::StrUuid, vec![]),
        };
    }
}
