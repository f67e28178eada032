//! Queries and updates.

use crate::mend::{self, Faults};
use crate::store::{Batch, DEFAULT_GRAPH, Store};
use crate::template::Template;
use crate::terms::Id;
use crate::view::{Outlet, View};
use oxrdf::{GraphName, TermRef};
use oxrdfio::{RdfFormat, RdfSerializer};
use rustc_hash::FxHashMap;
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use spareval::{CancellationToken, QueryEvaluationError, QueryResults};
use spargebra::algebra::{GraphPattern, GraphTarget};
use spargebra::term::{GraphName as SparqlGraphName, Quad};
use spargebra::{GraphUpdateOperation, Query, SparqlParser};
use std::error::Error;

type Outcome<T> = Result<T, Box<dyn Error>>;

pub fn query(store: &Store, text: &str, token: &CancellationToken) -> Outcome<Vec<u8>> {
    evaluate(
        store,
        SparqlParser::new().parse_query(text)?,
        None,
        token,
        serialise,
    )
}

/// Gives the number of triples that were inserted or deleted, with repeats.
pub fn update(store: &mut Store, text: &str, token: &CancellationToken) -> Outcome<usize> {
    let mut written = 0;
    let request = SparqlParser::new().parse_update(text)?;
    for operation in request.operations {
        match operation {
            GraphUpdateOperation::DeleteInsert {
                delete,
                insert,
                using,
                pattern,
            } => {
                let template = Template::new(&delete, &insert, store.terms.get_mut());
                let pattern = GraphPattern::Project {
                    inner: pattern,
                    variables: template.variables.clone(),
                };
                let select = Query::Select {
                    dataset: using,
                    pattern,
                    base_iri: request.base_iri.clone(),
                };
                let (removed, added) = changes(store, select, &template, token)?;
                written += removed
                    .values()
                    .chain(added.values())
                    .map(Vec::len)
                    .sum::<usize>();
                store.remove(&removed);
                store.insert(added);
            }
            GraphUpdateOperation::InsertData { data } => {
                written += data.len();
                insert_data(store, &data)
            }
            GraphUpdateOperation::Drop {
                graph: GraphTarget::NamedNode(name),
                silent: true,
            } => {
                let name = store.terms.get_mut().intern(name.as_ref().into());
                store.graphs.remove(&name);
            }
            other => {
                return Err(
                    format!("no plan needs this update, so it is not supported: {other}").into(),
                );
            }
        }
    }
    store.collect_garbage();
    Ok(written)
}

fn insert_data(store: &mut Store, data: &[Quad]) {
    let terms = store.terms.get_mut();
    let mut blank_nodes = FxHashMap::default();
    let mut batch = Batch::default();
    for quad in data {
        let graph = match &quad.graph_name {
            SparqlGraphName::NamedNode(name) => terms.intern(name.as_ref().into()),
            SparqlGraphName::DefaultGraph => DEFAULT_GRAPH,
        };
        let [subject, predicate, object] = [
            quad.subject.as_ref().into(),
            quad.predicate.as_ref().into(),
            quad.object.as_ref(),
        ]
        .map(|term| match term {
            TermRef::BlankNode(node) => *blank_nodes
                .entry(node)
                .or_insert_with(|| terms.fresh_blank_node()),
            _ => terms.intern(term),
        });
        batch
            .entry((graph, predicate))
            .or_default()
            .push([subject, object]);
    }
    store.insert(batch);
}

/// What to remove and what to add. All solutions are found before the store changes.
fn changes(
    store: &Store,
    select: Query,
    template: &Template,
    token: &CancellationToken,
) -> Outcome<(Batch, Batch)> {
    let outlet = Outlet::default();
    evaluate(store, select, Some(&outlet), token, |results| {
        let QueryResults::Solutions(solutions) = results else {
            return Err("a SELECT gave no solutions".into());
        };
        let (mut removed, mut added) = (Batch::default(), Batch::default());
        let mut row = Vec::new();
        for solution in solutions {
            let solution = solution?;
            let mut ids = outlet.borrow_mut();
            row.clear();
            row.extend(
                solution
                    .values()
                    .iter()
                    .map(|cell| cell.as_ref().and_then(|_| ids.pop_front())),
            );
            template.fill(
                &mut row,
                &mut store.terms.borrow_mut(),
                &mut removed,
                &mut added,
            );
        }
        Ok((removed, added))
    })
}

fn evaluate<T>(
    store: &Store,
    mut query: Query,
    outlet: Option<&Outlet>,
    token: &CancellationToken,
    consume: impl FnOnce(QueryResults<'_>) -> Outcome<T>,
) -> Outcome<T> {
    let faults = Faults::default();
    let evaluator = mend::evaluator(&faults).with_cancellation_token(token.clone());
    mend::mend(&mut query, store);

    let default_graphs: Vec<Id> = query.dataset().map_or(vec![DEFAULT_GRAPH], |dataset| {
        let mut terms = store.terms.borrow_mut();
        dataset
            .default
            .iter()
            .map(|name| terms.intern(name.as_ref().into()))
            .collect()
    });
    let mut prepared = evaluator.prepare(&query);
    prepared
        .dataset_mut()
        .set_default_graph(vec![GraphName::DefaultGraph]);
    let outcome = consume(prepared.execute(View {
        store,
        default_graphs: &default_graphs,
        outlet,
    })?);
    faults.check()?;
    outcome.map_err(|error| match error.downcast_ref() {
        Some(QueryEvaluationError::UnsupportedService(name)) => {
            format!("the embedded store does not call other stores, such as {name}; use --endpoint")
                .into()
        }
        _ => error,
    })
}

fn serialise(results: QueryResults<'_>) -> Outcome<Vec<u8>> {
    let json = QueryResultsSerializer::from_format(QueryResultsFormat::Json);
    Ok(match results {
        QueryResults::Boolean(value) => json.serialize_boolean_to_writer(Vec::new(), value)?,
        QueryResults::Solutions(solutions) => {
            let mut writer =
                json.serialize_solutions_to_writer(Vec::new(), solutions.variables().to_vec())?;
            for solution in solutions {
                writer.serialize(&solution?)?;
            }
            writer.finish()?
        }
        QueryResults::Graph(triples) => {
            let mut writer = RdfSerializer::from_format(RdfFormat::NTriples).for_writer(Vec::new());
            for triple in triples {
                writer.serialize_triple(&triple?)?;
            }
            writer.finish()?
        }
    })
}
