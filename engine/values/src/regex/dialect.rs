pub fn translate(pattern: &str, flags: &str) -> Option<String> {
    let on: String = flags.chars().filter(|&flag| flag != 'q').collect();
    let pattern = if flags.contains('q') {
        fancy_regex::escape(pattern)
    } else {
        pattern.into()
    };
    Some(if on.is_empty() {
        pattern.into()
    } else {
        format!("(?{on}){pattern}")
    })
}
