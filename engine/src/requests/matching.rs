//! The WHERE clause of a query or an update.

use crate::engine::{Fault, Stop};
use crate::parallel::{self, locked};
use crate::plan::{Cases, Planner, Select, Slot};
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
    pattern: GraphPattern,
    base: Option<String>,
    cases_met: Cases,
}

impl Matching {
    pub fn new(
        pattern: GraphPattern,
        dataset: Option<&QueryDataset>,
        base: Option<&Iri<String>>,
        terms: &mut Terms,
    ) -> Result<Self, Fault> {
        let (base, cases_met) = (base.map(Iri::as_str), Cases::new());
        let mut planner = Planner::new(&pattern, base, &cases_met, terms);
        let (select, variables) = planner.request()?;
        Ok(Self {
            select,
            variables: variables.into_iter().cloned().collect(),
            numbers: planner.numbers,
            makes_blank_nodes: planner.makes_blank_nodes,
            dataset: Dataset::new(dataset, terms),
            pattern,
            base: base.map(String::from),
            cases_met,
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

    /// Gives all rows to `read`. A run that meets a case with no plan is made again, with one.
    pub fn with_rows<T>(
        &mut self,
        store: &mut Store,
        stop: &Stop,
        read: impl FnOnce(Vec<Batch>, Run<'_>, &Store) -> T,
    ) -> Result<T, Fault> {
        loop {
            let run = Run::new(store, &self.dataset, self.numbers, stop);
            let select = || run.select(&self.select, Batch::of_length(1));
            // New blank nodes are numbered as they come, and their numbers decide the order of later rows.
            let rows = match self.makes_blank_nodes {
                true => parallel::alone(select),
                false => select(),
            };
            let unplanned = std::mem::take(&mut *locked(&run.unplanned));
            if unplanned.is_empty() {
                return Ok(read(rows?, run, store));
            }
            drop((rows, run));
            self.cases_met.extend(unplanned);
            self.plan_again(store.terms_mut())?;
        }
    }

    /// The columns get their slots first, and so keep them.
    fn plan_again(&mut self, terms: &mut Terms) -> Result<(), Fault> {
        let mut planner = Planner::new(&self.pattern, self.base.as_deref(), &self.cases_met, terms);
        let Select { group, order, .. } = planner.request()?.0;
        (self.select.group, self.select.order, self.numbers) = (group, order, planner.numbers);
        Ok(())
    }
}
