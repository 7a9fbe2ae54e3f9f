//! The families, and the polynomial of each member.

use super::random::Random;
use crate::algebra::Poly;
use crate::input::Polynomial;
use crate::number::{Integer, abs, bits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum CurveFamily {
    /// Dense, with coefficients uniform below 2^bits (--degree, --bits)
    Uniform,
    /// Dense, with normal coefficients weighted by roots of multinomials (--degree, --bits)
    Kostlan,
    /// A few uniform terms, one of them constant and one of full degree (--degree, --bits, --terms)
    Sparse,
    /// y^2 - x^(k+1), the singularity A_k (--k)
    #[value(alias = "a_k", alias = "a-k")]
    Ak,
    /// Re (x + iy)^k - (x^2 + y^2)^(k/2 + 1), with an ordinary k-fold point (--k)
    #[value(alias = "d-fold")]
    Dfold,
    /// T_(d-1)(x) - T_d(y), with (d-1)(d-2)/2 nodes (--degree)
    Lissajous,
    /// T_d(x) + T_d(y), a grid of nodes (--degree)
    Chebyshev,
    /// k random lines (--k, --bits)
    Lines,
    /// k random circles (--k, --bits)
    Circles,
    /// x^d - 2(2^k x - 1)^2 - y^d, whose branches nearly touch (--degree, --k)
    Mignotte,
    /// A singular curve plus 2^-k (--k, --base)
    Perturbed,
    /// A tiny critical value, which from degree 7 breaks the paper's bound on EV (--degree, --k)
    TightEv,
    /// (2^bits x - 1)((y - x^k)^2 - y^2k), which breaks the paper's bound on δ3 (--k, --bits)
    TightDelta3,
    /// Harnack's curve with the most ovals, in the projective plane, with its scheme expected (--degree)
    Harnack,
}

/// A parameter's name, its default sweep, and its least and greatest value.
type Parameter = (&'static str, &'static [usize], usize, usize);

impl CurveFamily {
    pub fn parameters(self) -> &'static [Parameter] {
        const DEGREE: Parameter = ("degree", &[4, 6, 8, 10, 12], 2, 200);
        const BITS: Parameter = ("bits", &[10], 1, 100_000);
        const K: &[usize] = &[2, 3, 4, 5, 6];
        match self {
            Self::Uniform | Self::Kostlan => &[DEGREE, BITS],
            Self::Sparse => &[DEGREE, BITS, ("terms", &[5], 2, 1000)],
            Self::Ak => &[("k", K, 1, 199)],
            Self::Dfold => &[("k", K, 2, 198)],
            Self::Lissajous | Self::Chebyshev => &[DEGREE],
            Self::Lines => &[("k", K, 1, 200), ("bits", &[6], 1, 1000)],
            Self::Circles => &[("k", K, 1, 100), ("bits", &[6], 1, 1000)],
            Self::Mignotte => &[
                ("degree", &[4], 3, 200),
                ("k", &[1, 2, 3, 4, 5], 1, 100_000),
            ],
            Self::Harnack => &[("degree", &[4, 6, 8, 10, 12], 1, 100)],
            Self::TightEv => &[("degree", &[7], 3, 200), ("k", &[400], 0, 100_000)],
            Self::TightDelta3 => &[("k", &[25], 2, 99), ("bits", &[256], 1, 100_000)],
            Self::Perturbed => &[("k", &[4, 8, 16, 32, 64], 0, 100_000)],
        }
    }

    pub fn is_random(self) -> bool {
        matches!(
            self,
            Self::Uniform | Self::Kostlan | Self::Sparse | Self::Lines | Self::Circles
        )
    }

    pub fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self)
            .map(|value| value.get_name().to_owned())
            .unwrap_or_default()
    }

    /// For `values` in the order of [`Self::parameters`].
    pub(super) fn curve(self, values: &[usize], base: &Polynomial, random: &mut Random) -> String {
        let (n, second) = (values[0], values.get(1).copied().unwrap_or(0));
        match self {
            Self::Uniform => dense(n, |_, _| random.nonzero(second)),
            Self::Kostlan => dense(n, |i, j| {
                random.normal(second, binomial(n, i) * binomial(n - i, j))
            }),
            Self::Sparse => sparse(n, second, values[2], random),
            Self::Ak => format!("y^2-x^{}", n + 1),
            Self::Dfold => {
                let real_part = dense(n, |i, j| {
                    binomial(n, j) * [1, 0, -1, 0][j % 4] * u8::from(i + j == n)
                });
                format!("{real_part}-(x^2+y^2)^{}", n / 2 + 1)
            }
            Self::Lissajous => format!("{}-({})", chebyshev(n - 1), chebyshev(n).replace('x', "y")),
            Self::Chebyshev => format!("{}+{}", chebyshev(n), chebyshev(n).replace('x', "y")),
            Self::Lines => product(n, || line(second, random)),
            Self::Circles => product(n, || circle(second, random)),
            Self::Mignotte => format!("x^{n}-2*(2^{second}*x-1)^2-y^{n}"),
            Self::Perturbed => format!("({base})+1/2^{n}"),
            Self::Harnack => harnack(n),
            Self::TightEv => tight_evaluation(n, second),
            Self::TightDelta3 => format!("(2^{second}*x-1)*((y-x^{n})^2-y^{})", 2 * n),
        }
    }
}

