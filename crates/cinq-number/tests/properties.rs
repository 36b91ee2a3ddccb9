//! Laws that hold for all numbers.

use std::hash::{BuildHasher, RandomState};

use cinq_number::Number::{self, Float, Int};
use cinq_number::NumberError;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn word() -> impl Strategy<Value = i64> {
    prop_oneof![-4..5_i64, any::<i64>(), select(&[i64::MIN, i64::MIN + 1, i64::MAX, 1 << 53][..])]
}

fn integer() -> impl Strategy<Value = Number> {
    prop::collection::vec(word(), 1..5).prop_map(|words| {
        let append = |n: Number, word: &i64| n.arithmetic_shift(&Int(64))?.add(&Int(*word));
        words.iter().try_fold(Int(0), append).unwrap()
    })
}

fn rational() -> impl Strategy<Value = Number> {
    prop_oneof![integer(), (integer(), integer()).prop_map(|(a, b)| a.div(&b).unwrap_or(a))]
}

fn double() -> impl Strategy<Value = f64> {
    let edges = &[0.0, -0.0, 1.0, 0.5, 5e-324, f64::MAX, f64::INFINITY, -f64::INFINITY, f64::NAN];
    prop_oneof![any::<u64>().prop_map(f64::from_bits), -9.0..9.0, select(edges.to_vec())]
}

fn real() -> impl Strategy<Value = Number> {
    prop_oneof![rational(), double().prop_map(Float)]
}

fn complex(part: BoxedStrategy<Number>) -> impl Strategy<Value = Number> {
    prop_oneof![
        part.clone(),
        (part.clone(), part).prop_map(|(a, b)| a.make_rectangular(&b).unwrap())
    ]
}

type Unary = fn(&Number) -> Result<Number, NumberError>;
type Binary = fn(&Number, &Number) -> Result<Number, NumberError>;

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn printed_numbers_read_back(n in complex(real().boxed()), radix in 2..=18_u32) {
        let read = Number::parse(&n.to_string(), 10)?.unwrap();
        let hasher = RandomState::new();
        prop_assert_eq!(hasher.hash_one(&read), hasher.hash_one(&n));
        prop_assert_eq!(&read, &n);
        prop_assert_eq!(Number::parse(&n.to_string_radix(radix)?, radix)?, Some(n));
    }

    #[test]
    fn whatever_reads_as_a_number_prints_as_one(text in "(#[eixb]){0,2}[-+01./@ie]{0,7}") {
        if let Ok(Some(n)) = Number::parse(&text, 10) {
            prop_assert_eq!(Number::parse(&n.to_string(), 10)?, Some(n));
        }
    }

    #[test]
    fn exact_operations_undo(a in complex(rational().boxed()), b in complex(rational().boxed())) {
        prop_assert_eq!(&a.add(&b)?.sub(&b)?, &a);
        if !b.is_zero() {
            prop_assert_eq!(&a.mul(&b)?.div(&b)?, &a);
        }
        let root = a.mul(&a)?.sqrt()?;
        prop_assert!(root == a || root == a.neg());
    }

    #[test]
    fn roots_of_powers_are_exact(a in rational(), degree in 2..40_i64) {
        let power = a.abs()?.expt(&Int(degree))?;
        prop_assert_eq!(power.expt(&Int(1).div(&Int(degree))?)?, a.abs()?);
    }

    #[test]
    fn integer_division_agrees_with_rounding(a in integer(), b in integer()) {
        prop_assume!(!b.is_zero());
        let with_rest = |q: Number| (q.clone(), a.sub(&q.mul(&b).unwrap()).unwrap());
        prop_assert_eq!(a.floor_div(&b)?, with_rest(a.div(&b)?.floor()?));
        prop_assert_eq!(a.truncate_div(&b)?, with_rest(a.div(&b)?.truncate()?));
        prop_assert_eq!(a.gcd(&b)?.mul(&a.lcm(&b)?)?, a.mul(&b)?.abs()?);
    }

    #[test]
    fn bits_agree_with_arithmetic(a in integer(), b in integer(), count in -300..300_i64) {
        prop_assert_eq!(a.bitwise_and(&b)?.add(&a.bitwise_or(&b)?)?, a.add(&b)?);
        prop_assert_eq!(a.bitwise_xor(&b)?, a.bitwise_or(&b)?.sub(&a.bitwise_and(&b)?)?);
        prop_assert_eq!(a.bitwise_not()?, Int(-1).sub(&a)?);
        prop_assert_eq!(a.arithmetic_shift(&Int(count))?, a.mul(&Int(2).expt(&Int(count))?)?.floor()?);
        prop_assert_eq!(a.is_even()?, a.floor_remainder(&Int(2))?.is_zero());
    }

    #[test]
    fn exact_results_round_as_the_hardware_does(x in double(), y in double()) {
        prop_assume!(x.is_finite() && y.is_finite() && y != 0.0);
        let (a, b) = (Float(x).exact()?, Float(y).exact()?);
        prop_assert_eq!(a.div(&b)?.to_f64()?, x / y);
        prop_assert_eq!(a.mul(&b)?.to_f64()?, x * y);
        prop_assert_eq!(a.add(&b)?.to_f64()?, x + y);
        prop_assert_eq!(a.abs()?.sqrt()?.to_f64()?, x.abs().sqrt());
    }

    #[test]
    fn comparison_does_not_round(a in rational(), b in rational()) {
        for other in [a.inexact(), b.inexact(), b] {
            prop_assert_eq!(a.compare(&other)?, a.sub(&other.exact()?)?.compare(&Int(0))?);
        }
    }

    #[test]
    fn every_result_is_in_normal_form(a in complex(real().boxed()), b in complex(real().boxed())) {
        let unary: [Unary; 14] = [
            Number::sqrt, Number::exp, Number::log, Number::sin, Number::cos, Number::tan,
            Number::asin, Number::acos, Number::atan, Number::magnitude, Number::angle,
            Number::round, Number::exact, Number::denominator,
        ];
        let binary: [Binary; 14] = [
            Number::add, Number::sub, Number::mul, Number::div, Number::expt, Number::log_base,
            Number::atan2, Number::gcd, Number::lcm, Number::floor_remainder, Number::min,
            Number::rationalize, Number::make_polar, Number::arithmetic_shift,
        ];
        let results = unary.iter().map(|f| f(&a)).chain(binary.iter().map(|f| f(&a, &b)));
        for n in results.flatten() {
            prop_assert_eq!(Number::parse(&n.to_string(), 10)?, Some(n));
        }
    }
}
