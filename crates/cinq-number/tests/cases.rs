//! Tables of operations and the text of their results.

use cinq_number::{Number, NumberError};

fn number(text: &str) -> Number {
    Number::parse(text, 10).unwrap().unwrap_or_else(|| panic!("{text} is not a number"))
}

fn apply(call: &str) -> Result<String, NumberError> {
    let (name, operands) = call.split_once(' ').unwrap();
    let operands: Vec<_> = operands.split(' ').map(number).collect();
    let both = |(a, b)| format!("{a} {b}");
    let result = match (name, &operands[..]) {
        ("floor/", [a, b]) => return a.floor_div(b).map(both),
        ("truncate/", [a, b]) => return a.truncate_div(b).map(both),
        ("isqrt", [a]) => return a.exact_integer_sqrt().map(both),
        ("compare", [a, b]) => return Ok(format!("{:?}", a.compare(b)?)),
        ("+", [a, b]) => a.add(b),
        ("-", [a, b]) => a.sub(b),
        ("*", [a, b]) => a.mul(b),
        ("/", [a, b]) => a.div(b),
        ("-", [a]) => Ok(a.neg()),
        ("abs", [a]) => a.abs(),
        ("max", [a, b]) => a.max(b),
        ("gcd", [a, b]) => a.gcd(b),
        ("lcm", [a, b]) => a.lcm(b),
        ("floor", [a]) => a.floor(),
        ("ceiling", [a]) => a.ceiling(),
        ("round", [a]) => a.round(),
        ("truncate", [a]) => a.truncate(),
        ("numerator", [a]) => a.numerator(),
        ("denominator", [a]) => a.denominator(),
        ("rationalize", [a, b]) => a.rationalize(b),
        ("exact", [a]) => a.exact(),
        ("sqrt", [a]) => a.sqrt(),
        ("expt", [a, b]) => a.expt(b),
        ("exp", [a]) => a.exp(),
        ("log", [a]) => a.log(),
        ("log", [a, b]) => a.log_base(b),
        ("sin", [a]) => a.sin(),
        ("cos", [a]) => a.cos(),
        ("tan", [a]) => a.tan(),
        ("asin", [a]) => a.asin(),
        ("acos", [a]) => a.acos(),
        ("atan", [a]) => a.atan(),
        ("atan", [a, b]) => a.atan2(b),
        ("magnitude", [a]) => a.magnitude(),
        ("angle", [a]) => a.angle(),
        ("shift", [a, b]) => a.arithmetic_shift(b),
        _ => panic!("unknown operation in {call}"),
    };
    Ok(result?.to_string())
}

