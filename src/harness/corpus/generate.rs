//! Seeded families of curves. Each curve depends only on the seed, its family, its parameters and its
//! number, and is the same on every platform and in every release.

use std::io::{self, Write};

use dashu_base::{SquareRoot, UnsignedAbs};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::number::Integer;
use crate::poly::{Poly, Polynomial};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Family {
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
}

/// A parameter's name, its default sweep, and its least and greatest value.
type Parameter = (&'static str, &'static [usize], usize, usize);

impl Family {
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
    fn curve(self, values: &[usize], base: &Polynomial, random: &mut Random) -> String {
        let (n, second) = (values[0], values.get(1).copied().unwrap_or(0));
        let dense = |coefficient: &mut dyn FnMut(usize, usize) -> Integer| {
            Polynomial(Poly::from_fn([n, n], |i, j| {
                if i + j <= n {
                    coefficient(i, j)
                } else {
                    Integer::ZERO
                }
            }))
            .to_string()
        };
        let product = |factor: &mut dyn FnMut() -> String| {
            (0..n)
                .map(|_| format!("({})", factor()))
                .collect::<Vec<_>>()
                .join("*")
        };
        match self {
            Self::Uniform => dense(&mut |_, _| random.nonzero(second)),
            Self::Kostlan => {
                dense(&mut |i, j| random.normal(second, binomial(n, i) * binomial(n - i, j)))
            }
            Self::Sparse => {
                let top = random.below(n + 1);
                let mut support = vec![(0, 0), (top, n - top)];
                while support.len() < values[2].min((n + 1) * (n + 2) / 2) {
                    let term = (random.below(n + 1), random.below(n + 1));
                    support
                        .extend((term.0 + term.1 <= n && !support.contains(&term)).then_some(term));
                }
                dense(&mut |i, j| {
                    if support.contains(&(i, j)) {
                        random.nonzero(second)
                    } else {
                        Integer::ZERO
                    }
                })
            }
            Self::Ak => format!("y^2-x^{}", n + 1),
            Self::Dfold => {
                let real_part = dense(&mut |i, j| {
                    if i + j == n {
                        binomial(n, j) * [1, 0, -1, 0][j % 4]
                    } else {
                        Integer::ZERO
                    }
                });
                format!("{real_part}-(x^2+y^2)^{}", n / 2 + 1)
            }
            Self::Lissajous => format!("{}-({})", chebyshev(n - 1), chebyshev(n).replace('x', "y")),
            Self::Chebyshev => format!("{}+{}", chebyshev(n), chebyshev(n).replace('x', "y")),
            Self::Lines => product(&mut || {
                format!(
                    "{}*x{:+}*y{:+}",
                    random.nonzero(second).unsigned_abs(),
                    random.nonzero(second),
                    random.nonzero(second)
                )
            }),
            Self::Circles => product(&mut || {
                // The centre is within (-1, 1)², and the radius between 1/2 and 1.
                let (scale, radius) = (
                    Integer::ONE << second,
                    (Integer::ONE << second) + random.nonzero(second).unsigned_abs(),
                );
                format!(
                    "4*({scale}*x{:+})^2+4*({scale}*y{:+})^2-{radius}^2",
                    random.nonzero(second),
                    random.nonzero(second)
                )
            }),
            Self::Mignotte => format!("x^{n}-2*(2^{second}*x-1)^2-y^{n}"),
            Self::Perturbed => format!("({base})+1/2^{n}"),
        }
    }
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
    Polynomial(current).to_string()
}

/// ChaCha's stream is fixed by its specification. The distributions of `rand` may change between
/// its releases, so these few are spelt out.
struct Random(ChaCha8Rng);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    fn bits(&mut self, bits: usize) -> Integer {
        let words = bits.div_ceil(64);
        (0..words).fold(Integer::ZERO, |all, _| (all << 64) + self.0.next_u64())
            >> (64 * words - bits)
    }

    /// Uniform on the nonzero integers of at most `bits` bits.
    fn nonzero(&mut self, bits: usize) -> Integer {
        let magnitude = std::iter::repeat_with(|| self.bits(bits))
            .find(|n| !n.is_zero())
            .expect("the stream has no end");
        if self.below(2) == 0 {
            magnitude
        } else {
            -magnitude
        }
    }

    /// A normal variable with variance `weight`·4^`bits`, rounded away from zero (Box and Muller).
    fn normal(&mut self, bits: usize, weight: Integer) -> Integer {
        let [u, v] = [(); 2].map(|()| ((self.0.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64);
        let standard = libm::sqrt(-2.0 * libm::log(u)) * libm::cos(std::f64::consts::TAU * v);
        let fine = (Integer::from((standard.abs() * (1u64 << 48) as f64) as u64) << bits)
            + self.bits(bits);
        let magnitude = Integer::from((fine.sqr() * weight.unsigned_abs()).sqrt() >> 48) + 1u8;
        if standard < 0.0 {
            -magnitude
        } else {
            magnitude
        }
    }
}

pub(crate) struct Request {
    pub family: Family,
    /// The values of each of the family's parameters.
    pub sweeps: Vec<Vec<usize>>,
    /// Curves for each combination of values.
    pub count: usize,
    pub seed: u64,
    pub base: Polynomial,
    pub rectangle: crate::number::Rectangle,
}

impl Request {
    /// Writes the corpus. Its `parameter` column is the first parameter that takes several values.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (family, names) = (
            self.family.name(),
            self.family.parameters().iter().map(|parameter| parameter.0),
        );
        let settings: String = names
            .clone()
            .map(|name| format!(",family_{name}"))
            .collect();
        writeln!(
            out,
            "name,polynomial,xmin,xmax,ymin,ymax,family,parameter{settings}"
        )?;
        let swept = self
            .sweeps
            .iter()
            .position(|sweep| sweep.len() > 1)
            .unwrap_or(0);
        for combination in 0..self.sweeps.iter().map(Vec::len).product() {
            let mut rest = combination;
            let mut values: Vec<usize> = self
                .sweeps
                .iter()
                .rev()
                .map(|sweep| {
                    let value = sweep[rest % sweep.len()];
                    rest /= sweep.len();
                    value
                })
                .collect();
            values.reverse();
            let stem: String = names
                .clone()
                .zip(&values)
                .map(|(name, value)| format!("-{}{value}", &name[..1]))
                .collect();
            let settings: String = values.iter().map(|value| format!(",{value}")).collect();
            for number in 1..=self.count {
                let name = if self.family.is_random() {
                    format!("{family}{stem}-s{}-{number}", self.seed)
                } else {
                    format!("{family}{stem}")
                };
                let mut random = Random(ChaCha8Rng::from_seed(Sha256::digest(&name).into()));
                let curve = self.family.curve(&values, &self.base, &mut random);
                // In brackets a spreadsheet does not take it for a formula.
                let curve = if curve.starts_with('-') {
                    format!("({curve})")
                } else {
                    curve
                };
                writeln!(
                    out,
                    "{name},{curve},{},{family},{}{settings}",
                    self.rectangle, values[swept]
                )?;
            }
        }
        Ok(())
    }
}