fn dense(degree: usize, mut coefficient: impl FnMut(usize, usize) -> Integer) -> String {
    let term = |i, j| {
        if i + j <= degree {
            coefficient(i, j)
        } else {
            Integer::ZERO
        }
    };
    Polynomial::of(Poly::from_fn([degree, degree], term)).to_string()
}

fn sparse(degree: usize, bits: usize, terms: usize, random: &mut Random) -> String {
    let top = random.below(degree + 1);
    let mut support = vec![(0, 0), (top, degree - top)];
    while support.len() < terms.min((degree + 1) * (degree + 2) / 2) {
        let term = (random.below(degree + 1), random.below(degree + 1));
        support.extend((term.0 + term.1 <= degree && !support.contains(&term)).then_some(term));
    }
    dense(degree, |i, j| {
        if support.contains(&(i, j)) {
            random.nonzero(bits)
        } else {
            Integer::ZERO
        }
    })
}

fn product(count: usize, mut factor: impl FnMut() -> String) -> String {
    (0..count)
        .map(|_| format!("({})", factor()))
        .collect::<Vec<_>>()
        .join("*")
}

fn line(bits: usize, random: &mut Random) -> String {
    let [a, b, c] = [(); 3].map(|()| random.nonzero(bits));
    format!("{}*x{b:+}*y{c:+}", abs(&a))
}

/// The centre is within (-1, 1)², and the radius between 1/2 and 1.
fn circle(bits: usize, random: &mut Random) -> String {
    let (scale, [excess, x, y]) = (Integer::ONE << bits, [(); 3].map(|()| random.nonzero(bits)));
    let radius = &scale + abs(&excess);
    format!("4*({scale}*x{x:+})^2+4*({scale}*y{y:+})^2-{radius}^2")
}

/// c·x^d + x^(d-1)·P(y/x), for a P with two very close roots and n = 2^`k`. `docs/bounds.md` defines P.
fn tight_evaluation(degree: usize, k: usize) -> String {
    let n = Integer::ONE << k;
    // Coefficients by rising power of s.
    let at = |p: &[Integer], power: usize, lower: usize| {
        power
            .checked_sub(lower)
            .and_then(|i| p.get(i))
            .cloned()
            .unwrap_or_default()
    };
    let (mut previous, mut current) = (vec![Integer::NEG_ONE], vec![Integer::NEG_ONE, &n + 1u8]);
    for order in 2..=degree - 2 {
        let next = (0..=order)
            .map(|i| at(&current, i, 0) + at(&current, i, 1) + at(&previous, i, 2))
            .collect();
        previous = std::mem::replace(&mut current, next);
    }
    let (slope, offset) = (&n * &n + &n * 3u8 + 1u8, &n + 2u8);
    let p: Vec<Integer> = (0..degree)
        .map(|i| &slope * at(&current, i, 1) - &offset * at(&current, i, 0))
        .collect();
    let length = p.iter().map(bits).max().unwrap_or(1);
    dense(degree, |i, j| match (i + j + 1 == degree, i == degree) {
        (true, _) => p[j].clone(),
        (_, true) => Integer::ONE << (length - 1),
        _ => Integer::ZERO,
    })
}

/// Σ ±t^(i² + ij + j²)·x^i·y^j for t = 1/16, with the minus where i and j are both even.
///
/// This is Viro's patchwork for Harnack's signs. t is small enough: for each term there are |x| and |y| at
/// which the others add up to less than 6t + 6t³ + 6t⁴ + … < 1/2 of it, whatever the degree.
fn harnack(degree: usize) -> String {
    let powers = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
    let term = |(i, j): (usize, usize)| {
        let sign = if i % 2 == 0 && j % 2 == 0 { '-' } else { '+' };
        format!(
            "{sign}2^{}*x^{i}*y^{j}",
            4 * (degree * degree - (i * i + i * j + j * j))
        )
    };
    powers.map(term).collect()
}

/// The components of Harnack's curve in the projective plane, and its scheme.
pub(super) fn harnack_topology(degree: usize) -> (usize, String) {
    let (genus, k) = ((degree * degree + 2 - 3 * degree) / 2, degree / 2);
    let scheme = match degree % 2 {
        1 => format!("<J + {genus}>"),
        _ => format!("<{} + 1<{}>>", 3 * k * (k - 1) / 2, (k * k + 2 - 3 * k) / 2),
    };
    (
        genus + 1,
        crate::mesh::canonical_scheme(&scheme).unwrap_or(scheme),
    )
}

fn binomial(n: usize, k: usize) -> Integer {
    (0..k).fold(Integer::ONE, |c, j| c * (n - j) / (j + 1))
}

/// T_n(x)
fn chebyshev(n: usize) -> String {
    let (mut previous, mut current) = (
        Poly::new(1, vec![Integer::ZERO, Integer::ONE]),
        Poly::constant(1),
    );
    for k in 0..n {
        let doubled = Poly::from_fn([k + 1, 0], |i, _| {
            i.checked_sub(1)
                .map_or(Integer::ZERO, |i| &current[(i, 0)] * 2)
        });
        (previous, current) = (current, doubled.plus(&Integer::NEG_ONE, &previous));
    }
    Polynomial::of(current).to_string()
}
