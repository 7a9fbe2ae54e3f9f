//! A resultant with its real roots, and discs that hold just one of its complex roots.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::algebra::dense::UPoly;
use crate::algebra::roots::{AxisMap, AxisPoly, Root, separate};
use crate::budget::{Meter, Outcome, computed_once};
use crate::number::{Dyadic, Span, greater, lg};

/// A resultant, as a number times powers of coprime square-free factors.
pub(crate) struct Projection {
    factors: Vec<(Arc<AxisPoly>, usize)>,
    lg_content: f64,
    roots: OnceLock<Vec<Root>>,
    /// For polynomials that define points, their gcds with the factors.
    gcds: Mutex<Vec<KnownGcd>>,
}

struct KnownGcd {
    of: Arc<AxisPoly>,
    factor: usize,
    gcd: Arc<AxisPoly>,
}

/// A complex disc that holds exactly one distinct root of a resultant.
pub(super) struct Disc {
    /// lg of a lower bound on the resultant on its circle.
    pub lg_least: f64,
    /// lg of an upper bound, at least 1, on the user's coordinate in it.
    pub lg_reach: f64,
}

impl Projection {
    pub(super) fn new(resultant: &UPoly, map: &AxisMap, meter: &Meter) -> Outcome<Self> {
        let mut lg_content = lg(resultant.leading());
        let mut factors = Vec::new();
        for (poly, multiplicity) in resultant.square_free_factors(meter)? {
            lg_content -= multiplicity as f64 * lg(poly.leading());
            let map = map.clone();
            factors.push((Arc::new(AxisPoly { poly, map }), multiplicity));
        }
        Ok(Self {
            factors,
            lg_content,
            roots: OnceLock::new(),
            gcds: Mutex::default(),
        })
    }

    /// Keeps what does not depend on the box.
    pub(super) fn move_to(&mut self, map: &AxisMap) {
        for (factor, _) in &mut self.factors {
            *factor = Arc::new(AxisPoly {
                poly: factor.poly.clone(),
                map: map.clone(),
            });
        }
        (self.roots, self.gcds) = Default::default();
    }

    /// As [`UPoly::root_bits`](crate::algebra::UPoly::root_bits).
    pub fn root_bits(&self) -> usize {
        self.factors
            .iter()
            .map(|(factor, _)| factor.poly.root_bits())
            .fold(1, usize::max)
    }

    /// Those in the box, in no order. Singular points have such coordinates, and their factors are short.
    pub fn multiple_roots(&self, meter: &Meter) -> Outcome<Vec<Root>> {
        let mut roots = Vec::new();
        for (factor, _) in self
            .factors
            .iter()
            .filter(|(_, multiplicity)| *multiplicity > 1)
        {
            match self.roots.get() {
                Some(known) => roots.extend(
                    known
                        .iter()
                        .filter(|root| Arc::ptr_eq(factor, root.poly()))
                        .cloned(),
                ),
                None => roots.extend(factor.isolate(&Span::UNIT, meter)?),
            }
        }
        Ok(roots)
    }

    /// The distinct roots in the box in rising order, with room between their spans.
    pub fn roots(&self, meter: &Meter) -> Outcome<&[Root]> {
        computed_once(&self.roots, || self.roots_within(&[Span::UNIT], meter)).map(Vec::as_slice)
    }

    /// The same in some disjoint closed spans.
    pub fn roots_within(&self, spans: &[Span], meter: &Meter) -> Outcome<Vec<Root>> {
        let jobs = self
            .factors
            .iter()
            .flat_map(|(factor, _)| spans.iter().map(move |span| (factor, span)));
        // For the meter: a model costs the square of the degree, and there are some hundreds.
        let work = self
            .factors
            .iter()
            .map(|(factor, _)| 100 * factor.poly.degree().pow(2))
            .max();
        let found = meter.map_each(jobs.collect(), work.unwrap_or(0), |(factor, span)| {
            factor.isolate(span, meter)
        })?;
        let mut roots = found.concat();
        separate(&mut roots, meter).map(|()| roots)
    }

    /// From now on, only the roots in these spans count as being in the box.
    pub(super) fn confine_to(&mut self, spans: &[Span], meter: &Meter) -> Outcome<()> {
        self.roots = self.roots_within(spans, meter)?.into();
        Ok(())
    }

    /// Whether `root` is one of its roots. If so, a common factor defines it from now on.
    pub(super) fn vanishes_at(&self, root: &mut Root, meter: &Meter) -> Outcome<bool> {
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

    fn gcd_with(
        &self,
        poly: &Arc<AxisPoly>,
        factor: usize,
        meter: &Meter,
    ) -> Outcome<Arc<AxisPoly>> {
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
    pub(super) fn disc_round(&self, root: &mut Root, meter: &Meter) -> Outcome<Disc> {
        let mut place = 12;
        loop {
            root.refine(place + 4, meter)?;
            let centre = Dyadic::new(root.span().lo.round_at(place + 4), place + 4);
            let span = Span::around(&centre, &Dyadic::new(1, place));
            if let Some(lg_least) = self.lg_least_round_one_root(&span, meter)? {
                let ends = [&span.lo, &span.hi].map(|end| root.poly().map.point(end, 60).lg());
                return Ok(Disc {
                    lg_least,
                    lg_reach: greater(greater(ends[0], ends[1]), 0.0),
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
            let lead = |model: &crate::algebra::roots::taylor_model::TaylorModel| {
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
