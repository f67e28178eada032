use std::borrow::Cow;

use values::{Comparison, Function, SortKey, Value, compare};

use crate::{Random, XSD, call, custom, shown, string, typed};

#[test]
fn canonical_changes_the_form_and_never_the_term() {
    let mut random = Random(4);
    for _ in 0..50_000 {
        let text = random.text(
            &["0", "1", "5", ".", "-", "+", "e0", "E", "INF", " ", "true"],
            6,
        );
        for name in [
            "integer", "decimal", "double", "float", "int", "boolean", "string",
        ] {
            let spelt = typed(&text, name);
            let canonical = spelt.borrowed().canonical();
            assert_eq!(
                (canonical.text(), canonical.datatype()),
                (spelt.text(), spelt.datatype())
            );
            let is_usual = |n: values::Number| n.to_string() == text && name != "int";
            assert_eq!(
                matches!(canonical, Value::Number(_)),
                spelt.number().is_some_and(is_usual)
            );
        }
    }
}

#[test]
fn a_language_in_its_usual_case_is_not_copied() {
    for usual in [
        "en",
        "en-GB",
        "zh-Hant-TW",
        "de-CH-1996",
        "en-a-bb-x-cccc",
        "x-ab",
    ] {
        let canonical = |tag| {
            Value::Tagged {
                text: "".into(),
                language: tag,
            }
            .canonical()
        };
        assert_eq!(
            canonical(usual.to_uppercase().into()).language(),
            Some(usual)
        );
        assert!(matches!(
            canonical(usual.into()),
            Value::Tagged {
                language: Cow::Borrowed(_),
                ..
            }
        ));
    }
}

/// In rising order. Terms in one row have the same value.
fn ladder() -> Vec<Vec<Value<'static>>> {
    let tagged = |text: &'static str, tag: &'static str| Value::Tagged {
        text: text.into(),
        language: tag.into(),
    };
    let huge = "9".repeat(400);
    vec![
        vec![Value::Blank(9)],
        vec![Value::Blank(10)],
        vec![Value::Iri("urn:a".into())],
        vec![string("b"), typed("b", "token")],
        vec![string("\u{FB01}")],
        vec![string("😀")],
        vec![tagged("z", "de")],
        vec![tagged("a", "en")],
        vec![f64::NEG_INFINITY.into()],
        vec![typed(&format!("-{huge}"), "integer")],
        vec![(-0.0).into(), 0.into(), 0.0.into()],
        vec![typed("0.1", "decimal"), 0.1.into()],
        vec![typed("0.10000000000000000001", "decimal")],
        vec![typed("0.1", "float")],
        vec![9007199254740992.0.into(), (1 << 53).into()],
        vec![((1 << 53) + 1).into()],
        vec![typed(&huge, "integer")],
        vec![f64::INFINITY.into(), typed("INF", "float")],
        vec![f64::NAN.into()],
        vec![typed("0", "boolean"), false.into()],
        vec![typed("2000-01-01T03:00:00+05:00", "dateTime")],
        vec![
            typed("2000", "gYear"),
            typed("2000-01-01T00:00:00", "dateTime"),
        ],
        vec![typed("1999-12-31T23:00:00-05:00", "dateTime")],
        vec![typed("P30D", "duration"), typed("PT720H", "duration")],
        vec![typed("P1M", "duration")],
        vec![typed("P31D", "duration")],
        vec![typed("x", "integer")],
    ]
}

#[test]
fn the_order_is_total() {
    let ranked = ladder().into_iter().enumerate();
    let keys: Vec<_> = ranked
        .flat_map(|(rank, row)| {
            row.into_iter()
                .map(move |value| (rank, SortKey::new(value)))
        })
        .collect();
    for (i, (rank, a)) in keys.iter().enumerate() {
        for (j, (other_rank, b)) in keys.iter().enumerate() {
            assert_eq!(a.cmp(b), i.cmp(&j), "{a:?} {b:?}");
            assert_eq!(a.cmp_by_value(b), rank.cmp(other_rank), "{a:?} {b:?}");
            if compare(Comparison::Less, a.value(), b.value()) == Some(true) {
                assert!(a < b, "{a:?} {b:?}");
            }
        }
    }
}

#[test]
fn a_cast_gives_a_literal_that_casts_to_itself() {
    let pieces = [
        "2024", "-", "02", "--", "T", "24:00:00", ":", ".5", "Z", "+14:00", "P", "1Y", "3D", "S",
        "é", " ",
    ];
    let mut random = Random(5);
    for name in [
        "dateTime",
        "date",
        "time",
        "gYear",
        "gMonthDay",
        "duration",
        "byte",
        "float",
        "token",
    ] {
        let cast = |value| call(custom(&format!("{XSD}{name}")), &[value]).unwrap();
        for _ in 0..5000 {
            if let Some(once) = cast(string(&random.text(&pieces, 6))) {
                assert_eq!(shown(Ok(cast(once.clone()))), once.text().unwrap());
            }
        }
    }
}

#[test]
fn a_refusal_names_the_function() {
    let refusal = |iri, arity| Function::named(&custom(iri), arity, None).err().unwrap().0;
    assert_eq!(
        refusal("urn:f", 1),
        "the embedded store has no function `<urn:f>`"
    );
    assert!(
        refusal("http://jena.apache.org/ARQ/function#substr", 1)
            .ends_with("substr>` takes 2 or 3 arguments, not 1")
    );
}
