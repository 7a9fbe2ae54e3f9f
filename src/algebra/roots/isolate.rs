//! Isolates real roots. Where the rule of signs in `descartes` gives no answer, that is done by halving Taylor models
//! until each has no root or is monotone.
//!
//! Halving is floating point and costs little. Where a model runs out of digits, the roots are either
//! spread over many scales round the origin, or close together. The first are found from the sizes of
//! the coefficients, and the second by Newton's method, so that neither costs a step for each bit.

use std::sync::Arc;

use super::expansion::MODEL_BITS;
use super::taylor_model::TaylorModel;
use super::{AxisPoly, Root};
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Span, greater, lg, scale};

/// The root of a linear polynomial gets so many more places than its span, which is what a model gives others.
const ROOT_PLACES: usize = 42;

impl AxisPoly {
    /// The roots in the closed `span` in rising order, all of which must be simple.
    pub fn isolate(self: &Arc<Self>, span: &Span, meter: &Meter) -> Outcome<Vec<Root>> {
        Ok(self.roots_in(span, true, meter)?.unwrap_or_default())
    }

    /// The roots in the closed `span` in rising order, or `None` if one of them is multiple.
    pub fn simple_roots(
        self: &Arc<Self>,
        span: &Span,
        meter: &Meter,
    ) -> Outcome<Option<Vec<Root>>> {
        if self.poly.is_zero() {
            Ok(None)
        } else {
            self.roots_in(span, false, meter)
        }
    }

    /// By the cheapest way that works. `None` if a root is multiple, unless all `are_simple`.
    fn roots_in(
        self: &Arc<Self>,
        span: &Span,
        are_simple: bool,
        meter: &Meter,
    ) -> Outcome<Option<Vec<Root>>> {
        let places = || span.width().leading_place();
        let quick = match self.poly.degree() {
            0 => Some(Vec::new()),
            _ if span.lo == span.hi => None,
            1 => Some(vec![Root::of_linear(self.clone(), places() + ROOT_PLACES)]),
            _ => self.roots_by_signs(Some(span)),
        };
        let Some(mut roots) = quick else {
            return Isolation::run(self, span, are_simple, meter);
        };
        meter.poll(20 * self.poly.0.len().pow(2))?;
        // Comparing also cuts each root's span to this one.
        for index in (0..roots.len()).rev() {
            if roots[index].compare(&span.lo, meter)?.is_lt()
                || roots[index].compare(&span.hi, meter)?.is_gt()
            {
                roots.remove(index);
            }
        }
        Ok(Some(roots))
    }

    /// As [`Self::simple_roots`], but also `None` if an end of the span is a root.
    pub fn inner_roots(self: &Arc<Self>, span: &Span, meter: &Meter) -> Outcome<Option<Vec<Root>>> {
        let is_inside = |root: &Root| !root.is_exact() || span.surrounds(root.span());
        Ok(self
            .simple_roots(span, meter)?
            .filter(|roots| roots.iter().all(is_inside)))
    }

    /// All real roots of a polynomial of positive degree in rising order, in the box or not. `None` if one of them is multiple.
    pub fn all_simple_roots(self: &Arc<Self>, meter: &Meter) -> Outcome<Option<Vec<Root>>> {
        if self.poly.degree() == 1 {
            // Any places are sound. These give it in the user's coordinate as well as isolation would.
            let places = self.map.length(&Dyadic::ONE, 8).magnitude().max(0) as usize + ROOT_PLACES;
            return Ok(Some(vec![Root::of_linear(self.clone(), places)]));
        }
        if let Some(roots) = self.roots_by_signs(None) {
            return Ok(Some(roots));
        }
        // One more bit, since an end is only near its power of two.
        let [lo, hi] = [true, false].map(|is_negative| {
            self.map
                .near_power(self.poly.root_bits() as i64 + 1, is_negative)
        });
        Isolation::run(self, &Span { lo, hi }, false, meter)
    }

