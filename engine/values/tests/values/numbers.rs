use num_bigint::BigInt;
use num_traits::Signed;
use values::Arithmetic::{Add, Divide, Multiply, Subtract};
use values::{Comparison, Decimal, Number, Value, calculate, compare};

use crate::{Random, call, custom, shown, typed};

/// A decimal's value times ten to the power of 400, worked out from its spelling alone.
fn scaled(text: &str) -> BigInt {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    format!("{whole}{fraction:0<400}").parse().unwrap()
}

/// Its length is on either side of what 64 and 128 bits hold.
fn decimal(random: &mut Random) -> String {
    let digits = ["0", "0", "1", "2", "5", "7", "9", "9"];
    let most = [2, 12, 30][random.below(3)];
    format!(
        "{}{}.{}",
        ["", "-"][random.below(2)],
        random.text(&digits, most),
        random.text(&digits, most)
    )
}

#[test]
fn decimals_are_exact_at_every_length() {
    let (mut random, one) = (Random(1), scaled("1"));
    for _ in 0..3000 {
        let (a, b) = (decimal(&mut random), decimal(&mut random));
        let (x, y) = (scaled(&a), scaled(&b));
        let (a, b) = (typed(&a, "decimal"), typed(&b, "decimal"));
        let result = |op| scaled(&shown(calculate(op, &a, &b)));
        assert_eq!(result(Add), &x + &y, "{a:?} {b:?}");
        assert_eq!(result(Subtract), &x - &y, "{a:?} {b:?}");
        assert_eq!(result(Multiply) * &one, &x * &y, "{a:?} {b:?}");
        assert_eq!(
            compare(Comparison::Less, &a, &b),
            Some(x < y),
            "{a:?} {b:?}"
        );
        if y == BigInt::ZERO {
            assert_eq!(shown(calculate(Divide, &a, &b)), "error");
        } else if &x * &one % &y == BigInt::ZERO {
            assert_eq!(result(Divide), &x * &one / &y, "{a:?} {b:?}");
        } else {
            let (quotient, last_place) = (result(Divide), &one / BigInt::from(10).pow(24));
            assert_eq!(&quotient % &last_place, BigInt::ZERO, "{a:?} {b:?}");
            assert!(
                (quotient - &x * &one / &y).abs() * 2 <= last_place,
                "{a:?} {b:?}"
            );
        }
    }
}

#[test]
fn integers_pass_the_ends_of_their_forms_and_come_back() {
    for least in [i64::MIN.to_string(), i128::MIN.to_string()] {
        let value = typed(&least, "integer");
        let opposite = calculate(Divide, &value, &Value::from(-1));
        assert_eq!(shown(opposite), format!("{}.0", &least[1..]));
        let lower = calculate(Subtract, &value, &Value::from(1))
            .unwrap()
            .unwrap();
        let one = calculate(Subtract, &value, &lower);
        assert!(matches!(one, Ok(Some(Value::Number(Number::Integer(1))))));
    }
}

#[test]
fn equal_decimals_have_equal_parts() {
    assert_eq!(Decimal::new(1500, 3).parts(), Some((15, 1)));
    assert_eq!(Decimal::new(-1500, 1).parts(), Some((-150, 0)));
    assert_eq!(Decimal::new(0, 9).parts(), Some((0, 0)));
}

#[test]
fn a_printed_number_reads_back_as_itself() {
    let mut random = Random(2);
    for _ in 0..20_000 {
        let modest =
            (random.below(2000) as f64 - 1000.0) * 10f64.powi(random.below(30) as i32 - 15);
        for number in [
            Number::Double(f64::from_bits(random.bits())),
            Number::Double(modest),
            Number::Float(f32::from_bits(random.bits() as u32)),
            Number::Float(modest as f32),
            Number::Integer(random.bits() as i64),
            typed(&decimal(&mut random), "decimal").number().unwrap(),
        ] {
            let read = Value::typed(number.to_string(), number.datatype()).canonical();
            assert_eq!(format!("{read:?}"), format!("{:?}", Value::Number(number)));
        }
    }
}

#[test]
fn a_decimal_becomes_the_nearest_double() {
    let mut random = Random(3);
    for _ in 0..20_000 {
        let text = decimal(&mut random);
        assert_eq!(
            typed(&text, "decimal").number().unwrap().to_f64(),
            text.parse::<f64>().unwrap()
        );
    }
}

#[test]
fn a_number_that_keeps_growing_is_refused() {
    for start in [typed("3", "integer"), typed("0.1", "decimal")] {
        let square = |n: Value, _| calculate(Multiply, &n, &n).map(Option::unwrap);
        assert!((0..16).try_fold(start.clone(), square).is_ok());
        assert!(
            (0..18)
                .try_fold(start, square)
                .unwrap_err()
                .0
                .contains("100000 digits")
        );
    }
    let power = |base: i64| {
        let pow = custom("http://www.w3.org/2005/xpath-functions/math#pow");
        call(pow, &[base.into(), i64::MAX.into()])
    };
    assert!(power(2).is_err());
    assert_eq!(shown(power(-1)), "-1");
}
