use proptest::prelude::*;

use super::decimal::Numeral;
use super::{Arithmetic, Numeric, Temporal, big};

const OPERATORS: [Arithmetic; 4] = [Arithmetic::Add, Arithmetic::Subtract, Arithmetic::Multiply, Arithmetic::Divide];
const DECIMALS: &str = r"-?[019]{1,22}(\.[0159]{1,22})?|-?[0-9]{1,3}\.[0-9]{0,3}|-?0\.0{0,30}[0-9]{1,12}";

fn decimal(text: &str) -> Numeric {
    Numeric::parse(text, "decimal").unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn short_decimals_compute_what_long_ones_do(left in DECIMALS, right in DECIMALS) {
        let numerals = (Numeral::parse(&left).unwrap(), Numeral::parse(&right).unwrap());
        for operator in OPERATORS {
            let result = decimal(&left).apply(operator, &decimal(&right)).unwrap();
            let expected = big::apply(numerals.0, operator, numerals.1).unwrap();
            prop_assert_eq!(result.map(|result| result.text().into_owned()), expected);
        }
    }

    #[test]
    fn decimals_compare_as_the_sign_of_their_difference(left in DECIMALS, right in DECIMALS) {
        let difference = decimal(&left).apply(Arithmetic::Subtract, &decimal(&right)).unwrap().unwrap();
        prop_assert_eq!(decimal(&left).compare(&decimal(&right)), difference.to_f64().partial_cmp(&0.0));
    }

    #[test]
    fn a_decimal_converts_to_the_nearest_double(text in DECIMALS) {
        prop_assert_eq!(decimal(&text).to_f64(), text.parse::<f64>().unwrap());
    }

    #[test]
    fn a_quotient_has_sixteen_significant_digits(left in DECIMALS, right in DECIMALS) {
        let expected = decimal(&left).to_f64() / decimal(&right).to_f64();
        if let Some(quotient) = decimal(&left).apply(Arithmetic::Divide, &decimal(&right)).unwrap() {
            prop_assert!((quotient.to_f64() - expected).abs() <= expected.abs() * 2e-15);
        }
    }
}

#[test]
fn derived_integer_types_keep_their_bounds() {
    let huge = "9".repeat(50);
    for (name, inside, outside) in [
        ("byte", "-128", "128"),
        ("unsignedLong", "18446744073709551615", "18446744073709551616"),
        ("long", "-9223372036854775808", "9223372036854775808"),
        ("positiveInteger", &huge, "0"),
        ("nonPositiveInteger", &format!("-{huge}"), &huge),
        ("integer", &huge, "1.0"),
    ] {
        assert_eq!(Numeric::parse(inside, name).unwrap().text(), inside);
        assert!(Numeric::parse(outside, name).is_none(), "{outside} is no {name}");
    }
}

#[test]
fn each_temporal_type_reads_its_own_forms_only() {
    let forms = [
        ("dateTime", "-0044-03-15T12:30:00.5+01:00"),
        ("date", "2020-02-29-05:00"),
        ("time", "23:59:59.25Z"),
        ("gYearMonth", "12020-02"),
        ("gYear", "-0500-05:00"),
        ("gMonthDay", "--02-29"),
        ("gMonth", "--11Z"),
        ("gDay", "---31"),
        ("duration", "-P1Y2M3DT4H5M6.7S"),
    ];
    for (name, _) in forms {
        for (own_name, text) in forms {
            let written = Temporal::parse(text, name).map(|value| value.to_term().as_ref().value().into_owned());
            assert_eq!(written.as_deref(), (name == own_name).then_some(text), "{text} as {name}");
        }
    }
}
