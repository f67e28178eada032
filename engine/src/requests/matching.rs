//! The WHERE clause of a query or an update.

use crate::engine::{Fault, Stop};
use crate::parallel;
use crate::plan::{Planner, Select, Slot};
use crate::run::{Batch, Dataset, Run};
use crate::store::Store;
use crate::terms::Terms;
use oxiri::Iri;
use oxrdf::Variable;
use spargebra::algebra::{GraphPattern, QueryDataset};

pub struct Matching {
    pub select: Select,
    /// Those of the columns of `select`.
    pub variables: Vec<Variable>,
    dataset: Dataset,
    numbers: usize,
    makes_blank_nodes: bool,
}

impl Matching {
    pub fn new(
        pattern: &GraphPattern,
        dataset: Option<&QueryDataset>,
        base: Option<&Iri<String>>,
        terms: &mut Terms,
    ) -> Result<Self, Fault> {
        let mut planner = Planner::new(pattern, base.map(Iri::as_str), terms);
        let (select, variables) = planner.request()?;
        Ok(Self {
            select,
            variables: variables.into_iter().cloned().collect(),
            numbers: planner.numbers,
            makes_blank_nodes: planner.makes_blank_nodes,
            dataset: Dataset::new(dataset, terms),
        })
    }

    pub fn slot(&self, variable: &Variable) -> Option<Slot> {
        let column = self.variables.iter().position(|own| own == variable)?;
        Some(self.select.columns[column])
    }

    /// Leaves out the columns that nobody reads, where that changes no row.
    pub fn narrow_to(&mut self, read: &[Slot]) {
        if !self.select.is_distinct {
            self.select.columns.retain(|slot| read.contains(slot));
            self.variables.clear();
        }
    }

    pub fn rows<'a>(
        &'a self,
        store: &'a Store,
        stop: &'a Stop,
    ) -> Result<(Run<'a>, Vec<Batch>), Fault> {
        let run = Run::new(store, &self.dataset, self.numbers, stop);
        let select = || run.select(&self.select, Batch::of_length(1));
        // New blank nodes are numbered as they come, and their numbers decide the order of later rows.
        let rows = match self.makes_blank_nodes {
            true => parallel::alone(select)?,
            false => select()?,
        };
        Ok((run, rows))
    }
}
