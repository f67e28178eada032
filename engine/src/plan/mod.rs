//! A pattern as the engine runs it: a group of steps in no fixed order.
//!
//! Every step acts as a join. It may find its slots already bound, and then keeps the rows that
//! agree. So a group can run on any rows, and its steps in any order in which each has what it reads.

mod equalities;
mod exists;
mod expressions;
mod filters;
mod groups;
mod paths;
mod patterns;
mod scopes;
mod selects;
mod set;
mod shortcuts;
mod variables;
mod windows;

pub use exists::Cases;
pub use scopes::Planner;
pub use set::Set;
pub use variables::is_volatile;
pub use windows::Windows;

use crate::run::Batch;
use crate::store::End;
use crate::terms::Id;
use oxrdf::Variable;
use values::{Arithmetic, Comparison, Function};

/// Names a column. Variables of one name in different scopes have different slots.
pub type Slot = usize;

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Fixed(Id),
    Slot(Slot),
}

impl Place {
    pub fn fixed(self) -> Option<Id> {
        match self {
            Self::Fixed(id) => Some(id),
            Self::Slot(_) => None,
        }
    }

    pub fn slot(self) -> Option<Slot> {
        match self {
            Self::Fixed(_) => None,
            Self::Slot(slot) => Some(slot),
        }
    }
}

pub struct Group {
    pub steps: Vec<Step>,
    /// The steps that must run. The others are short cuts.
    pub required: Set,
    /// The slots that any step reads or binds.
    pub uses: Set,
    pub binds: Set,
    /// False inside an EXISTS, if the group needs the values of the row that is tested.
    pub stands_alone: bool,
    /// Where a run keeps what it finds out about the group.
    pub number: usize,
}

pub struct Step {
    pub action: Action,
    pub needs: Needs,
    pub uses: Set,
    pub binds: Set,
    /// The steps that are done once this one is: itself, or those that it is a short cut for.
    pub covers: Set,
    /// Where a run keeps what it finds out about the step.
    pub number: usize,
}

/// What must be so before a step runs.
#[derive(Clone, Default)]
pub struct Needs {
    /// These slots are bound in every row, by whichever step.
    pub slots: Set,
    /// These steps have run.
    pub steps: Set,
}

pub enum Action {
    Triple(Triple),
    Walk(Walk),
    /// The name of a named graph.
    Graph(Place),
    Rows(Rows),
    /// With one branch, this only lets the run choose to compute the branch by itself.
    Union(Vec<Group>),
    /// A short cut: triples of one subject, matched by themselves and looked up by their objects.
    Star {
        group: Group,
        subject: Slot,
    },
    /// A short cut: steps of this group, run by themselves.
    Part {
        /// What they compute, and are looked up by. With none, they share no slot with the others.
        key: Option<Set>,
    },
    /// Both slots hold one term. Either may be bound first.
    Same(Slot, Slot),
    Filter(Expression),
    Bind(Slot, Expression),
    Optional {
        inner: Inner,
        condition: Option<Expression>,
    },
    Minus {
        inner: Inner,
        /// If set, a row only counts where one of these is bound on both sides.
        overlap: Option<Set>,
    },
}

#[derive(Clone, Copy)]
pub struct Triple {
    /// `DEFAULT_GRAPH`, or a name.
    pub graph: Place,
    pub subject: Place,
    pub predicate: Place,
    pub object: Place,
}

impl Triple {
    pub fn is_loop(&self) -> bool {
        self.subject == self.object
    }
}

/// A path with `*`, `+` or `?` around it, which gives each pair of nodes once.
pub struct Walk {
    pub graph: Place,
    pub subject: Place,
    pub path: Path,
    pub object: Place,
    /// An end is a constant, which a path of no steps matches even if no triple has it.
    pub has_constant: bool,
}

pub enum Path {
    /// From this end of a triple to the other.
    Step(End, Id),
    StepExcept(End, Vec<Id>),
    Sequence(Box<[Path; 2]>),
    Alternative(Box<[Path; 2]>),
    Repeat {
        path: Box<Path>,
        may_stay: bool,
        goes_on: bool,
    },
}

/// A group that is matched for each row.
pub struct Inner {
    pub group: Group,
    /// The slots of the row that it sees.
    pub sees: Set,
    /// Holds the number of the row.
    pub row: Slot,
}

/// Rows that are computed whole before they are joined.
pub struct Rows {
    pub source: Source,
    /// If there are any, the rows are computed anew for each value of these slots.
    pub parameters: Set,
}

pub enum Source {
    Values(Batch),
    Select(Select),
    Aggregation(Aggregation),
    Windows {
        group: Group,
        columns: Set,
        windows: Windows,
    },
}

pub struct Select {
    pub group: Group,
    pub columns: Vec<Slot>,
    pub order: Vec<SortKey>,
    pub is_distinct: bool,
    pub offset: usize,
    pub limit: Option<usize>,
}

pub struct SortKey {
    pub value: Expression,
    pub reads: Set,
    pub is_descending: bool,
    pub is_volatile: bool,
}

pub struct Aggregation {
    pub group: Group,
    pub keys: Vec<Slot>,
    pub aggregates: Vec<Aggregate>,
    /// The ordered aggregates, which are added to the rows first.
    pub lists: Vec<Windows>,
    /// The slots that the keys and the arguments read.
    pub reads: Set,
}

pub struct Aggregate {
    pub fold: Fold,
    /// One, but for `COUNT(*)`, which has none, or with DISTINCT all the variables.
    pub arguments: Vec<Expression>,
    pub is_distinct: bool,
    pub target: Slot,
}

pub enum Fold {
    Rows,
    Count,
    Sum,
    Average,
    Min,
    Max,
    /// With the value for a group that has none.
    Sample(Id),
    Concat {
        separator: String,
        is_distinct: bool,
    },
}

pub enum Expression {
    /// `Id::UNBOUND` is an error.
    Constant(Id),
    Slot(Slot),
    Bound(Slot),
    Not(Box<Self>),
    /// `||` if the first is true, or else `&&`: the truth that decides it.
    Connective(bool, Vec<Self>),
    If(Box<[Self; 3]>),
    Coalesce(Vec<Self>),
    SameTerm(Box<[Self; 2]>),
    Compare(Comparison, Box<[Self; 2]>),
    In(Box<Self>, Vec<Self>),
    Calculate(Arithmetic, Box<[Self; 2]>),
    IsLiteral(Box<Self>),
    /// One term for all values that may be equal. Unbound, which joins with anything, if there is none.
    Key {
        of: Box<Self>,
        on_error: Id,
    },
    Call(Function, Vec<Self>),
    Exists(Box<Inner>),
    /// An EXISTS with no plan yet for rows that bind just those of these variables that it meets.
    Unplanned(Vec<(Variable, Slot)>),
    Draw(Draw),
    /// The node that this label names in the row that the first tells from all others.
    LabelledNode(Box<[Self; 2]>),
}

/// A value that no argument decides.
#[derive(Clone, Copy)]
pub enum Draw {
    Now,
    Number,
    Iri,
    Text,
    BlankNode,
    /// Tells a row from all others.
    Mark,
}

impl Group {
    /// The step with rows in an order that the user gave, and may expect to see kept.
    pub fn ordered_step(&self) -> Option<usize> {
        self.steps.iter().position(|step| match &step.action {
            Action::Rows(Rows {
                source: Source::Select(select),
                parameters,
            }) => parameters.is_empty() && select.is_ordered(),
            _ => false,
        })
    }
}

impl Select {
    pub fn is_ordered(&self) -> bool {
        !self.order.is_empty() || self.group.ordered_step().is_some()
    }
}