    /// The distinct roots of a nonzero polynomial in the closed `span`, in rising order. Only if all
    /// are simple are they roots of this very polynomial, and else of its square-free part.
    pub fn distinct_roots(self: &Arc<Self>, span: &Span, meter: &Meter) -> Outcome<Vec<Root>> {
        if let Some(roots) = self.simple_roots(span, meter)? {
            return Ok(roots);
        }
        let [_, distinct, _] = self
            .poly
            .gcd_and_cofactors(&self.poly.derivative(), meter)?;
        Arc::new(self.with_poly(distinct)).isolate(span, meter)
    }

    /// Whether it vanishes anywhere in the closed `span`.
    pub fn has_root(self, span: &Span, meter: &Meter) -> Outcome<bool> {
        let roots = Arc::new(self).simple_roots(span, meter)?;
        Ok(roots.is_none_or(|roots| !roots.is_empty()))
    }
}

/// A closed span that is yet to be looked at.
struct PendingSpan {
    span: Span,
    /// Half of its parent's model, if it has a parent.
    model: Option<TaylorModel>,
    /// Whether it comes from [`Isolation::octaves`].
    is_one_scale: bool,
}

struct Isolation<'a> {
    poly: &'a Arc<AxisPoly>,
    meter: &'a Meter,
    /// The leftmost span is last.
    pending: Vec<PendingSpan>,
    roots: Vec<Root>,
}

impl<'a> Isolation<'a> {
    fn run(
        poly: &'a Arc<AxisPoly>,
        span: &Span,
        mut are_simple: bool,
        meter: &'a Meter,
    ) -> Outcome<Option<Vec<Root>>> {
        let first = PendingSpan {
            span: span.clone(),
            model: Some(poly.rough_model(span, meter)?),
            is_one_scale: false,
        };
        let mut this = Self {
            poly,
            meter,
            pending: vec![first],
            roots: Vec::new(),
        };
        while let Some(mut pending) = this.pending.pop() {
            if let Some(model) = pending.model.take() {
                if this.settle(&pending.span, &model)? {
                    continue;
                } else if !model.is_worn() {
                    this.halve(pending, &model)?;
                    continue;
                }
            }
            // A multiple root wears out every model, so it is looked for only now.
            if !are_simple {
                let repeated = poly.poly.gcd(&poly.poly.derivative(), meter)?;
                if poly.with_poly(repeated).has_root(span, meter)? {
                    return Ok(None);
                }
                are_simple = true;
            }
            this.renew(pending)?;
        }
        Ok(Some(this.roots))
    }

    /// Whether the model shows all roots in the span. If so, they are recorded.
    fn settle(&mut self, span: &Span, model: &TaylorModel) -> Outcome<bool> {
        if model.strict_sign().is_some() {
            return Ok(true);
        }
        let Some(rising) = model.rises() else {
            return Ok(false);
        };
        let sign_at = |t: f64, end: &Dyadic| {
            model
                .sign_at(t)
                .map_or_else(|| self.poly.sign_at(end, self.meter), Ok)
        };
        let found = match (sign_at(-1.0, &span.lo)?, sign_at(1.0, &span.hi)?) {
            (0, _)
                if self
                    .roots
                    .last()
                    .is_some_and(|last| last.span().lo == span.lo) =>
            {
                return Ok(true);
            }
            (0, _) => Span::at(&span.lo),
            (_, 0) => Span::at(&span.hi),
            (low, high) if low == high => return Ok(true),
            _ => model.narrow_root().map_or_else(
                || span.clone(),
                |(k, places)| Span {
                    lo: span.point(&Dyadic::new(k - 1, places)),
                    hi: span.point(&Dyadic::new(k + 1, places)),
                },
            ),
        };
        self.roots.push(Root::new(self.poly.clone(), found, rising));
        Ok(true)
    }

