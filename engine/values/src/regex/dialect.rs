//! From XPath's regular expressions to those of `fancy_regex`.
//!
//! What XPath defines keeps its meaning. What it forbids and Java accepts has Java's meaning.
//!
//!     [a-z-[aeiou]].\1     becomes     [[a-z]--[aeiou]][^\n\r](?(1)\1|)

use super::classes;
use crate::xsd;

pub fn translate(pattern: &str, flags: &str) -> Option<String> {
    if !flags.chars().all(|flag| "smixq".contains(flag)) {
        return None;
    }
    let mut translator = Translator {
        rest: pattern,
        ..Translator::default()
    };
    translator.set_flags(&flags.replace('q', ""))?;
    if flags.contains('q') {
        translator.quote(pattern);
    } else {
        while let Some(c) = translator.next() {
            translator.translate(c)?;
        }
    }
    Some(translator.out)
}

/// The flags that are applied here. Only `i` is passed on.
#[derive(Clone, Copy, Default)]
struct Mode {
    dot_matches_all: bool,
    has_lines: bool,
    ignores_space: bool,
}

#[derive(Default)]
pub(super) struct Translator<'a> {
    pub rest: &'a str,
    pub out: String,
    mode: Mode,
    /// For each open parenthesis, the mode outside it.
    outer_modes: Vec<Mode>,
    groups: u32,
}

impl<'a> Translator<'a> {
    pub fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    pub fn skip(&mut self, text: &str) -> bool {
        self.rest
            .strip_prefix(text)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    pub fn until(&mut self, end: &str) -> Option<&'a str> {
        let before;
        (before, self.rest) = self.rest.split_once(end)?;
        Some(before)
    }

    pub fn quote(&mut self, text: &str) {
        self.out.extend(text.chars().map(classes::literal));
    }

    fn translate(&mut self, c: char) -> Option<()> {
        match c {
            _ if self.mode.ignores_space && xsd::is_space(c) => {}
            '.' if self.mode.dot_matches_all => self.out.push_str("(?s:.)"),
            '.' => self.out.push_str(r"[^\n\r]"),
            // No line starts after a line break that ends the text.
            '^' if self.mode.has_lines => self.out.push_str(r"(?:\A|(?m:^)(?!\z))"),
            '$' if self.mode.has_lines => self.out.push_str("(?m:$)"),
            '[' => self.class(0)?,
            '(' => self.open_group()?,
            ')' => {
                self.mode = self.outer_modes.pop()?;
                self.out.push(')');
            }
            '{' => self.repetition()?,
            '\\' => self.escape_outside_class()?,
            _ => self.out.push(c),
        }
        Some(())
    }

    /// `fancy_regex` would read one that is wrong as plain text.
    fn repetition(&mut self) -> Option<()> {
        let mut counts = self.until("}")?.to_owned();
        counts.retain(|c| !(self.mode.ignores_space && xsd::is_space(c)));
        let (least, most) = counts.split_once(',').unwrap_or((&counts, ""));
        let least: u32 = least.parse().ok()?;
        if counts.contains('+') || (!most.is_empty() && most.parse::<u32>().ok()? < least) {
            return None;
        }
        self.out.extend(["{", &counts, "}"]);
        Some(())
    }

    fn open_group(&mut self) -> Option<()> {
        let outer = self.mode;
        let unnumbered = ["?:", "?=", "?!", "?<=", "?<!", "?>"];
        if let Some(kind) = unnumbered.into_iter().find(|kind| self.skip(kind)) {
            self.out.extend(["(", kind]);
        } else if self.skip("?<") {
            self.groups += 1;
            let name = self.until(">")?;
            self.out.extend(["(?<", name, ">"]);
        } else if self.skip("?") {
            let flags;
            (flags, self.rest) = self.rest.split_at(self.rest.find([':', ')'])?);
            if self.next()? == ')' {
                return self.set_flags(flags);
            }
            self.out.push_str("(?:");
            self.set_flags(flags)?;
        } else {
            self.groups += 1;
            self.out.push('(');
        }
        self.outer_modes.push(outer);
        Some(())
    }

    /// Such as `is-m`.
    fn set_flags(&mut self, flags: &str) -> Option<()> {
        let mut sign = "";
        for flag in flags.chars() {
            match flag {
                '-' => sign = "-",
                's' => self.mode.dot_matches_all = sign.is_empty(),
                'x' => self.mode.ignores_space = sign.is_empty(),
                'm' => self.mode.has_lines = sign.is_empty(),
                'i' => self.out.extend(["(?", sign, "i)"]),
                // Java's ways to ask for Unicode and for Unix's line ends.
                'u' | 'U' | 'd' => {}
                _ => return None,
            }
        }
        Some(())
    }

    fn escape_outside_class(&mut self) -> Option<()> {
        match self.next()? {
            first @ '1'..='9' => self.back_reference(first.to_digit(10)?),
            'k' if self.skip("<") => {
                let name = self.until(">")?;
                self.out.extend([r"\k<", name, ">"]);
            }
            'Z' => self.out.push_str(r"(?=(?:\r\n|[\r\n])?\z)"),
            'R' => self.out.push_str(r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])"),
            c @ ('A' | 'z' | 'b' | 'B' | 'G') => self.out.extend(['\\', c]),
            c => self.escape(c)?,
        }
        Some(())
    }

    /// It takes as many digits as name a group. A group that took no part counts as empty.
    fn back_reference(&mut self, mut group: u32) {
        while let Some(digit) = self.rest.chars().next().and_then(|c| c.to_digit(10)) {
            if group * 10 + digit > self.groups {
                break;
            }
            group = group * 10 + digit;
            self.next();
        }
        self.out.push_str(&format!(r"(?({group})\{group}|)"));
    }
}
