//! `afn:sprintf`: Java's `%s`, `%d`, `%f`, `%e`, `%x`, `%o`, `%b`, `%n` and `%%`.

use super::digits::{grouped, scientific};
use crate::meaning::Meaning;
use crate::number::Rounding::HalfAwayFromZero;
use crate::{Number, Outcome, Refusal, Value, or_error};

/// `%2$-8.3f` has the position 2, the flag `-`, the width 8 and the precision 3.
struct Hole<'a> {
    position: Option<u16>,
    flags: &'a str,
    width: u16,
    precision: Option<u16>,
    letter: char,
}

pub fn sprintf<'a>(a: &[Value<'a>]) -> Outcome<'a> {
    let mut rest = or_error!(a[0].string());
    let mut in_turn = a[1..].iter();
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('%') {
        text.push_str(before);
        let hole;
        (hole, rest) = or_error!(Hole::parse(after));
        match hole.letter {
            '%' => text.push('%'),
            'n' => text.push('\n'),
            's' | 'S' | 'b' | 'B' | 'd' | 'f' | 'e' | 'E' | 'x' | 'X' | 'o' => {
                let argument = match hole.position {
                    Some(position) => a.get(usize::from(position)),
                    None => in_turn.next(),
                };
                text.push_str(&or_error!(
                    argument.and_then(|argument| hole.fill(argument))
                ));
            }
            letter => return Err(Refusal(format!("`afn:sprintf` has no `%{letter}` here"))),
        }
    }
    Ok(Some((text + rest).into()))
}

impl<'a> Hole<'a> {
    /// From after the `%`. Also gives what follows the hole.
    fn parse(text: &'a str) -> Option<(Self, &'a str)> {
        let end = text.find(|c: char| c.is_ascii_alphabetic() || c == '%')?;
        let (position, layout) = match text[..end].split_once('$') {
            Some((position, layout)) => (Some(position.parse().ok().filter(|&p| p > 0)?), layout),
            None => (None, &text[..end]),
        };
        let (layout, precision) = match layout.split_once('.') {
            Some((layout, precision)) => (layout, Some(precision.parse().ok()?)),
            None => (layout, None),
        };
        let width = layout.trim_start_matches(['-', '+', ' ', '0', ',', '(']);
        let flags = &layout[..layout.len() - width.len()];
        let width = if width.is_empty() {
            0
        } else {
            width.parse().ok()?
        };
        let letter = text.as_bytes()[end].into();
        Some((
            Hole {
                position,
                flags,
                width,
                precision,
                letter,
            },
            &text[end + 1..],
        ))
    }

    fn fill(&self, argument: &Value) -> Option<String> {
        let text = match (self.letter.to_ascii_lowercase(), argument.meaning()) {
            ('b', meaning) => (!matches!(meaning, Meaning::Boolean(false))).to_string(),
            ('s', meaning) => {
                let text = match meaning {
                    Meaning::Number(number) => number.to_string().replace("e0", ""),
                    Meaning::Boolean(truth) => truth.to_string(),
                    _ => argument.text()?.into_owned(),
                };
                text.chars()
                    .take(self.precision.map_or(usize::MAX, usize::from))
                    .collect()
            }
            (letter, Meaning::Number(number)) => self.number(letter, &number)?,
            _ => return None,
        };
        let text = if self.letter.is_ascii_uppercase() {
            text.to_uppercase()
        } else {
            text
        };
        let width = usize::from(self.width);
        Some(if self.flags.contains('-') {
            format!("{text:<width$}")
        } else {
            format!("{text:>width$}")
        })
    }

    fn number(&self, letter: char, number: &Number) -> Option<String> {
        let places = self.precision.unwrap_or(6);
        let double = number.to_f64();
        let digits = match (letter, number.abs().to_big(), number.abs().to_decimal()) {
            ('d', Some(whole), _) => self.grouped(&whole.to_string()),
            ('x', Some(whole), _) => format!("{whole:x}"),
            ('o', Some(whole), _) => format!("{whole:o}"),
            ('f', None, Some(amount)) => {
                let rounded = amount.round(places.into(), HalfAwayFromZero);
                self.grouped(&rounded.padded(places.into()).to_string())
            }
            ('e', None, Some(amount)) => {
                let (mantissa, exponent) = scientific(&amount, 1, places.into(), HalfAwayFromZero);
                format!("{}e{exponent:+03}", mantissa.padded(places.into()))
            }
            ('f' | 'e', None, None) if double.is_nan() => return Some("NaN".into()),
            ('f' | 'e', None, None) => "Infinity".into(),
            _ => return None,
        };
        let (before, after) = match double.is_sign_negative() {
            true if self.flags.contains('(') => ("(", ")"),
            true => ("-", ""),
            false if self.flags.contains('+') => ("+", ""),
            false if self.flags.contains(' ') => (" ", ""),
            false => ("", ""),
        };
        let has_zeros = self.flags.contains('0') && digits != "Infinity";
        let width = if has_zeros {
            usize::from(self.width)
        } else {
            0
        };
        let width = width.saturating_sub(before.len() + after.len());
        Some(format!("{before}{digits:0>width$}{after}"))
    }

    fn grouped(&self, digits: &str) -> String {
        let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
        grouped(whole, if self.flags.contains(',') { 3 } else { 0 }) + fraction
    }
}
