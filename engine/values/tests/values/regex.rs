use spargebra::algebra::Function::{Regex, Replace};

use crate::{Random, call, custom, shown, string};

fn marked(text: &str, pattern: &str, flags: &str) -> String {
    shown(call(Replace, &[text, pattern, "<$0>", flags].map(string)))
}

#[test]
fn classes_keep_xpaths_meaning() {
    for (pattern, expected) in [
        ("[a-c-[b]]", "<a>b<c>-&~^"),
        ("[a-c-[a-c-[b]]]", "a<b>c-&~^"),
        ("[^a-[b]]", "ab<c><-><&><~><^>"),
        ("[a&&b]", "<a><b>c-<&>~^"),
        ("[~~]", "abc-&<~>^"),
        (r"[\--a]", "<a>bc<->&~<^>"),
        (r"[&-\-]", "abc<-><&>~^"),
        (r"[b-~]", "a<b><c>-&<~>^"),
        (r"[c^-]", "ab<c><->&~<^>"),
        (r"[\w-[a]]", "a<b><c>-&~^"),
        (r"[\W\D]", "<a><b><c><-><&><~><^>"),
        (r"[\P{L}\P{P}]", "<a><b><c><-><&><~><^>"),
        (r"[^\P{IsBasicLatin}\p{L}]", "abc<-><&><~><^>"),
        (r"\p{IsNoSuchBlock}", "error"),
        ("[a", "error"),
    ] {
        assert_eq!(marked("abc-&~^", pattern, ""), expected, "{pattern}");
    }
}

#[test]
fn flags_end_with_their_group() {
    assert_eq!(marked("aB AB Ab", "((?i)a)b", ""), "aB AB <Ab>");
    assert_eq!(marked("a\n\n a\nb", "a(?s:.).", ""), "a\n\n <a\nb>");
    assert_eq!(marked("a\rb", "a.b", ""), "a\rb");
}

#[test]
fn a_back_reference_takes_the_digits_that_name_a_group() {
    assert_eq!(marked("aa0", r"(a)\10", ""), "<aa0>");
    assert_eq!(marked("abb", r"(a)()()()()()()()()(b)\10", ""), "<abb>");
    assert_eq!(marked("aA", r"(a)\1", "i"), "<aA>");
    assert_eq!(marked("aa", r"(?<one>a)\1", ""), "<aa>");
    assert_eq!(marked("aa", r"(a)\2", ""), "error");
}

#[test]
fn a_replacement_may_name_its_group() {
    let replaced = |by| shown(call(Replace, &["ab", "(?<first>a)", by].map(string)));
    assert_eq!(replaced("${first}${first}"), "aab");
    assert_eq!(replaced("${second}"), "error");
}

#[test]
fn a_pattern_out_of_reach_is_refused() {
    let refusal = |pattern| {
        call(Regex, &[string(&"a".repeat(60)), string(pattern)])
            .unwrap_err()
            .0
    };
    assert!(refusal(r"^(a*)*\1b").contains("backtracks too much"));
    assert!(refusal(r"(\p{L}{999}){999}").contains("too complex"));
}

#[test]
fn no_pattern_or_format_panics() {
    let signs = r"\ [ ] ( ) { } ? * - ^ $ & | . , # % ; < p Q E u x 0 1 9 d f e s é".split(' ');
    let pieces: Vec<_> = signs.collect();
    let mut random = Random(7);
    for _ in 0..5000 {
        let (text, number) = (
            string(&random.text(&pieces, 7)),
            f64::from_bits(random.bits()).into(),
        );
        let _ = call(
            Replace,
            &[string("é1"), text.clone(), string(&random.text(&pieces, 3))],
        );
        let _ = call(
            custom("http://jena.apache.org/ARQ/function#sprintf"),
            &[text.clone(), 0.5.into()],
        );
        let _ = call(
            custom("http://www.w3.org/2005/xpath-functions#format-number"),
            &[number, text],
        );
    }
}