    /// Replaces a span by its two halves, or by the one short part of it that can hold a root.
    fn halve(
        &mut self,
        PendingSpan {
            span, is_one_scale, ..
        }: PendingSpan,
        model: &TaylorModel,
    ) -> Outcome<()> {
        self.meter.poll(100 + model.coefficients.len().pow(2))?;
        if let Some(([lo, hi], places)) = model.hollow() {
            let [centre, radius] =
                [hi + lo, hi - lo].map(|twice| scale(twice as f64, -1 - places as i64));
            let span = Span {
                lo: span.point(&Dyadic::new(lo, places)),
                hi: span.point(&Dyadic::new(hi, places)),
            };
            self.pending.push(PendingSpan {
                span,
                model: Some(model.restricted(centre, radius)),
                is_one_scale,
            });
            return Ok(());
        }
        let middle = span.middle();
        let halves = [
            (
                Span {
                    lo: middle.clone(),
                    hi: span.hi,
                },
                0.5,
            ),
            (
                Span {
                    lo: span.lo,
                    hi: middle,
                },
                -0.5,
            ),
        ];
        self.pending
            .extend(halves.map(|(span, centre)| PendingSpan {
                span,
                model: Some(model.restricted(centre, 0.5)),
                is_one_scale,
            }));
        Ok(())
    }

    /// Goes on with a span that has no model.
    fn renew(&mut self, mut pending: PendingSpan) -> Outcome<()> {
        let map = &self.poly.map;
        let (centre, width) = (
            map.point(&pending.span.middle(), 8),
            map.length(&pending.span.width(), 8),
        );
        if !pending.is_one_scale
            && (centre.mantissa.is_zero() || centre.magnitude() <= width.magnitude())
        {
            return self.octaves(&pending.span);
        }
        let mut model = self.poly.model(&pending.span, self.meter)?;
        if self.settle(&pending.span, &model)? {
            return Ok(());
        }
        if let Some((count, middle)) = model.cluster()
            && let Some(disc) = self.close_in(&pending.span, count, middle)?
        {
            // The disc's circle holds no root, so nothing is lost if only that touches the span.
            if disc.hi <= pending.span.lo || pending.span.hi <= disc.lo {
                return Ok(());
            }
            pending.span = pending.span.clipped(&disc);
            model = self.poly.model(&pending.span, self.meter)?;
        }
        self.halve(pending, &model)
    }

    /// A far smaller span that holds all roots in `span`, if `count` roots are clustered near `middle`,
    /// where the span runs from -1 to 1.
    ///
    /// If a disc holds exactly `count` complex roots, and so does a disc inside it, there is none
    /// between the two. The cluster's middle is a simple root of the derivative of order `count` - 1,
    /// to which Newton's method converges quadratically. So the `stride`, by which the radius is
    /// halved, doubles on success and halves on failure.
    fn close_in(&self, span: &Span, count: usize, middle: f64) -> Outcome<Option<Span>> {
        const FIRST_STRIDE: usize = 8;
        let (poly, meter) = (self.poly, self.meter);
        // The cluster's middle as the expansion on a disc sees it, and whether the disc holds just it.
        let look = |disc: &Span, stride: usize| -> Outcome<Option<(Dyadic, bool)>> {
            let Some(expansion) = poly.expansion(disc, MODEL_BITS + stride, count, meter)? else {
                return Ok(None);
            };
            let Some([below, top]) = expansion.terms.get(count - 1..=count) else {
                return Ok(None);
            };
            let places = stride + FIRST_STRIDE;
            let middle =
                (!top.is_zero()).then(|| Dyadic::new(-(below << places) / (top * count), places));
            Ok(middle.map(|middle| {
                (
                    disc.point(&middle),
                    expansion.model().lead_of(count).is_some(),
                )
            }))
        };

        let centre = span.point(&Dyadic::new(scale(middle, 16) as i64, 16));
        let reach = (&centre - &span.lo).abs().max((&centre - &span.hi).abs());
        let mut disc = Span::around(&centre, &Dyadic::new(2, reach.leading_place()).max(reach));
        // Halving in floating point gains this much for less.
        let least_stride = (32 / count).max(FIRST_STRIDE);
        let (mut stride, mut has_shrunk) = (least_stride, false);
        let Some((mut centre, true)) = look(&disc, stride)? else {
            return Ok(None);
        };
        // A multiple root beside the span is a cluster that never parts. It is of no interest once the disc has left the span.
        while stride >= least_stride && disc.meets(span) {
            let place = disc.width().leading_place() + 1 + stride;
            let places = place + FIRST_STRIDE;
            let smaller = Span::around(
                &Dyadic::new(centre.round_at(places), places),
                &Dyadic::new(1, place),
            );
            match if disc.contains(&smaller) {
                look(&smaller, 2 * stride)?
            } else {
                None
            } {
                Some((next, true)) => {
                    (disc, centre, stride, has_shrunk) = (smaller, next, 2 * stride, true)
                }
                _ => stride /= 4,
            }
        }
        Ok(has_shrunk.then_some(disc))
    }

