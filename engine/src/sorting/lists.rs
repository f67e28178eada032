//! `ARRAY` and `GROUP_CONCAT`. `docs/arrays.md` defines the text of an array.

use super::order::Order;
use super::sliding::Sliding;
use super::{Element, Input, Key, List, Table};
use crate::Fault;
use crate::terms::Id;
use std::collections::BTreeMap;
use std::fmt::Write;
use values::Value;

const ARRAY: &str = "urn:sparqal:array";
const OBJECT: &str = "urn:sparqal:object";

impl Element {
    fn inputs(&self) -> Vec<Input> {
        match self {
            Self::Term(input) => vec![*input],
            Self::Object(fields) => fields.iter().map(|(_, input)| *input).collect(),
        }
    }
}

impl List {
    /// The list of no elements, in a group.
    pub fn empty(&self) -> Value<'static> {
        match self.separator {
            Some(_) => Value::String("".into()),
            None => Value::typed(",", ARRAY),
        }
    }

    /// For each row, a number that says where its element stands. Under DISTINCT, rows with the
    /// same element have the same.
    pub(super) fn ranks(&self, table: &Table, window: &Order) -> Result<Vec<u32>, Fault> {
        let mut order = window.clone();
        if self.order.is_some() || self.is_distinct {
            let parts = self.element.inputs();
            let by_parts = parts.iter().map(|&input| Key {
                input,
                is_descending: false,
            });
            let keys: Vec<Key> = self
                .order
                .iter()
                .flatten()
                .copied()
                .chain(by_parts)
                .collect();
            order = Order::unsorted(table.length);
            table.sort(&mut order, &keys)?;
            table.sort_by_terms(&mut order, &parts)?;
        }
        let mut ranks = vec![0; table.length];
        let mut rank = 0;
        for (&row, &starts) in order.rows.iter().zip(&order.starts) {
            rank += u32::from(starts || !self.is_distinct);
            ranks[row as usize] = rank;
        }
        Ok(ranks)
    }

    /// The elements of these rows. `None` if one is a blank node, which has no text.
    fn of(&self, table: &Table, rows: impl Iterator<Item = usize>) -> Option<Value<'static>> {
        let mut text = String::new();
        let Some(separator) = &self.separator else {
            text.push(',');
            for (place, row) in rows.enumerate() {
                write!(text, "{}=", place + 1).ok()?;
                write_element(&self.element.value(table, row)?, &mut text)?;
            }
            return Some(Value::typed(text, ARRAY));
        };
        for (place, row) in rows.enumerate() {
            text.extend((place > 0).then_some(separator.as_str()));
            text.push_str(&self.element.value(table, row)?.text()?);
        }
        Some(text.into())
    }
}

impl Element {
    fn value<'a>(&self, table: &Table<'a>, row: usize) -> Option<Value<'a>> {
        let fields = match self {
            Self::Term(input) => return table.value(*input, row),
            Self::Object(fields) => fields,
        };
        let mut fields: Vec<_> = fields.iter().collect();
        fields.sort();
        let mut text = String::from(",");
        for (name, input) in fields {
            if let Some(value) = table.value(*input, row) {
                write!(text, "{name}=").ok()?;
                write_element(&value, &mut text)?;
            }
        }
        Some(Value::typed(text, OBJECT))
    }
}

/// Appends the element, and the comma after it.
fn write_element(value: &Value<'_>, out: &mut String) -> Option<()> {
    let kind = match value {
        Value::Iri(_) => ["<", ""],
        Value::String(_) => ["\"", ""],
        Value::Tagged { language, .. } => ["@", language],
        _ => [value.datatype()?, ""],
    };
    for character in [kind[0], kind[1], " ", &value.text()?]
        .into_iter()
        .flat_map(str::chars)
    {
        match character {
            '%' => out.push_str("%25"),
            ',' => out.push_str("%2C"),
            '=' => out.push_str("%3D"),
            _ => out.push(character),
        }
    }
    out.push(',');
    Some(())
}

/// The list of a frame. Its cost follows its elements, however many rows repeat or lack them.
pub struct SlidingList<'a> {
    list: &'a List,
    table: &'a Table<'a>,
    ranks: &'a [u32],
    /// The row at each place.
    rows: &'a [u32],
    /// By rank: a row with that element, and how many of the frame have it.
    elements: BTreeMap<u32, (usize, usize)>,
    /// Unless the elements have changed since it was made.
    value: Option<Id>,
}

impl<'a> SlidingList<'a> {
    pub(super) fn new(
        list: &'a List,
        table: &'a Table<'a>,
        ranks: &'a [u32],
        rows: &'a [u32],
    ) -> Self {
        Self {
            list,
            table,
            ranks,
            rows,
            elements: BTreeMap::new(),
            value: None,
        }
    }
}

impl Sliding for SlidingList<'_> {
    fn enter(&mut self, place: usize) -> Result<(), Fault> {
        let row = self.rows[place] as usize;
        if matches!(self.list.element, Element::Term(input) if !self.table.inputs[input][row].is_bound())
        {
            return Ok(());
        }
        let (_, count) = self.elements.entry(self.ranks[row]).or_insert((row, 0));
        *count += 1;
        self.value.take_if(|_| *count == 1);
        Ok(())
    }

    fn leave(&mut self, place: usize) -> Result<(), Fault> {
        let rank = self.ranks[self.rows[place] as usize];
        match self.elements.get_mut(&rank) {
            Some((_, 1)) => {
                self.elements.remove(&rank);
                self.value = None;
            }
            Some((_, count)) => *count -= 1,
            None => {}
        }
        Ok(())
    }

    fn value(&mut self) -> Result<Id, Fault> {
        // As in SQL, a window's GROUP_CONCAT of nothing has no value.
        if self.elements.is_empty() && self.list.separator.is_some() {
            return Ok(Id::UNBOUND);
        }
        self.table.stop.check()?;
        let rows = self.elements.values().map(|(row, _)| *row);
        let make = || {
            (self.list.of(self.table, rows)).map_or(Id::UNBOUND, |list| self.table.run.intern(list))
        };
        Ok(*self.value.get_or_insert_with(make))
    }
}
