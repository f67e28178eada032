//! Sets of characters in a regular expression: `[a-z-[aeiou]]`, `\s`, `\p{IsBasicLatin}`.

use super::dialect::Translator;
use crate::xsd;

/// Keeps a pattern of nothing but `[` from exhausting the stack.
const DEEPEST_CLASS: usize = 64;

/// Java gives these names to sets of ASCII characters.
const POSIX_CLASSES: [&str; 12] = [
    "Alnum", "Alpha", "Blank", "Cntrl", "Digit", "Graph", "Lower", "Print", "Punct", "Space",
    "Upper", "XDigit",
];

/// A spelling that means just this character, inside a class or outside.
pub fn literal(c: char) -> String {
    if c.is_alphanumeric() {
        c.into()
    } else {
        format!(r"\x{{{:X}}}", u32::from(c))
    }
}

/// `fancy_regex` forgets the escapes of these signs, and `--`, `&&` or `[:` is syntax in a class.
fn member(c: char) -> String {
    if "-&~:".contains(c) {
        format!("[{c}]")
    } else {
        literal(c)
    }
}

fn ranges(ranges: &[(char, char)]) -> String {
    ranges
        .iter()
        .map(|&(first, last)| range(first, last))
        .collect()
}

fn range(first: char, last: char) -> String {
    match (first, last) {
        _ if first == last => member(first),
        ('-', _) if first < last => member(first) + &range('.', last),
        (_, '-') if first < last => range(first, ',') + &member(last),
        _ => format!("[{}-{}]", literal(first), literal(last)),
    }
}

impl Translator<'_> {
    /// After the `[`.
    pub(super) fn class(&mut self, depth: usize) -> Option<()> {
        if depth > DEEPEST_CLASS {
            return None;
        }
        let opening = if self.skip("^") { "[[^" } else { "[[" };
        self.out.push_str(opening);
        self.class_item(depth)?;
        while !self.skip("]") {
            if self.skip("-[") {
                self.out.push_str("]--[");
                self.class(depth + 1)?;
            } else if self.skip("&&[") {
                self.out.push_str("&&");
                self.class(depth + 1)?;
            } else {
                self.class_item(depth)?;
            }
        }
        self.out.push_str("]]");
        Some(())
    }

    fn class_item(&mut self, depth: usize) -> Option<()> {
        let first = match self.next()? {
            '[' => return self.class(depth + 1),
            '\\' => {
                let letter = self.next()?;
                match self.escaped_character(letter) {
                    Some(c) => c,
                    None => return self.escape(letter),
                }
            }
            c => c,
        };
        let mut last = first;
        if !self.rest.starts_with("-]") && !self.rest.starts_with("-[") && self.skip("-") {
            last = self.next()?;
            if last == '\\' {
                last = self
                    .next()
                    .and_then(|letter| self.escaped_character(letter))?;
            }
        }
        self.out.push_str(&range(first, last));
        Some(())
    }

    /// After a backslash and `letter`: the escapes that mean the same in a class and outside.
    pub(super) fn escape(&mut self, letter: char) -> Option<()> {
        let set = match letter.to_ascii_lowercase() {
            'q' if letter == 'Q' => {
                let text = self
                    .until(r"\E")
                    .unwrap_or_else(|| std::mem::take(&mut self.rest));
                self.quote(text);
                return Some(());
            }
            'd' => r"\d".into(),
            // XPath's `\w` has `+` and lacks `_`. Every store has it the other way round.
            'w' => r"\w".into(),
            's' => r" \t\n\r".into(),
            'h' => r"\t\p{Zs}".into(),
            'v' => r"\n-\r\x{85}\x{2028}\x{2029}".into(),
            'i' => ranges(&xsd::NAME_START) + ":",
            'c' => ranges(&xsd::NAME_START) + &ranges(&xsd::NAME_REST) + ":",
            'p' if self.skip("{") => property(self.until("}")?),
            'p' => property(&self.next()?.to_string()),
            _ => {
                let c = self.escaped_character(letter)?;
                self.out.push_str(&literal(c));
                return Some(());
            }
        };
        self.out.extend([
            if letter.is_ascii_uppercase() {
                "[^"
            } else {
                "["
            },
            &set,
            "]",
        ]);
        Some(())
    }

    fn escaped_character(&mut self, letter: char) -> Option<char> {
        match letter {
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'f' => Some('\x0C'),
            'a' => Some('\x07'),
            'e' => Some('\x1B'),
            'x' if self.skip("{") => {
                char::from_u32(u32::from_str_radix(self.until("}")?, 16).ok()?)
            }
            'x' => char::from_u32(self.code(2, 16)?),
            'u' => {
                let mut units = vec![self.code(4, 16)? as u16];
                if (0xD800..0xDC00).contains(&units[0]) && self.skip(r"\u") {
                    units.push(self.code(4, 16)? as u16);
                }
                char::decode_utf16(units).next()?.ok()
            }
            '0' => char::from_u32((1..=3).rev().find_map(|digits| self.code(digits, 8))?),
            _ => (!letter.is_ascii_alphanumeric()).then_some(letter),
        }
    }

    fn code(&mut self, digits: usize, radix: u32) -> Option<u32> {
        let code = u32::from_str_radix(self.rest.get(..digits)?, radix).ok()?;
        self.rest = &self.rest[digits..];
        Some(code)
    }
}

/// XPath's blocks start with `Is`, and Java's with `In`. Java's scripts start with `Is`.
fn property(name: &str) -> String {
    if POSIX_CLASSES.contains(&name) {
        return format!("[:{}:]", name.to_ascii_lowercase());
    }
    let block = name
        .strip_prefix("Is")
        .or(name.strip_prefix("In"))
        .and_then(block);
    block.unwrap_or_else(|| format!(r"\p{{{}}}", name.strip_prefix("Is").unwrap_or(name)))
}

fn block(name: &str) -> Option<String> {
    let letters = |name: &str| name.replace([' ', '-', '_'], "").to_ascii_lowercase();
    let wanted = letters(match name {
        "Greek" => "Greek and Coptic",
        "PrivateUse" => "Private Use Area",
        _ => name,
    });
    // Every block starts at a multiple of 16.
    let starts = ('\0'..=char::MAX).step_by(16).filter_map(|c| {
        unicode_blocks::find_unicode_block(c).filter(|block| block.start() == u32::from(c))
    });
    let block = starts
        .into_iter()
        .find(|block| letters(block.name()) == wanted)?;
    Some(range(
        char::from_u32(block.start())?,
        char::from_u32(block.end())?,
    ))
}
