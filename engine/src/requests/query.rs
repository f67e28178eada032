//! The four forms of query. Each answers with rows.

use super::matching::Matching;
use super::template::Template;
use crate::Map;
use crate::engine::{Fault, Stop};
use crate::run::{Batch, Column, Run};
use crate::store::{DEFAULT_GRAPH, End, Quads, Store};
use crate::terms::{Id, Tag, Terms};
use spargebra::term::{GraphNamePattern, QuadPattern, TriplePattern};
use spargebra::{Query as Parsed, SparqlParser};
use std::collections::BTreeSet;
use std::sync::Arc;
use values::Value;

pub struct Query {
    matching: Matching,
    form: Form,
}

enum Form {
    Select,
    Construct(Template),
    Describe,
}

/// An ASK has one row or none, of no columns. A graph has distinct rows of three.
pub struct Answer {
    names: Vec<String>,
    columns: Vec<Column>,
    rows: usize,
    terms: Arc<Terms>,
    computed: Map<Id, Value<'static>>,
}

impl Answer {
    pub fn columns(&self) -> &[String] {
        &self.names
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn value(&self, row: usize, column: usize) -> Option<Value<'_>> {
        let id = self.columns[column][row];
        match id.tag() {
            Tag::Computed => Some(self.computed[&id].borrowed()),
            _ => self.terms.value(id),
        }
    }
}

impl Query {
    pub fn new(text: &str, terms: &mut Terms) -> Result<Self, Fault> {
        let mut parsed = SparqlParser::new()
            .parse_query(text)
            .map_err(Fault::refused)?;
        let (Parsed::Select { pattern, .. }
        | Parsed::Construct { pattern, .. }
        | Parsed::Describe { pattern, .. }
        | Parsed::Ask { pattern, .. }) = &mut parsed;
        let pattern = std::mem::take(pattern);
        let mut matching = Matching::new(pattern, parsed.dataset(), parsed.base_iri(), terms)?;
        let form = match parsed {
            Parsed::Select { .. } => Form::Select,
            Parsed::Describe { .. } => Form::Describe,
            Parsed::Construct { template, .. } => Form::Construct(Template::new(
                template.into_iter().map(in_default_graph),
                &matching,
                terms,
            )?),
            Parsed::Ask { .. } => {
                matching.narrow_to(&[]);
                matching.select.limit = Some(matching.select.limit.unwrap_or(1).min(1));
                Form::Select
            }
        };
        Ok(Self { matching, form })
    }

    pub fn answer(&mut self, store: &mut Store, stop: &Stop) -> Result<Answer, Fault> {
        let names =
            Vec::from_iter((self.matching.variables.iter()).map(|name| name.as_str().into()));
        let slots = self.matching.select.columns.clone();
        self.matching.with_rows(store, stop, |rows, run, store| {
            let (names, rows, columns) = match &self.form {
                Form::Select => {
                    let rows = Batch::concatenated(rows);
                    let columns = slots.into_iter().map(|slot| rows.cells(slot));
                    (names, rows.len, columns.collect())
                }
                Form::Construct(template) => as_rows(template.fill(&rows, &run, store)),
                Form::Describe => as_rows(descriptions(&rows, &run)),
            };
            Answer {
                names,
                columns,
                rows,
                terms: Arc::clone(&store.terms),
                computed: run.computed.into_map(),
            }
        })
    }
}

fn in_default_graph(triple: TriplePattern) -> QuadPattern {
    QuadPattern {
        subject: triple.subject,
        predicate: triple.predicate,
        object: triple.object,
        graph_name: GraphNamePattern::DefaultGraph,
    }
}

fn as_rows(quads: Quads) -> (Vec<String>, usize, Vec<Column>) {
    let [mut subjects, mut predicates, mut objects] = [const { Vec::new() }; 3];
    for ((_, predicate), pairs) in quads {
        let pairs = pairs.into_set();
        subjects.extend(pairs.keys);
        objects.extend(pairs.values);
        predicates.resize(objects.len(), predicate);
    }
    let names = ["subject", "predicate", "object"].map(String::from);
    (
        names.into(),
        objects.len(),
        [subjects, predicates, objects].map(Column::new).into(),
    )
}

/// The triples that start at a term of the rows, or at a blank node that those lead to.
fn descriptions(rows: &[Batch], run: &Run<'_>) -> Quads {
    let cells = rows
        .iter()
        .flat_map(Batch::columns)
        .flat_map(|(_, cells)| cells.iter());
    let mut seen: BTreeSet<Id> = cells.copied().collect();
    let mut open = Vec::from_iter(seen.iter().copied());
    let parts = run.parts(Some(DEFAULT_GRAPH), None);
    let mut quads = Quads::new();
    while let Some(node) = open.pop() {
        for part in &parts {
            part.table.each_neighbour(End::Subject, node, |object| {
                (quads.entry((DEFAULT_GRAPH, part.predicate)).or_default()).push(node, object);
                if matches!(run.value(object), Some(Value::Blank(_))) && seen.insert(object) {
                    open.push(object);
                }
            });
        }
    }
    quads
}
