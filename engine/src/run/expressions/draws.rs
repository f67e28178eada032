//! The functions whose arguments do not decide their value.

use super::Evaluator;
use crate::parallel::locked;
use crate::plan::Draw;
use crate::run::Column;
use crate::terms::{Id, Tag};
use std::sync::atomic::Ordering::Relaxed;
use values::Value;

/// Version 4, of random bits.
fn uuid() -> String {
    let bits = rand::random::<u128>() & !(0xF << 76 | 0x3 << 62) | 0x4 << 76 | 0x2 << 62;
    let digits = format!("{bits:032x}");
    [0..8, 8..12, 12..16, 16..20, 20..32]
        .map(|part| &digits[part])
        .join("-")
}

impl Evaluator<'_, '_> {
    pub fn draw(&mut self, draw: Draw, length: usize) -> Column {
        let run = self.run;
        let mut each =
            |draw: fn() -> Value<'static>| (0..length).map(|_| self.id_of(Some(draw()))).collect();
        Column::new(match draw {
            Draw::Now => vec![*run.now.get_or_init(|| run.intern(values::now())); length],
            Draw::Number => (0..length).map(|_| Id::double(rand::random())).collect(),
            Draw::Iri => each(|| Value::Iri(format!("urn:uuid:{}", uuid()).into())),
            Draw::Text => each(|| Value::String(uuid().into())),
            Draw::BlankNode => run.store.fresh_blank_nodes(length),
            Draw::Mark => {
                let first = run.marks.fetch_add(length as u64, Relaxed);
                (first..first + length as u64)
                    .map(|mark| Id::new(Tag::Integer, mark))
                    .collect()
            }
        })
    }

    pub fn labelled_nodes(&self, marks: &[Id], labels: &[Id]) -> Column {
        let mut nodes = locked(&self.run.labelled_nodes);
        let node = |(&mark, &label): (&Id, &Id)| match self.value(label).map(Value::canonical) {
            Some(Value::String(label)) => *(nodes.entry((mark, label.into())))
                .or_insert_with(|| self.run.store.fresh_blank_nodes(1)[0]),
            _ => Id::UNBOUND,
        };
        Column::new(marks.iter().zip(labels).map(node).collect())
    }
}
