//! The third argument of `REPLACE`: text with `$1` or `${name}` for a group, and `\$` for a dollar.

use fancy_regex::Regex;

pub struct Replacement<'a>(Vec<Piece<'a>>);

enum Piece<'a> {
    Text(&'a str),
    Group(usize),
}

impl<'a> Replacement<'a> {
    pub fn literal(text: &'a str) -> Self {
        Replacement(vec![Piece::Text(text)])
    }

    pub fn parse(mut rest: &'a str, regex: &Regex) -> Option<Self> {
        let mut pieces = Vec::new();
        while let Some(special) = rest.find(['\\', '$']) {
            pieces.push(Piece::Text(&rest[..special]));
            let after = &rest[special + 1..];
            let mut length = after.chars().next()?.len_utf8();
            if rest[special..].starts_with('\\') {
                pieces.push(Piece::Text(&after[..length]));
            } else if let Some(named) = after.strip_prefix('{') {
                let (name, _) = named.split_once('}')?;
                pieces.push(Piece::Group(
                    regex.capture_names().position(|n| n == Some(name))?,
                ));
                length = name.len() + 2;
            } else {
                // `$12` is group 1 and a `2`, unless there are twelve groups.
                let number = |length| after.get(..length)?.parse::<usize>().ok();
                number(length)?;
                while number(length + 1).is_some_and(|group| group < regex.captures_len()) {
                    length += 1;
                }
                pieces.push(Piece::Group(number(length)?));
            }
            rest = &after[length..];
        }
        pieces.push(Piece::Text(rest));
        Some(Replacement(pieces))
    }

    pub fn append<'t>(&self, group: impl Fn(usize) -> Option<&'t str>, out: &mut String) {
        for piece in &self.0 {
            out.push_str(match *piece {
                Piece::Text(text) => text,
                Piece::Group(number) => group(number).unwrap_or(""),
            });
        }
    }
}
