//! Rows on their way out and in.

use super::Text;
use crate::Answer;
use crate::requests::{NewCell, NewRows};
use std::fmt::Write;
use values::Value;

#[repr(u8)]
enum Kind {
    Unbound,
    Iri,
    Blank,
    Literal,
}

#[repr(C)]
pub struct Cell {
    kind: Kind,
    text: Text,
    datatype: Text,
    language: Text,
}

impl Cell {
    unsafe fn read(&self) -> NewCell<'_> {
        let (text, datatype, language) =
            unsafe { (self.text.read(), self.datatype.read(), self.language.read()) };
        NewCell::Value(match self.kind {
            Kind::Unbound => return NewCell::Unbound,
            Kind::Blank => return NewCell::Blank(text),
            Kind::Iri => Value::Iri(text),
            Kind::Literal if !language.is_empty() => Value::Tagged { text, language },
            Kind::Literal if !datatype.is_empty() => Value::Typed { text, datatype },
            Kind::Literal => Value::String(text),
        })
    }
}

pub struct Rows {
    answer: Answer,
    /// For each column, the text that has no other place to be.
    spellings: Vec<String>,
}

impl Rows {
    pub fn new(answer: Answer) -> Box<Self> {
        let spellings = vec![String::new(); answer.columns().len()];
        Box::new(Self { answer, spellings })
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_count(rows: &Rows) -> usize {
    rows.answer.rows()
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_width(rows: &Rows) -> usize {
    rows.answer.columns().len()
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_name(rows: &Rows, column: usize) -> Text {
    Text::of(&rows.answer.columns()[column])
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_rows_read(rows: &mut Rows, row: usize, cells: *mut Cell) {
    for (column, spelling) in rows.spellings.iter_mut().enumerate() {
        let value = rows.answer.value(row, column);
        unsafe { cells.add(column).write(cell(value, spelling)) };
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_free(_rows: Option<Box<Rows>>) {}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_new_rows_open(width: usize) -> Box<NewRows> {
    Box::new(NewRows::new(width))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_new_rows_add(rows: &mut NewRows, cells: *const Cell) {
    rows.add(|column| unsafe { (*cells.add(column)).read() });
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_new_rows_free(_rows: Option<Box<NewRows>>) {}

/// The texts of an answer's value are borrowed from the answer, or are constants.
fn cell(value: Option<Value<'_>>, spelling: &mut String) -> Cell {
    let mut spelt = |value: &dyn std::fmt::Display| {
        spelling.clear();
        write!(spelling, "{value}").expect("a string takes any text");
        Text::of(spelling)
    };
    let datatype = value.as_ref().and_then(Value::datatype).unwrap_or("");
    let (kind, text, datatype, language) = match &value {
        None => (Kind::Unbound, Text::of(""), "", ""),
        Some(Value::Iri(iri)) => (Kind::Iri, Text::of(iri), "", ""),
        Some(Value::Blank(number)) => (Kind::Blank, spelt(number), "", ""),
        Some(Value::String(text)) => (Kind::Literal, Text::of(text), "", ""),
        Some(Value::Tagged { text, language }) => (Kind::Literal, Text::of(text), "", &**language),
        Some(Value::Typed { text, .. }) => (Kind::Literal, Text::of(text), datatype, ""),
        Some(Value::Boolean(truth)) => (Kind::Literal, spelt(truth), datatype, ""),
        Some(Value::Number(number)) => (Kind::Literal, spelt(number), datatype, ""),
    };
    Cell {
        kind,
        text,
        datatype: Text::of(datatype),
        language: Text::of(language),
    }
}
