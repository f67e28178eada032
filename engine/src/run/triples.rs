//! Triple patterns, as look-ups in the stored tables.

use super::batch::rows_where;
use super::dataset::Part;
use super::join::Line;
use super::lookup::{Field, Matches};
use super::row_set::partition;
use super::{Batch, Column, Flow, Next, Run};
use crate::plan::{Place, Set, Triple};
use crate::store::{End, Index};
use crate::terms::Id;

impl<'a> Run<'a> {
    /// Calls `visit` with the matches in each segment of each table, and that table's share of the
    /// triples. The rows must agree in their graph and predicate.
    pub(super) fn match_triple<E>(
        &self,
        triple: &Triple,
        batch: &Batch,
        mut visit: impl FnMut(Matches<'a>, f64) -> Result<(), E>,
    ) -> Result<(), E> {
        let [graph, predicate] = [triple.graph, triple.predicate].map(|place| match place {
            Place::Fixed(id) => Some(id),
            Place::Slot(slot) => batch.known(Place::Slot(slot)).map(|cells| cells[0]),
        });
        let (subjects, objects) = (batch.known(triple.subject), batch.known(triple.object));
        let (end, keys, values, places) = match (&subjects, &objects) {
            (None, Some(_)) => (
                End::Object,
                &objects,
                &None,
                [triple.object, triple.subject],
            ),
            _ => (
                End::Subject,
                &subjects,
                &objects,
                [triple.subject, triple.object],
            ),
        };
        let parts = self.parts(graph, predicate);
        let triples: usize = parts.iter().map(|part| part.table.len()).sum();
        for part in parts {
            let share = part.table.len() as f64 / triples as f64;
            for index in part.table.segments.iter().map(|segment| segment.by(end)) {
                let spans = match (keys, values) {
                    (Some(keys), Some(values)) => index.find_pairs(keys, values),
                    (Some(keys), None) => index.find_each(keys),
                    (None, _) => vec![index.all(); batch.len],
                };
                let fields = [
                    (graph.is_none(), triple.graph, Field::Constant(part.graph)),
                    (
                        predicate.is_none(),
                        triple.predicate,
                        Field::Constant(part.predicate),
                    ),
                    (keys.is_none(), places[0], Field::Stored(&index.pairs.keys)),
                    (
                        values.is_none(),
                        places[1],
                        Field::Stored(&index.pairs.values),
                    ),
                ];
                let open = fields.into_iter().filter(|(is_open, ..)| *is_open);
                let matches = Matches {
                    spans,
                    order: None,
                    fields: open
                        .filter_map(|(_, place, field)| Some((place.slot()?, field)))
                        .collect(),
                    is_live: self.liveness(&part, index, end),
                };
                visit(matches, share)?;
            }
        }
        Ok(())
    }

    fn liveness(
        &self,
        part: &Part<'_>,
        index: &'a Index,
        end: End,
    ) -> Option<Box<dyn Fn(u32) -> bool + Sync + 'a>> {
        let hiding = self.hiding(part);
        if hiding.is_empty() && !index.has_removals() {
            return None;
        }
        Some(Box::new(move |position| {
            let is_hidden_by = |table: &&crate::store::Table| {
                let at = position as usize;
                let (key, value) = (index.pairs.keys[at], index.pairs.values[at]);
                match end {
                    End::Subject => table.contains(key, value),
                    End::Object => table.contains(value, key),
                }
            };
            !index.is_removed(position) && !hiding.iter().any(is_hidden_by)
        }))
    }
}

/// Calls `visit` with the rows that agree in those of the places that they bind.
pub fn for_each_value(
    batch: &Batch,
    places: &[Place],
    mut visit: impl FnMut(&Batch) -> Flow,
) -> Flow {
    let slots = places.iter().filter_map(|place| place.slot());
    let columns: Vec<Column> = slots
        .filter_map(|slot| batch.column(slot).cloned())
        .collect();
    if columns
        .iter()
        .all(|cells| cells.iter().all(|&id| id == cells[0]))
    {
        return visit(batch);
    }
    partition(&columns, batch.len).iter().try_for_each(|rows| {
        let mut part = batch.select(rows);
        part.siblings *= batch.len as f64 / rows.len() as f64;
        visit(&part)
    })
}

impl Line<'_, '_> {
    pub fn triple(&self, triple: &Triple, batch: &Batch, wanted: &Set, next: Next<'_>) -> Flow {
        for_each_value(batch, &[triple.graph, triple.predicate], |batch| {
            let mut rows = batch.clone();
            (self.run).match_triple(triple, batch, |matches, share| {
                rows.siblings = batch.siblings / share;
                self.pair_up(&rows, matches, wanted, next)
            })
        })
    }

    pub fn graph(&self, name: Place, batch: &Batch, wanted: &Set, next: Next<'_>) -> Flow {
        let (None, Some(slot)) = (batch.known(name), name.slot()) else {
            let names = batch.known(name).expect("a constant is known");
            return next(batch.select(&rows_where(batch.len, |row| {
                self.run.is_named_graph(names[row])
            })));
        };
        let names: Vec<Id> = self.run.named_graphs();
        self.pair_up(
            batch,
            Matches::each_of(slot, &names, batch.len),
            wanted,
            next,
        )
    }
}
