//! The queries that are drawn, and their text.

use std::fmt::{Display, Formatter, Result};

pub const VARIABLES: usize = 7;

/// Its order is that of ORDER BY.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Iri(u32),
    Integer(i128),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Variable(pub usize);

#[derive(Clone, Copy)]
pub enum Place {
    Fixed(Term),
    Free(Variable),
}

pub struct Group(pub Vec<Element>);

pub enum Element {
    Triple([Place; 3]),
    Path(Place, Path, Place),
    Union(Vec<Group>),
    Optional(Group),
    Minus(Group),
    Graph(Place, Group),
    Filter(Condition),
    Bind(Expression, Variable),
    Values(Vec<Variable>, Vec<Vec<Option<Term>>>),
    Select(Select),
}

pub enum Path {
    Step(Term),
    Except(Term),
    Inverse(Box<Path>),
    Sequence(Box<[Path; 2]>),
    Alternative(Box<[Path; 2]>),
    /// With `*`, `+` or `?`.
    Repeat(Box<Path>, char),
}

pub enum Expression {
    Place(Place),
    Sum(Box<[Expression; 2]>),
    Coalesce(Box<[Expression; 2]>),
    If(Box<Condition>, Box<[Expression; 2]>),
}

pub enum Condition {
    Bound(Variable),
    IsIri(Expression),
    Compare(Expression, &'static str, Expression),
    SameTerm(Expression, Expression),
    In(Variable, [Term; 2]),
    Not(Box<Condition>),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
    Exists(Group),
}

pub struct Select {
    pub is_distinct: bool,
    /// The keys, if there are aggregates.
    pub plain: Vec<Variable>,
    pub aggregates: Vec<Aggregate>,
    pub dataset: Option<Dataset>,
    pub group: Group,
    /// With whether each key descends.
    pub order: Vec<(Expression, bool)>,
    /// The offset and the limit.
    pub slice: Option<[usize; 2]>,
}

pub struct Dataset {
    pub default: Vec<Term>,
    pub named: Vec<Term>,
}

pub struct Aggregate {
    pub fold: Fold,
    pub is_distinct: bool,
    pub argument: Expression,
    pub target: Variable,
}

/// Each gives an integer or an IRI that does not depend on the order of the rows, but for `Open`.
#[derive(Clone, Copy)]
pub enum Fold {
    Rows,
    Count,
    Sum,
    WholeAverage,
    Min,
    Max,
    ConcatLength,
    /// What comes before and after the argument.
    Open(&'static str, &'static str),
}

impl Select {
    pub fn columns(&self) -> Vec<Variable> {
        let targets = self.aggregates.iter().map(|aggregate| aggregate.target);
        self.plain.iter().copied().chain(targets).collect()
    }
}

pub fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}

pub fn line(cells: impl IntoIterator<Item = Option<Term>>, unbound: &str) -> String {
    let text = |cell: Option<Term>| cell.map_or(unbound.into(), |term| term.to_string());
    joined(cells.into_iter().map(text), " ")
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Iri(number) => write!(f, ":{number:04}"),
            Self::Integer(number) => write!(f, "{number}"),
        }
    }
}

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "?{}", char::from(b'a' + self.0 as u8))
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Fixed(term) => term.fmt(f),
            Self::Free(variable) => variable.fmt(f),
        }
    }
}

impl Display for Group {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{{ {} }}", joined(&self.0, " "))
    }
}

impl Display for Element {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Triple(places) => write!(f, "{} .", joined(places, " ")),
            Self::Path(subject, path, object) => write!(f, "{subject} {path} {object} ."),
            Self::Union(branches) => write!(f, "{}", joined(branches, " UNION ")),
            Self::Optional(group) => write!(f, "OPTIONAL {group}"),
            Self::Minus(group) => write!(f, "MINUS {group}"),
            Self::Graph(name, group) => write!(f, "GRAPH {name} {group}"),
            Self::Filter(condition) => write!(f, "FILTER({condition})"),
            Self::Bind(value, target) => write!(f, "BIND({value} AS {target})"),
            Self::Values(variables, rows) => {
                let rows = (rows.iter()).map(|row| format!("({})", line(row.clone(), "UNDEF")));
                let (variables, rows) = (joined(variables, " "), joined(rows, " "));
                write!(f, "VALUES ({variables}) {{ {rows} }}")
            }
            Self::Select(select) => write!(f, "{{ {select} }}"),
        }
    }
}