    /// Replaces a span near the user's origin by pieces over which |x| at most about doubles, and one
    /// round the origin. Where one term outweighs the others on two circles it does so between them,
    /// by convexity, and there is no root; those ranges are left out.
    fn octaves(&mut self, span: &Span) -> Outcome<()> {
        /// The cuts are off from their powers of two by less than this, in lg.
        const OVERLAP: f64 = 0.1;
        let AxisPoly { poly, map } = &**self.poly;
        let terms = poly.0.iter().enumerate().filter(|(_, c)| !c.is_zero());
        let terms: Vec<(f64, f64)> = terms.map(|(i, c)| (i as f64, lg(c))).collect();
        let outermost = map.length(&span.width(), 8).magnitude() + 2;
        // Within 2^innermost, each term is at most 8^-k of the lowest, if it is k orders higher.
        let balances = terms[1..]
            .iter()
            .map(|(i, size)| ((terms[0].1 - size) / (i - terms[0].0)).floor() as i64 - 3);
        let innermost = balances.fold(outermost - 1, i64::min);

        let (mut ranges, mut kept) = (vec![(innermost, outermost)], Vec::new());
        while let Some((low, high)) = ranges.pop() {
            self.meter.poll(40 * terms.len())?;
            let leader = leading_term(&terms, low as f64 - OVERLAP);
            if leader.is_some() && leader == leading_term(&terms, high as f64 + OVERLAP) {
                continue;
            } else if high == low + 1 {
                kept.push(low);
            } else {
                let middle = low + (high - low) / 2;
                ranges.extend([(middle, high), (low, middle)]);
            }
        }
        let cut = |exponent, is_negative| map.near_power(exponent, is_negative);
        let right = kept.iter().rev().map(|&low| Span {
            lo: cut(low, false),
            hi: cut(low + 1, false),
        });
        let core = Span {
            lo: cut(innermost, true),
            hi: cut(innermost, false),
        };
        let left = kept.iter().map(|&low| Span {
            lo: cut(low + 1, true),
            hi: cut(low, true),
        });
        for part in right
            .chain([core])
            .chain(left)
            .filter(|part| part.lo < span.hi && span.lo < part.hi)
        {
            let span = part.clipped(span);
            self.pending.push(PendingSpan {
                model: Some(self.poly.rough_model(&span, self.meter)?),
                span,
                is_one_scale: true,
            });
        }
        Ok(())
    }
}

/// Of terms given as (power, lg |coefficient|), the one that outweighs all others together where
/// lg |x| is `lg_radius`.
fn leading_term(terms: &[(f64, f64)], lg_radius: f64) -> Option<usize> {
    /// With the leader as 1, the others must add up to less than 1. A tenth is far above the rounding of the
    /// logarithms.
    const MOST_TOTAL: f64 = 1.9;
    /// Smaller terms are counted as this large, which avoids underflow.
    const LG_LEAST_SHARE: f64 = -60.0;
    let weight = |k: usize| terms[k].1 + terms[k].0 * lg_radius;
    let leader = (0..terms.len()).max_by(|&a, &b| weight(a).total_cmp(&weight(b)))?;
    let total: f64 = (0..terms.len())
        .map(|k| libm::exp2(greater(weight(k) - weight(leader), LG_LEAST_SHARE)))
        .sum();
    (total < MOST_TOTAL).then_some(leader)
}
