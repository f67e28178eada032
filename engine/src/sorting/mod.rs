//! Windows and ordered aggregates. Rows are sorted, and a frame slides over each partition.
//!
//! An ordered aggregate is a window whose partitions are the groups.

mod calls;
mod folds;
mod frames;
mod keys;
mod lists;
mod order;
mod sliding;
mod table;

pub use calls::{Reader, as_call};
pub use table::Table;

use values::{Arithmetic, Number};

/// The number of a column that has been computed for all rows.
pub type Input = usize;

pub struct Window {
    pub function: Function,
    pub sorting: Sorting,
    pub frame: Frame,
}

pub enum Function {
    RowNumber,
    Rank,
    DenseRank,
    /// `COUNT(*)`
    Rows,
    Count(Argument),
    Sum(Argument),
    Average(Argument),
    Min(Input),
    Max(Input),
    List(List),
}

#[derive(Clone, Copy)]
pub struct Argument {
    pub input: Input,
    pub is_distinct: bool,
}

pub struct List {
    pub element: Element,
    pub is_distinct: bool,
    /// With none, the elements stand in the order of the window.
    pub order: Option<Vec<Key>>,
    /// Of a `GROUP_CONCAT`. An `ARRAY` has none.
    pub separator: Option<String>,
}

pub enum Element {
    Term(Input),
    Object(Vec<(String, Input)>),
}

#[derive(Default, PartialEq)]
pub struct Sorting {
    pub partition: Vec<Input>,
    pub order: Vec<Key>,
    /// The cells by which rows that tie are put in a row. They still tie for a rank or a range.
    pub ties: Vec<Input>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Key {
    pub input: Input,
    pub is_descending: bool,
}

pub struct Frame {
    /// ROWS, not RANGE.
    pub counts_rows: bool,
    pub first: Edge,
    pub last: Edge,
}

pub enum Edge {
    Unbounded,
    CurrentRow,
    /// PRECEDING subtracts the distance, and FOLLOWING adds it.
    Away(Arithmetic, Number),
}

impl Window {
    /// Over all rows.
    pub fn of(function: Function) -> Self {
        Self {
            function,
            sorting: Sorting::default(),
            frame: Frame {
                counts_rows: false,
                first: Edge::Unbounded,
                last: Edge::CurrentRow,
            },
        }
    }
}
