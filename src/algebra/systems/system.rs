//! Two polynomials with their resultants, and the inclusion test for a common zero.
//!
//! The test is that of Berberich, Emeliyanenko and Sagraloff, as `docs/certified.md` proves it. It asks
//! for the precision that this system needs at this point, and not for that of the worst case.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::AlgebraicPoint;
use crate::algebra::dense::Poly;
use crate::algebra::roots::{Framed, Root, Ruler, separate};
use crate::budget::{Meter, Outcome, computed_once};
use crate::number::{Axis, Dyadic, Frame, Span, bits, lg};

/// Two polynomials, not both zero, in the user's coordinates. Whatever is costly is computed when it
/// is first needed, and kept.
pub(crate) struct System {
    /// Their gcd.
    pub common: Poly,
    /// The two without the gcd. Everything below is about these.
    pub pair: [Poly; 2],
    pub frame: Frame,
    on_unit: OnceLock<[Poly; 2]>,
    projections: [OnceLock<Projection>; 2],
}

/// A resultant, as a number times powers of coprime square-free factors.
pub(crate) struct Projection {
    factors: Vec<(Arc<Framed>, usize)>,
    lg_content: f64,
    roots: OnceLock<Vec<Root>>,
    /// For polynomials that define points, their gcds with the factors.
    gcds: Mutex<Vec<KnownGcd>>,
}

struct KnownGcd {
    of: Arc<Framed>,
    factor: usize,
    gcd: Arc<Framed>,
}

/// A complex disc that holds exactly one distinct root of a resultant.
struct Disc {
    /// lg of a lower bound on the resultant on its circle.
    lg_least: f64,
    /// lg of an upper bound, at least 1, on the user's coordinate in it.
    lg_reach: f64,
}

impl System {
    pub fn new(a: &Poly, b: &Poly, frame: &Frame, meter: &Meter) -> Outcome<Self> {
        let common = a.gcd(b, meter)?;
        let pair = [a.cofactor(&common, meter)?, b.cofactor(&common, meter)?];
        Ok(Self {
            common,
            pair,
            frame: frame.clone(),
            on_unit: OnceLock::new(),
            projections: Default::default(),
        })
    }

    /// The pair in unit coordinates, each times D^d for the frame's denominator D and its degree d.
    pub fn on_unit(&self, meter: &Meter) -> Outcome<&[Poly; 2]> {
        let [a, b] = &self.pair;
        computed_once(&self.on_unit, || {
            Ok([
                a.in_frame(&self.frame, meter)?,
                b.in_frame(&self.frame, meter)?,
            ])
        })
    }

    /// Keeps what does not depend on the box.
    pub fn move_to(&mut self, frame: &Frame) {
        (self.frame, self.on_unit) = (frame.clone(), OnceLock::new());
        for (axis, projection) in Axis::BOTH.into_iter().zip(&mut self.projections) {
            let Some(projection) = projection.get_mut() else {
                continue;
            };
            for (factor, _) in &mut projection.factors {
                *factor = Arc::new(Framed {
                    poly: factor.poly.clone(),
                    ruler: Ruler::of(frame, axis),
                });
            }
            (projection.roots, projection.gcds) = Default::default();
        }
    }

    pub fn has_resultant(&self) -> bool {
        self.projections
            .iter()
            .any(|projection| projection.get().is_some())
    }

    /// The resultant in the variable `axis`.
    pub fn projection(&self, axis: Axis, meter: &Meter) -> Outcome<&Projection> {
        computed_once(&self.projections[axis as usize], || {
            let resultant = self.pair[0].project(&self.pair[1], axis, meter)?;
            let (ruler, mut lg_content) = (Ruler::of(&self.frame, axis), lg(resultant.leading()));
            let mut factors = Vec::new();
            for (poly, multiplicity) in resultant.square_free_factors(meter)? {
                lg_content -= multiplicity as f64 * lg(poly.leading());
                factors.push((
                    Arc::new(Framed {
                        poly,
                        ruler: ruler.clone(),
                    }),
                    multiplicity,
                ));
            }
            Ok(Projection {
                factors,
                lg_content,
                roots: OnceLock::new(),
                gcds: Mutex::default(),
            })
        })
    }

