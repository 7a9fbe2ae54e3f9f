//! Plugs in an enclosure, the mean value form, and has the harness measure it beside the built-in ones.
//!
//! ```sh
//! cargo run --release --example mean_value
//! ```

use std::path::Path;
use std::sync::Arc;

use curvebench::harness::{Corpus, Options, run};
use curvebench::{Enclosure, Integer, RangeFunction, Rational};

/// f(c) ± (r·max |f_x| + s·max |f_y|) on the cell with centre c and half-widths r and s, with the
/// derivatives bounded term by term.
struct MeanValue;

impl RangeFunction for MeanValue {
    fn name(&self) -> &str {
        "mean-value"
    }

    fn range(
        &self,
        terms: &[(usize, usize, Integer)],
        x: &[Rational; 2],
        y: &[Rational; 2],
    ) -> [Rational; 2] {
        let two = Rational::from(2);
        let [cx, cy] = [x, y].map(|[lo, hi]| (lo + hi) / &two);
        let [r, s] = [x, y].map(|[lo, hi]| (hi - lo) / &two);
        let [far_x, far_y] = [x, y].map(|[lo, hi]| (-lo).max(hi.clone()));
        let power = |base: &Rational, exponent: usize| base.pow(exponent as isize);
        let slope = |base: &Rational, exponent: usize| {
            power(base, exponent.saturating_sub(1)) * Rational::from(exponent)
        };

        let (mut centre, mut radius) = (Rational::ZERO, Rational::ZERO);
        for &(i, j, ref c) in terms {
            centre += power(&cx, i) * power(&cy, j) * c;
            let variation =
                &r * slope(&far_x, i) * power(&far_y, j) + &s * power(&far_x, i) * slope(&far_y, j);
            radius += variation * c.clone().max(-c);
        }
        [&centre - &radius, centre + radius]
    }

    /// By the mean value theorem.
    fn is_proved(&self) -> bool {
        true
    }
}

fn main() -> Result<(), curvebench::harness::Error> {
    let mut options = Options::default();
    options.enclosures = vec![
        Enclosure::Bernstein,
        Enclosure::Taylor,
        Enclosure::Custom(Arc::new(MeanValue)),
    ];
    options.filter = Some("^(circle|folium|lemniscate|cardioid)$".into());

    let out = Path::new("curvebench-out/mean-value");
    for row in run(&Corpus::bundled("classic")?, &options, out, |_| {})?.rows() {
        let [name, enclosure, status, boxes] =
            ["name", "enclosure", "status", "boxes"].map(|column| row.get(column));
        println!("{name:<12}{enclosure:<12}{status:<8}{boxes:>6} boxes");
    }
    println!(
        "For more: curvebench table {} --columns boxes,depth",
        out.display()
    );
    Ok(())
}
