//! The evaluator gives each pair of nodes once for `:p|:q`, where the standard counts every way. So
//! a path is spelt out as unions and joins, down to its repetitions.

use oxrdf::{BlankNode, Variable};
use spargebra::algebra::{Expression, GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{GroundTerm, TermPattern, TriplePattern};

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
        _ => {
            let walk = GraphPattern::Path {
                subject: subject.clone(),
                path: path.clone(),
                object: object.clone(),
            };
            let may_stay = matches!(path, Path::ZeroOrMore(_) | Path::ZeroOrOne(_));
            match (subject, object) {
                (TermPattern::Variable(free), fixed) | (fixed, TermPattern::Variable(free))
                    if may_stay =>
                {
                    with_start(walk, free, fixed)
                }
                _ if may_stay && subject == object && constant(subject).is_some() => {
                    GraphPattern::default()
                }
                _ => walk,
            }
        }
    }
}

fn constant(term: &TermPattern) -> Option<GroundTerm> {
    match term {
        TermPattern::NamedNode(iri) => Some(iri.clone().into()),
        TermPattern::Literal(literal) => Some(literal.clone().into()),
        _ => None,
    }
}

/// A path of no steps leads from a constant to itself, even if no triple has it.
fn with_start(walk: GraphPattern, free: &Variable, fixed: &TermPattern) -> GraphPattern {
    let Some(start) = constant(fixed) else {
        return walk;
    };
    let is_start = Expression::SameTerm(
        Box::new(free.clone().into()),
        Box::new(match start.clone() {
            GroundTerm::NamedNode(iri) => iri.into(),
            GroundTerm::Literal(literal) => literal.into(),
        }),
    );
    GraphPattern::Union {
        left: Box::new(GraphPattern::Values {
            variables: vec![free.clone()],
            bindings: vec![vec![Some(start)]],
        }),
        right: Box::new(GraphPattern::Filter {
            expr: Expression::Not(Box::new(is_start)),
            inner: Box::new(walk),
        }),
    }
}