    /// Whether the pair vanishes at `point`.
    pub fn is_solved_by(&self, point: &mut AlgebraicPoint, meter: &Meter) -> Outcome<bool> {
        if let Some(unit) = point.rational() {
            let users = self.frame.apply_to_rational(&unit);
            return Ok(self.pair[0].vanishes_at(&users, meter)?
                && self.pair[1].vanishes_at(&users, meter)?);
        }
        let mut discs = Vec::new();
        for (axis, root) in Axis::BOTH.into_iter().zip(&mut point.0) {
            let projection = self.projection(axis, meter)?;
            if !projection.vanishes_at(root, meter)? {
                return Ok(false);
            }
            discs.push(projection.disc_round(root, meter)?);
        }
        // Unless the point is a solution, the values add up to at least 2^lg_gap.
        let reach = [discs[0].lg_reach, discs[1].lg_reach];
        let lg_gap =
            Axis::BOTH.map(|axis| discs[axis as usize].lg_least - self.lg_cofactors(axis, reach));
        for (user, unit) in self.pair.iter().zip(self.on_unit(meter)?) {
            // So the larger is at least half of that. A second bit covers the rounding of the
            // logarithms, and a third that of the conversion.
            let scaling = user.degree() as f64 * lg(&self.frame.denominator);
            if !point.vanishes_by(
                unit,
                (3.0 - lg_gap[0].min(lg_gap[1]) - scaling).max(0.0) as usize,
                meter,
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// lg of a bound on u and v in resultant = u·a + v·b, where lg |x| and lg |y| are within `reach`.
    ///
    /// Each is Sylvester's determinant with powers of the eliminated variable in its last column.
    /// Expanding along that column leaves minors, which are at most the product of the rows' 1-norms.
    fn lg_cofactors(&self, keep: Axis, reach: [f64; 2]) -> f64 {
        let (kept, eliminated) = (keep as usize, keep.other() as usize);
        let lg_row = |p: &Poly| {
            let terms = p
                .terms()
                .map(|(i, j, c)| bits(c) as f64 + [i, j][kept] as f64 * reach[kept]);
            let (largest, count) = terms.fold((0.0, 1.0), |(most, count), term| {
                (term.max(most), count + 1.0)
            });
            largest + libm::log2(count)
        };
        let [a, b] = &self.pair;
        let [m, n] = [a, b].map(|p| p.degrees()[eliminated] as f64);
        libm::log2(m + n + 1.0) + m.max(n) * reach[eliminated] + n * lg_row(a) + m * lg_row(b)
    }
}

impl Projection {
    /// As [`UPoly::root_bits`](crate::algebra::UPoly::root_bits).
    pub fn root_bits(&self) -> usize {
        self.factors
            .iter()
            .map(|(factor, _)| factor.poly.root_bits())
            .fold(1, usize::max)
    }

    /// In the box.
    pub fn has_multiple_root(&self, meter: &Meter) -> Outcome<bool> {
        let repeated = || {
            self.factors
                .iter()
                .filter(|(_, multiplicity)| *multiplicity > 1)
        };
        let is_multiple =
            |root: &Root| repeated().any(|(factor, _)| Arc::ptr_eq(factor, root.poly()));
        Ok(repeated().next().is_some() && self.roots(meter)?.iter().any(is_multiple))
    }
    /// The distinct roots in the box in rising order, with room between their spans.
    pub fn roots(&self, meter: &Meter) -> Outcome<&[Root]> {
        let isolate = || {
            let mut roots = Vec::new();
            for (factor, _) in &self.factors {
                roots.extend(factor.isolate(&Span::UNIT, meter)?);
            }
            separate(&mut roots, meter).map(|()| roots)
        };
        computed_once(&self.roots, isolate).map(Vec::as_slice)
    }

    /// Whether `root` is one of its roots. If so, a common factor defines it from now on.
    fn vanishes_at(&self, root: &mut Root, meter: &Meter) -> Outcome<bool> {
        if self
            .factors
            .iter()
            .any(|(factor, _)| Arc::ptr_eq(factor, root.poly()))
        {
            return Ok(true);
        }
        // The multiple roots come first, since their factors are short and singular points are among them.
        for (index, (factor, _)) in self.factors.iter().enumerate().rev() {
            if factor.model(root.span(), meter)?.strict_sign().is_none()
                && root.adopt(&self.gcd_with(root.poly(), index, meter)?, meter)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn gcd_with(&self, poly: &Arc<Framed>, factor: usize, meter: &Meter) -> Outcome<Arc<Framed>> {
        let known = || self.gcds.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = known()
            .iter()
            .find(|known| known.factor == factor && Arc::ptr_eq(&known.of, poly))
        {
            return Ok(found.gcd.clone());
        }
        let gcd = Arc::new(poly.with_poly(poly.poly.gcd(&self.factors[factor].0.poly, meter)?));
        known().push(KnownGcd {
            of: poly.clone(),
            factor,
            gcd: gcd.clone(),
        });
        Ok(gcd)
    }

    /// A disc round one of its roots. Every small enough one will do.
    fn disc_round(&self, root: &mut Root, meter: &Meter) -> Outcome<Disc> {
        let mut place = 12;
        loop {
            root.refine(place + 4, meter)?;
            let centre = Dyadic::new(root.span().lo.round_at(place + 4), place + 4);
            let span = Span::around(&centre, &Dyadic::new(1, place));
            if let Some(lg_least) = self.lg_least_round_one_root(&span, meter)? {
                let ends = [&span.lo, &span.hi].map(|end| root.poly().ruler.point(end, 60).lg());
                return Ok(Disc {
                    lg_least,
                    lg_reach: ends[0].max(ends[1]).max(0.0),
                });
            }
            place *= 2;
        }
    }

    /// If Pellet's test shows exactly one distinct complex root in the disc over `span`: lg of a lower
    /// bound on the resultant on its circle.
    pub fn lg_least_round_one_root(&self, span: &Span, meter: &Meter) -> Outcome<Option<f64>> {
        let (mut lg_least, mut roots) = (self.lg_content, 0);
        for (factor, multiplicity) in &self.factors {
            let rough = factor.rough_model(span, meter)?;
            let lead = |model: &crate::algebra::roots::taylor_model::Model| {
                (0..2).find_map(|order| {
                    Some((
                        order,
                        libm::log2(model.lead_of(order)?) + model.exponent as f64,
                    ))
                })
            };
            let found = if let Some(found) = lead(&rough) {
                Some(found)
            } else {
                lead(&factor.model(span, meter)?)
            };
            let Some((order, lg_lead)) = found else {
                return Ok(None);
            };
            lg_least += *multiplicity as f64 * lg_lead;
            roots += order;
        }
        Ok((roots == 1).then_some(lg_least))
    }
}
