//! The scalar half of the engine: what a term means, and every operator and function on terms.
//!
//! Where SPARQL defines an answer, it is the answer here. Where it leaves one open, the answer is
//! Jena's, down to the spelling. `docs/values.md` has the rules.

mod calculate;
mod compare;
mod functions;
mod language;
mod meaning;
mod number;
mod order;
mod regex;
mod time;
mod value;
mod xsd;

pub use calculate::{Arithmetic, calculate};
pub use compare::{Comparison, compare, stand_in};
pub use functions::Function;
pub use number::{Decimal, Number};
pub use order::SortKey;
pub use time::now;
pub use value::Value;

/// Why a whole request must fail. An error that SPARQL lets a query survive is a `None` instead.
#[derive(Debug)]
pub struct Refusal(pub String);

pub type Outcome<'a> = Result<Option<Value<'a>>, Refusal>;

/// `?` for the `Option` inside an `Outcome`.
macro_rules! or_error {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}
use or_error;
