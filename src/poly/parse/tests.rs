use proptest::prelude::*;

use super::*;
use crate::number::{Integer, ratio};
use crate::poly::Polynomial;
use crate::testing::seeded;

fn expanded(text: &str) -> String {
    text.parse::<Polynomial>()
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .to_string()
}

#[test]
fn ordinary_spellings_give_the_clean_polynomial() {
    for (text, clean) in [
        ("x**2", "x^2"),
        ("6x^5 - 15x^4", "2*x^5-5*x^4"),
        ("2xy + 1", "2*x*y+1"),
        ("x y", "x*y"),
        ("y^2 (10 - x) == x^3", "x^3+x*y^2-10*y^2"),
        ("y^2 = x^3 - 3x + 2", "x^3-y^2-3*x+2"),
        ("(x-1)(x+1)", "x^2-1"),
        ("(-7x) + 1", "7*x-1"),
        ("X^2+Y^2", "x^2+y^2"),
        ("9/4*y^2 - 1", "9*y^2-4"),
        ("9y^2/4 - 1", "9*y^2-4"),
        ("x - 0.2", "5*x-1"),
        ("x - .5", "2*x-1"),
        ("x - 1e-5", "100000*x-1"),
        ("x - 2.5E+2", "x-250"),
        ("x - 1*^-2", "100*x-1"),
        ("x - 10^(-6)", "1000000*x-1"),
        ("x - 10^-2 - 10⁻²", "50*x-1"),
        ("x^{10}", "x^10"),
        (r"\frac{1}{2}x - 1", "x-2"),
        (r"2\cdot x - 1", "2*x-1"),
        (r"\left(x+1\right)^2", "x^2+2*x+1"),
        (r"$2\,x^{2}y = \frac{x}{3}$", "6*x^2*y-x"),
        ("x² − y³", "y^3-x^2"),
        ("2×x·y - 1", "2*x*y-1"),
        ("x\u{a0}+\u{202f}y", "x+y"),
        ("x + y; ", "x+y"),
        ("x +\r\n y\n- 1", "x+y-1"),
        ("-x^2 + y", "x^2-y"),
        ("x - 2^3^2", "x-512"),
        ("x^2y^3", "x^2*y^3"),
        ("x(xy - 1)", "x^2*y-x"),
        ("x - (-1)^1000000001", "x+1"),
        ("-7", "1"),
    ] {
        assert_eq!(expanded(text), clean, "{text}");
    }
}

#[test]
fn faults_are_placed_and_explained() {
    for (text, offset, advice) in [
        ("y-sqrt(9-x^2)", 2, "square the equation"),
        ("sin(x)", 0, "function"),
        ("1/x", 2, "multiply the equation"),
        ("x^-1", 2, "negative power"),
        ("x^0.5", 2, "whole number"),
        ("2^x", 2, "whole number"),
        ("x+y+z", 4, "only variables"),
        ("x+X", 2, "upper and lower"),
        ("x[1]+y", 1, "index"),
        ("x^2 <= 1", 4, "inequality"),
        ("x*(x+1", 2, "never closed"),
        ("x+1)", 3, "closes nothing"),
        ("(x+1]", 4, "expected `)`"),
        ("x2", 1, "x^2"),
        ("1/2x", 3, "ambiguous"),
        ("1 000x", 2, "two numbers"),
        ("x-1\ny-2", 4, "new line"),
        (r"x-2\frac{1}{2}", 3, "ambiguous"),
        ("0,5x", 1, "decimals"),
        ("x-x", 0, "zero polynomial"),
        ("x/(1-1)", 2, "division by zero"),
        ("x=y=1", 3, "second `=`"),
        ("", 0, "ends too early"),
        ("(x+y+1)^100000", 8, "limit of 200"),
        ("(x+y-0.11^783)^60", 15, "too long"),
        ("9^9^9^9", 4, "limit"),
        ("1e999999999", 0, "limit"),
        ("x+1e-99999999999999999999", 2, "limit"),
        (&"(".repeat(1_000_000), 256, "nested"),
    ] {
        let error = text.parse::<Polynomial>().unwrap_err();
        assert!(
            error.offset() == offset && error.message().contains(advice),
            "{error}"
        );
    }
}

#[test]
fn the_caret_stands_under_the_fault() {
    let shown = "x² − z".parse::<Polynomial>().unwrap_err().to_string();
    assert!(shown.ends_with("\n    x² − z\n         ^"), "{shown}");
}

#[test]
fn large_inputs_below_the_limits_load() {
    assert_eq!(
        parse_polynomial("(x+y+1)^100").unwrap().norm(),
        Integer::from(3).pow(100)
    );
    assert_eq!(
        parse_polynomial(&format!("x-{}", Integer::ONE << 100_000))
            .unwrap()
            .bits(),
        100_001
    );
    assert_eq!(expanded(&("0.25*x*y+".repeat(40_000) + "1")), "10000*x*y+1");
}

#[test]
fn numbers_are_exact_and_dates_are_not_numbers() {
    for (text, p, q) in [
        ("-3/2", -3, 2),
        ("0.2", 1, 5),
        ("−1e-3", -1, 1000),
        ("1/10^2", 1, 100),
        (r"\frac{1}{3}", 1, 3),
    ] {
        assert_eq!(parse_number(text).unwrap(), ratio(p.into(), q.into()));
    }
    for text in ["3/2/2026", "2026-03-02", "2-Mar", "(2.5)", "x", "", "1,5"] {
        assert!(parse_number(text).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn printed_polynomials_parse_back(columns in 1..6usize, entries in prop::collection::vec((-9..9i32, 0..3usize), 30)) {
        let coefficients = entries.iter().map(|&(c, size)| Integer::from(c).pow(1 + 40 * size)).collect();
        let f = Polynomial::new(Poly::new(columns, coefficients));
        let text = f.to_string();
        for spelling in [text.clone(), text.replace('*', " "), text.replace('^', "**").replace('-', " − ").to_uppercase()] {
            prop_assert_eq!(&spelling.parse::<Polynomial>().unwrap(), &f);
        }
    }
}