/// Checks each `input => expected` of a table whose rows end at `;` or a new line.
fn check_with(
    table: &str,
    run: impl Fn(&str) -> Result<String, NumberError>,
    agree: fn(&str, &str) -> bool,
) {
    let mut failures = Vec::new();
    for row in table.split([';', '\n']).map(str::trim).filter(|row| !row.is_empty()) {
        let (input, expected) = row.split_once(" => ").unwrap();
        let actual = run(input).unwrap_or_else(|error| format!("{error:?}"));
        if !agree(&actual, expected) {
            failures.push(format!("{row}, but got {actual}"));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

fn check(table: &str) {
    check_with(table, apply, str::eq);
}

#[test]
fn reading_and_printing() {
    let table = "
        +17 => 17; -0 => 0; 6/4 => 3/2; -8/2 => -4; 9223372036854775808 => 9223372036854775808
        .5 => 0.5; 4. => 4.0; -0.0 => -0.0; 1e20 => 100000000000000000000.0; 1E21 => 1.0e+21
        1e-6 => 0.000001; 1e-7 => 1.0e-7; 4.9e-324 => 5.0e-324; 1e309 => +inf.0
        1.7976931348623157e308 => 1.7976931348623157e+308; -1e-99999999999999999999 => -0.0
        2s1 => 20.0; 2F1 => 20.0; 2d+1 => 20.0; 2L-1 => 0.2; +INF.0 => +inf.0; -nan.0 => +nan.0
        #xFf => 255; #b-101 => -5; #o17/2 => 15/2; #x1e2 => 482; #x.8 => 0.5; #I#X10 => 16.0
        #x#e1.8 => 3/2; #e1.25e1 => 25/2; #e1e-2 => 1/100; #i1/8 => 0.125; #i-0 => -0.0
        #e0e9999999999 => 0; +i => +i; 2-I => 2-i; -2.5i => -2.5i; 3+0i => 3; 3+0.0i => 3+0.0i
        1e2+1e-2i => 100.0+0.01i; +inf.0-inf.0i => +inf.0-inf.0i; +nan.0i => +nan.0i
        2@0 => 2; 0@1 => 0; #e1.5+.5i => 3/2+1/2i; #i+i => +1.0i; 2@0. => 2.0+0.0i
        1/0 => DivisionByZero; #e+inf.0 => NoExactValue
        #e1e9999999999 => TooLarge; #e1e-9999999999 => TooLarge";
    check_with(table, |text| Ok(Number::parse(text, 10)?.unwrap().to_string()), str::eq);
}

#[test]
fn other_text_is_not_a_number() {
    let words = "+ - . ... 1+ -1+ i 2i +ii 1e 1e+ e1 1/ /2 1/2/3 1/-2 1.5/2 1/2e3 1/0x 1..2 1_000 \
                 inf.0 +inf.1 +inf nan # #x #t #x#x1 #e#i1 #b2 #b1e1 1@ @1 1@+i 1+2 --1 λ +λλλ #λ";
    for word in words.split(' ').chain([""]) {
        assert_eq!(Number::parse(word, 10), Ok(None), "{word}");
    }
}

#[test]
fn other_radices() {
    let table = "-255 16 => -ff; 5/8 2 => 101/1000; -0.375 2 => -0.011; 35.5 36 => z.i
        2.0-3i 2 => 10.0-11i; 1 1 => BadRadix; 1 37 => BadRadix";
    let run = |input: &str| {
        let (text, radix) = input.split_once(' ').unwrap();
        number(text).to_string_radix(radix.parse().unwrap())
    };
    check_with(table, run, str::eq);
}

#[test]
fn edges_of_machine_words() {
    check(
        "+ 9223372036854775807 1 => 9223372036854775808
        - -9223372036854775808 => 9223372036854775808
        abs -9223372036854775808 => 9223372036854775808
        / -9223372036854775808 -1 => 9223372036854775808
        floor/ -9223372036854775808 -1 => 9223372036854775808 0
        gcd -9223372036854775808 0 => 9223372036854775808
        shift 1 63 => 9223372036854775808; shift -5 -64 => -1; shift 5 #e-1e30 => 0
        compare 9007199254740993 9007199254740992.0 => Some(Greater)
        compare 9223372036854775807 9223372036854775808.0 => Some(Less)
        compare #e1e400 +inf.0 => Some(Less); compare 1/3 +nan.0 => None; compare +i 1 => NotReal",
    );
}

#[test]
fn arithmetic() {
    check(
        "+ 1/6 5/6 => 1; + 1/2 0.25 => 0.75; + 0 -0.0 => -0.0; * 0 1.5 => 0; * +inf.0 0 => 0
        / 6 -4 => -3/2; / 1.5 0 => DivisionByZero; / -1 0.0 => -inf.0; / 0.0 0.0 => +nan.0
        * +i +i => -1; / 1+2i 3-4i => -1/5+2/5i; - 2+3i +3i => 2; / 1 +i => -i
        / 1e300+1e300i 1e300+1e300i => 1.0+0.0i; max 3 2.5 => 3.0; max 1 +nan.0 => +nan.0
        floor/ -17 5 => -4 3; floor/ 17 -5.0 => -4.0 -3.0; truncate/ -17 5 => -3 -2
        floor/ 1 0.0 => DivisionByZero; floor/ 1.5 1 => NotInteger; floor/ +inf.0 1 => NotInteger
        gcd 0 0 => 0; gcd -12 18.0 => 6.0; lcm -4 6 => 12; lcm 0 2.0 => 0.0",
    );
}

#[test]
fn predicates() {
    let table = "0 => real rational integer exact finite zero; -7/2 => real rational exact finite
        4.0 => real rational integer finite; -inf.0 => real infinite; +nan.0 => real nan
        #e1e30 => real rational integer exact finite; 0.0-0.0i => finite zero
        1+2i => exact finite; +nan.0+inf.0i => infinite nan";
    let run = |text: &str| {
        let n = number(text);
        let answers = [
            ("real", n.is_real()),
            ("rational", n.is_rational()),
            ("integer", n.is_integer()),
            ("exact", n.is_exact()),
            ("finite", n.is_finite()),
            ("infinite", n.is_infinite()),
            ("nan", n.is_nan()),
            ("zero", n.is_zero()),
        ];
        let holding = answers.iter().filter_map(|&(name, holds)| holds.then_some(name));
        Ok(holding.collect::<Vec<_>>().join(" "))
    };
    check_with(table, run, str::eq);
}

#[test]
fn equal_numbers_need_not_be_eqv() {
    for (a, b) in [("2", "2.0"), ("0.0", "-0.0"), ("1", "1+0.0i"), ("1/2+i", "0.5+i")] {
        assert!(number(a).equals(&number(b)) && !number(a).eqv(&number(b)), "{a} {b}");
    }
    let nan = number("+nan.0");
    assert!(nan.eqv(&nan.neg()) && !nan.equals(&nan));
}

#[test]
fn rounding() {
    check(
        "floor -9/4 => -3; ceiling -9/4 => -2; truncate -9/4 => -2; round 5/2 => 2
        round -11/2 => -6; round 6.5 => 6.0; round -0.25 => -0.0; floor +i => NotReal
        numerator 0.375 => 3.0; denominator 0.375 => 8.0; denominator 0 => 1
        denominator +inf.0 => NotRational; exact 0.375 => 3/8; exact 2.0+0.0i => 2
        exact +nan.0 => NoExactValue; rationalize 314/100 1/100 => 22/7
        rationalize -0.26 1/50 => -0.25; rationalize 5 2 => 3; rationalize 1/2 1 => 0
        rationalize 7 +inf.0 => 0.0; rationalize +inf.0 7 => +inf.0",
    );
}

#[test]
fn powers_and_roots() {
    check(
        "sqrt 49/4 => 7/2; sqrt -49 => +7i; sqrt -6.25 => +2.5i; sqrt -5+12i => 2+3i
        sqrt 2 => 1.4142135623730951; sqrt #e1e401 => 3.1622776601683794e+200; sqrt -0.0 => -0.0
        sqrt -4.0-0.0i => 0.0-2.0i; isqrt 40 => 6 4; isqrt -1 => Negative; magnitude 5-12i => 13
        expt 0 0 => 1; expt 0. 0 => 1; expt 0 0. => 1.0; expt 0 2.5 => 0.0; expt 0 1+i => 0
        expt 0 -1 => DivisionByZero; expt 0. -1 => +inf.0; expt -2/3 -3 => -27/8
        expt 2 64 => 18446744073709551616; expt 1 #e1e30 => 1; expt +i #e1e30 => 1
        expt -1 1000000000000000000001 => -1; expt -1. 1000000000000000000001 => -1.0
        expt 4 1/2 => 2; expt 8/27 -2/3 => 9/4; expt -4 1/2 => +2i; expt 1+i 4 => -4
        expt 2 1/2 => 1.4142135623730951; expt -2 3.0 => -8.0; expt 2.5 2 => 6.25
        expt 7 #e1e12 => TooLarge; expt 7 9000000 => TooLarge; expt 2/3 9000000 => RatioTooLarge
        shift 1 #e1e12 => TooLarge; shift 0 #e1e30 => 0
        exp 0 => 1; log 1 => 0; log 0 => -inf.0; log 1000 10 => 3.0; sin 0 => 0; acos 1 => 0
        atan 0 3 => 0; atan 0 0 => Undefined; atan +i => Undefined; angle 5 => 0",
    );
}

#[test]
fn transcendental_functions_and_their_branches() {
    let table = "log #e1e1000 => 2302.585092994046; log #e1e-1000 => -2302.585092994046
        log -1 => +3.141592653589793i; log 81 3 => 4.0; exp +3.141592653589793i => -1.0
        sin 1+i => 1.2984575814159773+0.6349639147847361i; tan 1+1000i => +1.0i
        cos 1+i => 0.8337300251311491-0.9888977057628651i
        tan 1+i => 0.2717525853195118+1.0839233273386946i
        asin 2 => 1.5707963267948966-1.3169578969248166i; acos 2 => +1.3169578969248166i
        asin -2 => -1.5707963267948966+1.3169578969248166i
        acos -2 => 3.141592653589793-1.3169578969248166i
        asin 1+i => 0.6662394324925153+1.0612750619050357i
        acos 1+i => 0.9045568943023814-1.0612750619050357i
        atan 1+i => 1.0172219678978514+0.4023594781085251i
        atan +2i => 1.5707963267948966+0.5493061443340549i; atan -0.0 -1 => -3.141592653589793
        atan #e1e400 #e2e400 => 0.4636476090008061; angle -3 => 3.141592653589793
        expt -8 1/3 => 1.0+1.7320508075688772i; expt +i +i => 0.20787957635076193
        expt #e2e400 0.25 => 1.189207115002721e100";
    check_with(table, apply, |actual, expected| {
        let size = |n: Number| n.magnitude().unwrap().to_f64().unwrap();
        size(number(actual).sub(&number(expected)).unwrap()) < 1e-13 * size(number(expected))
    });
}

#[test]
fn huge_integers_work_up_to_the_limit() {
    let huge = number("2").expt(&number("10000000")).unwrap();
    assert!(number("1/2").expt(&number("-10000000")).unwrap().eqv(&huge));
    assert_eq!(huge.byte_size(), 1_250_001);
    assert_eq!(huge.to_string_radix(16).unwrap().len(), 2_500_001);
    assert_eq!(huge.mul(&huge), Err(NumberError::TooLarge));
    assert_eq!(number("1").div(&huge), Err(NumberError::RatioTooLarge));
    let times = |factor| huge.mul(&number(factor)).unwrap();
    assert_eq!(times("3").div(&times("-2")), Ok(number("-3/2")));
    let unrelated = number("3").expt(&number("700000")).unwrap();
    let other = number("5").expt(&number("480000")).unwrap();
    assert_eq!(unrelated.gcd(&other), Err(NumberError::RatioTooLarge));
}

#[test]
fn random_integers_cover_their_range_evenly() {
    let mut state = 0_u64;
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        state ^ (state >> 32)
    };
    let (bound, tenth) = (number("#e1e30"), number("#e1e29"));
    let mut counts = [0; 10];
    for _ in 0..5000 {
        let digit = bound.random_below(&mut next).unwrap().floor_quotient(&tenth).unwrap();
        counts[digit.to_f64().unwrap() as usize] += 1;
    }
    assert!(counts.iter().all(|count| (400..600).contains(count)), "{counts:?}");
    assert_eq!(number("0").random_below(&mut next), Err(NumberError::NotPositive));
}

#[test]
fn doubles_agree_with_the_tower() {
    use cinq_number::Doubles;
    let parts = [0.0, -0.0, 1.0, -2.5, 0.1, 1e308, 5e-324, f64::INFINITY, f64::NAN];
    let imaginary = parts.map(Some).into_iter().chain([None]);
    let all: Vec<_> = imaginary.flat_map(|im| parts.map(|re| Doubles { re, im })).collect();
    for (&x, &y) in all.iter().flat_map(|x| all.iter().map(move |y| (x, y))) {
        let (a, b) = (&Number::from(x), &Number::from(y));
        let towers = [a.add(b), a.sub(b), a.mul(b), a.div(b)];
        for (quick, tower) in [x + y, x - y, x * y, x / y].into_iter().zip(towers) {
            assert!(Number::from(quick).eqv(&tower.unwrap()), "{quick:?} from {x:?} and {y:?}");
        }
    }
}