impl Display for Path {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Step(predicate) => write!(f, "{predicate}"),
            Self::Except(predicate) => write!(f, "!{predicate}"),
            Self::Inverse(path) => write!(f, "(^{path})"),
            Self::Sequence(paths) => write!(f, "({}/{})", paths[0], paths[1]),
            Self::Alternative(paths) => write!(f, "({}|{})", paths[0], paths[1]),
            Self::Repeat(path, mark) => write!(f, "({path}{mark})"),
        }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Place(place) => place.fmt(f),
            Self::Sum(both) => write!(f, "({} + {})", both[0], both[1]),
            Self::Coalesce(both) => write!(f, "COALESCE({}, {})", both[0], both[1]),
            Self::If(condition, both) => write!(f, "IF({condition}, {}, {})", both[0], both[1]),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Bound(variable) => write!(f, "BOUND({variable})"),
            Self::IsIri(value) => write!(f, "isIRI({value})"),
            Self::Compare(a, operator, b) => write!(f, "{a} {operator} {b}"),
            Self::SameTerm(a, b) => write!(f, "sameTerm({a}, {b})"),
            Self::In(variable, [a, b]) => write!(f, "{variable} IN ({a}, {b})"),
            Self::Not(condition) => match &**condition {
                Self::Exists(group) => write!(f, "NOT EXISTS {group}"),
                _ => write!(f, "!({condition})"),
            },
            Self::And(both) => write!(f, "({} && {})", both[0], both[1]),
            Self::Or(both) => write!(f, "({} || {})", both[0], both[1]),
            Self::Exists(group) => write!(f, "EXISTS {group}"),
        }
    }
}

impl Display for Aggregate {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (distinct, value) = (
            if self.is_distinct { "DISTINCT " } else { "" },
            &self.argument,
        );
        let call = match self.fold {
            Fold::Rows => format!("COUNT({distinct}*)"),
            Fold::Count => format!("COUNT({distinct}{value})"),
            Fold::Sum => format!("SUM({distinct}{value})"),
            Fold::WholeAverage => format!("xsd:integer(AVG({distinct}{value}))"),
            Fold::Min => format!("MIN({distinct}{value})"),
            Fold::Max => format!("MAX({distinct}{value})"),
            Fold::ConcatLength => format!("STRLEN(GROUP_CONCAT({distinct}STR({value})))"),
            Fold::Open(before, after) => format!("{before}{distinct}{value}{after}"),
        };
        write!(f, "({call} AS {})", self.target)
    }
}

impl Display for Select {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let distinct = if self.is_distinct { "DISTINCT " } else { "" };
        let (plain, aggregates) = (joined(&self.plain, " "), joined(&self.aggregates, " "));
        write!(f, "SELECT {distinct}{plain} {aggregates}")?;
        if let Some(Dataset { default, named }) = &self.dataset {
            (default.iter()).try_for_each(|name| write!(f, " FROM {name}"))?;
            (named.iter()).try_for_each(|name| write!(f, " FROM NAMED {name}"))?;
        }
        write!(f, " {}", self.group)?;
        if !plain.is_empty() && !aggregates.is_empty() {
            write!(f, " GROUP BY {plain}")?;
        }
        for (at, (key, descends)) in self.order.iter().enumerate() {
            let start = if at == 0 { " ORDER BY" } else { "" };
            write!(
                f,
                "{start} {}({key})",
                if *descends { "DESC" } else { "ASC" }
            )?;
        }
        match self.slice {
            Some([offset, limit]) => write!(f, " OFFSET {offset} LIMIT {limit}"),
            None => Ok(()),
        }
    }
}
