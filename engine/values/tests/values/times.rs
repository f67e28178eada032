use values::Arithmetic::{Add, Subtract};
use values::{Comparison, calculate, compare, now};

use crate::{Random, shown, typed};

#[test]
fn adding_days_walks_through_the_calendar() {
    let mut date = typed("-0001-12-31", "date");
    let day = typed("P1D", "duration");
    for year in 0..=400 {
        let leap = i32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
        for (month, length) in (1..).zip([31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]) {
            for of_month in 1..=length {
                date = calculate(Add, &date, &day).unwrap().unwrap();
                assert_eq!(
                    date.text().unwrap(),
                    format!("{year:04}-{month:02}-{of_month:02}")
                );
            }
        }
    }
}

#[test]
fn a_difference_leads_from_one_moment_to_the_other() {
    let mut random = Random(6);
    let mut moment = || {
        let year = random.text(&["1", "9"], 8);
        let [month, day, hour] = [12, 28, 23].map(|most| 1 + random.below(most));
        let (sign, fraction) = (["", "-"][random.below(2)], random.text(&["0", "7"], 25));
        let zone = ["Z", "-09:30", "+14:00"][random.below(3)];
        typed(
            &format!("{sign}{year}000-{month:02}-{day:02}T{hour:02}:59:59.{fraction}{zone}"),
            "dateTime",
        )
    };
    for _ in 0..2000 {
        let (start, middle, end) = (moment(), moment(), moment());
        let result = |op, a, b| calculate(op, a, b).unwrap().unwrap();
        let (first, second) = (
            result(Subtract, &middle, &start),
            result(Subtract, &end, &middle),
        );
        let both = result(Add, &first, &second);
        assert_eq!(
            compare(Comparison::Equal, &result(Add, &start, &both), &end),
            Some(true)
        );
    }
}

#[test]
fn months_and_days_of_opposite_signs_are_no_duration() {
    let difference = calculate(
        Subtract,
        &typed("P1M", "duration"),
        &typed("P1D", "duration"),
    );
    assert_eq!(shown(difference), "error");
}

#[test]
fn a_year_that_overflows_is_refused() {
    let aeons = typed("P99999999999999999999Y", "duration");
    assert!(calculate(Add, &typed("2000-01-01", "date"), &aeons).is_err());
}

#[test]
fn now_is_a_date_time_of_our_age() {
    let is_before = |text| compare(Comparison::Less, &now(), &typed(text, "dateTime"));
    assert_eq!(is_before("2025-01-01T00:00:00Z"), Some(false));
    assert_eq!(is_before("2200-01-01T00:00:00Z"), Some(true));
}
