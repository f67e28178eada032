//! The evaluator gives each pair of nodes once for `:p|:q`, where the standard counts every way. So
//! a path is spelt out as unions and joins, down to its repetitions.

use oxrdf::BlankNode;
use spargebra::algebra::{GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{TermPattern, TriplePattern};

pub fn mend(pattern: &mut GraphPattern) {
    if let GraphPattern::Path {
        subject,
        path,
        object,
    } = pattern
    {
        *pattern = spelt_out(subject, path, object);
    }
}

fn spelt_out(subject: &TermPattern, path: &Path, object: &TermPattern) -> GraphPattern {
    let boxed = |subject, path, object| Box::new(spelt_out(subject, path, object));
    match path {
        Path::NamedNode(predicate) => GraphPattern::Bgp {
            patterns: vec![TriplePattern {
                subject: subject.clone(),
                predicate: predicate.clone().into(),
                object: object.clone(),
            }],
        },
        Path::Reverse(inner) => spelt_out(object, inner, subject),
        Path::Alternative(a, b) => GraphPattern::Union {
            left: boxed(subject, a, object),
            right: boxed(subject, b, object),
        },
        Path::Sequence(a, b) => {
            let middle = BlankNode::default().into();
            GraphPattern::Join {
                left: boxed(subject, a, &middle),
                right: boxed(&middle, b, object),
            }
        }
        _ => GraphPattern::Path {
            subject: subject.clone(),
            path: path.clone(),
            object: object.clone(),
        },
    }
}
