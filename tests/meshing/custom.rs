use std::sync::Arc;

use curvebench::{Enclosure, Integer, RangeFunction, Rational};

use crate::{assert_all, results};

/// The natural enclosure again, through the public trait. It can be made to panic on lines.
struct Natural {
    panics: bool,
}

fn times(a: &[Rational; 2], b: &[Rational; 2]) -> [Rational; 2] {
    let mut products = [&a[0] * &b[0], &a[0] * &b[1], &a[1] * &b[0], &a[1] * &b[1]];
    products.sort();
    [products[0].clone(), products[3].clone()]
}

impl RangeFunction for Natural {
    fn name(&self) -> &str {
        "own"
    }

    fn range(
        &self,
        terms: &[(usize, usize, Integer)],
        x: &[Rational; 2],
        y: &[Rational; 2],
    ) -> [Rational; 2] {
        assert!(
            !(self.panics && terms.len() == 3 && terms.iter().all(|(i, j, _)| i + j <= 1)),
            "a line"
        );
        terms
            .iter()
            .fold([Rational::ZERO, Rational::ZERO], |[lo, hi], (i, j, c)| {
                let factors = std::iter::repeat_n(x, *i).chain(std::iter::repeat_n(y, *j));
                let [least, greatest] = factors
                    .fold([c.clone().into(), c.clone().into()], |term, factor| {
                        times(&term, factor)
                    });
                [lo + least, hi + greatest]
            })
    }
}

#[test]
fn a_custom_enclosure_is_measured_like_a_built_in_one() {
    let found = results(&["classic"], |options| {
        options.enclosures = vec![
            Enclosure::Natural,
            Enclosure::Custom(Arc::new(Natural { panics: false })),
        ];
        options.filter = Some("^(circle|hyperbola|cusp|folium)$".into());
    });
    assert_all(&found, "status", &["ok"]);
    for pair in found.rows().collect::<Vec<_>>().chunks(2) {
        assert_eq!(pair[0].get("boxes"), pair[1].get("boxes"));
        assert_eq!(
            [
                pair[0].get("certified"),
                pair[1].get("certified"),
                pair[1].get("enclosure")
            ],
            ["true", "false", "own"]
        );
    }
}

#[test]
fn a_panic_is_one_rows_error() {
    let found = results(&["classic"], |options| {
        options.enclosures = vec![Enclosure::Custom(Arc::new(Natural { panics: true }))];
        options.filter = Some("^(circle|line|hyperbola)$".into());
    });
    let outcomes: Vec<_> = found
        .rows()
        .map(|row| (row.get("status"), row.get("message")))
        .collect();
    assert_eq!(
        outcomes,
        [("ok", ""), ("error", "panic: a line"), ("ok", "")]
    );
}
