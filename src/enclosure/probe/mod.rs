//! The predicates on one cell. Each tries the patch that the cell inherited, then a patch loaded
//! afresh, then one that is rounded from long arithmetic, then exact arithmetic. It returns what exact arithmetic would.

mod sizes;
mod ties;

use super::margins::ROUNDED_UP;
use super::patch::Origin;
use super::range::{Brackets, Estimate, ExactRange};
use super::{Curve, Enclosure, Exact, Patch, Place, Quantity, RangeMethod, Workspace, bernstein};
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Cell, Side};

/// A patch whose magnitude is less than this many times its error is not handed down. Any value is sound.
const FEW_DIGITS: f64 = 1e4;
/// The same for a patch that is renewed to spare a whole subtree. A fresh copy has about 10^15.
const MOST_DIGITS: f64 = 1e11;

/// A curve with an enclosure.
#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub curve: &'a Curve,
    pub meter: &'a Meter,
    method: &'a dyn RangeMethod,
}

impl<'a> Evaluator<'a> {
    pub fn new(curve: &'a Curve, enclosure: &'a Enclosure, meter: &'a Meter) -> Self {
        Self {
            curve,
            meter,
            method: enclosure.method(),
        }
    }

    pub fn bernstein(curve: &'a Curve, meter: &'a Meter) -> Self {
        Self {
            curve,
            meter,
            method: &bernstein::Bernstein,
        }
    }

    /// `patch` is blank, or belongs to this place.
    #[inline]
    pub fn probe<'p>(
        self,
        place: Place<'p>,
        patch: &'p mut Patch,
        space: &'p mut Workspace,
    ) -> Probe<'p>
    where
        'a: 'p,
    {
        Probe {
            evaluator: self,
            place,
            patch,
            space,
            gradient: None,
            tier: Tier::Floats,
        }
    }

    /// Fills a patch in floating point, unless the filter is off.
    pub fn load(self, place: Place, patch: &mut Patch, space: &mut Workspace) {
        if self.curve.filtered {
            self.method
                .load(self.curve, &place.window(self.curve), patch, space);
        }
    }

    /// Fills a patch that is to be split at once, exactly if floating point would leave it no digits.
    pub fn load_for_children(
        self,
        place: Place,
        patch: &mut Patch,
        space: &mut Workspace,
    ) -> Outcome<()> {
        if self.curve.filtered {
            self.probe(place, patch, space).sharpen(FEW_DIGITS)
        } else {
            Ok(())
        }
    }

    /// Recomputes an inherited patch that has lost a good part of its digits.
    pub fn renew(self, place: Place, patch: &mut Patch, space: &mut Workspace) -> Outcome<()> {
        if !patch.is_blank() && patch.origin == Origin::Parent {
            self.probe(place, patch, space).sharpen(MOST_DIGITS)
        } else {
            Ok(())
        }
    }

    /// The splits that one job makes before it hands the rest on.
    pub fn splits_per_job(self) -> usize {
        /// So many multiplications take about a millisecond, which is far more than it costs to start a job.
        const WORK: usize = 4_000_000;
        /// With fewer, a job of high degree would hand on more cells than it finishes.
        const FEWEST: usize = 16;
        /// With more, a tree of low degree would be a single job up to tens of thousands of boxes.
        const MOST: usize = 4096;
        (WORK / self.curve.cell_work()).clamp(FEWEST, MOST)
    }

    /// Hands a patch down to the four children of its cell.
    #[inline]
    pub fn split(
        self,
        parent: &Patch,
        children: &mut [Patch; 4],
        space: &mut Workspace,
    ) -> Outcome<()> {
        children
            .iter_mut()
            .enumerate()
            .for_each(|(quadrant, child)| child.reset(parent.known.of_child(quadrant)));
        if !parent.is_blank() {
            self.method.quarter(self.curve, parent, children, space);
        }
        self.meter.poll(self.curve.cell_work())
    }
}

/// Answers questions about one cell.
///
/// **Invariant.** `patch` is blank or belongs to `place`, and only ever gets sharper: from blank or
/// inherited to fresh, then to rounded, and then to a copy of the exact cell. `gradient` is `None` or was read from
/// the patch as it is now, so whatever changes the patch clears it.
pub(crate) struct Probe<'a> {
    evaluator: Evaluator<'a>,
    place: Place<'a>,
    patch: &'a mut Patch,
    space: &'a mut Workspace,
    gradient: Option<[Estimate; 2]>,
    tier: Tier<'a>,
}

/// How far a probe has had to go.
enum Tier<'a> {
    /// Floating point has answered every question so far.
    Floats,
    /// The cell has been computed exactly, and with the filter on, the patch is a copy of it.
    Exact(Box<dyn Exact + 'a>),
}

impl Tier<'_> {
    fn is_exact(&self) -> bool {
        matches!(self, Self::Exact(_))
    }
}

impl Probe<'_> {
    /// A probe for another cell, counted with this one.
    pub fn beside<'p>(&'p mut self, cell: &'p Cell, blank: &'p mut Patch) -> Probe<'p> {
        self.evaluator.probe(Place::Cell(cell), blank, self.space)
    }

    pub fn cell(&self) -> Cell {
        match self.place {
            Place::Rect(_) => unreachable!("only the cells of a tree are asked"),
            Place::Cell(cell) => cell.clone(),
            Place::Child(parent, quadrant) => parent.child(quadrant),
        }
    }

    /// C0: the range of f does not hold 0.
    #[inline]
    pub fn excludes_curve(&mut self) -> Outcome<bool> {
        self.space.tally.exclusion_tests += 1;
        if let Some(survey) = self.patch.survey() {
            let ([lo, hi], margin) = (survey.hull, self.margin());
            if lo > margin || hi < -margin {
                return Ok(true);
            }
            let known = self.patch.known.zeros;
            let is_met = if known == 0 {
                lo < -margin && hi > margin
            } else {
                self.is_sharp(FEW_DIGITS)
            };
            if is_met && self.doubtful_corners() == 0 {
                return Ok(false);
            }
        }
        self.excludes_curve_in_doubt()
    }

    #[inline(never)]
    fn excludes_curve_in_doubt(&mut self) -> Outcome<bool> {
        if self.patch.is_blank() {
            self.evaluator
                .meter
                .poll(self.evaluator.curve.cell_work())?;
            self.evaluator.load(self.place, self.patch, self.space);
        }
        self.note_zeros()?;
        if self.patch.known.zeros != 0 {
            // The answer needs no digits, but the children's answers will.
            return self.sharpen(FEW_DIGITS).map(|()| false);
        }
        let excluded = self.sign(Quantity::VALUE)? != 0;
        if !excluded && self.tier.is_exact() {
            self.note_zeros()?;
        }
        Ok(excluded)
    }

    /// C1: any two gradients on the cell are less than a right angle apart.
    #[inline]
    pub fn has_steady_gradient(&mut self) -> Outcome<bool> {
        self.space.tally.gradient_tests += 1;
        self.decide_on_gradient(Brackets::squares_exclude_zero, |ranges| {
            ExactRange::squares_exclude_zero(&ranges)
        })
    }

    /// Cxy: the range of f_x or that of f_y does not hold 0.
    #[inline]
    pub fn is_monotone(&mut self) -> Outcome<bool> {
        let filter = |[x, y]: [Brackets; 2]| match (x.sign(), y.sign()) {
            (Some(1 | -1), _) | (_, Some(1 | -1)) => Some(true),
            (x, y) => x.and(y).map(|_| false),
        };
        self.decide_on_gradient(filter, |ranges| {
            ranges.iter().any(|range| range.sign() != 0)
        })
    }

    /// For a predicate that fails on every cell with a critical point.
    #[inline]
    fn decide_on_gradient(
        &mut self,
        filter: impl Fn([Brackets; 2]) -> Option<bool>,
        exactly: impl Fn([ExactRange; 2]) -> bool,
    ) -> Outcome<bool> {
        if self.patch.known.critical != 0 {
            return self.sharpen(FEW_DIGITS).map(|()| false);
        } else if !self.patch.is_blank()
            && let Some(answer) = filter(self.gradient())
        {
            return Ok(answer);
        }
        let answer = self.escalate(
            |probe| filter(probe.gradient()),
            |exact, meter| {
                let [x, y] = Axis::BOTH.map(|axis| exact.range(Quantity::derivative(axis), meter));
                Ok(exactly([x?, y?]))
            },
        )?;
        if !answer && self.tier.is_exact() && self.evaluator.curve.filtered {
            self.note_critical_corners()?;
        }
        Ok(answer)
    }

    /// [`Self::is_monotone`], counted as a gradient test.
    pub fn passes_cxy(&mut self) -> Outcome<bool> {
        self.space.tally.gradient_tests += 1;
        self.is_monotone()
    }

    /// On the side, f has no zero or is strictly monotone.
    pub fn is_simple_on(&mut self, side: Side) -> Outcome<bool> {
        Ok(
            self.sign(Quantity::derivative(side.along()).on_side(side))? != 0
                || self.sign(Quantity::VALUE.on_side(side))? != 0,
        )
    }

    /// A bit for each corner at which f ≥ 0.
    #[inline]
    pub fn non_negative_corners(&mut self) -> Outcome<u8> {
        let Some(survey) = self.patch.survey().filter(|_| self.doubtful_corners() == 0) else {
            return self.corners_in_doubt();
        };
        let positive = |corner: usize| u8::from(survey.corners[corner] > 0.0) << corner;
        Ok(positive(0) | positive(1) | positive(2) | positive(3) | self.patch.known.zeros & 15)
    }

    #[inline(never)]
    fn corners_in_doubt(&mut self) -> Outcome<u8> {
        let mut corners = 0;
        for corner in 0..4 {
            let is_known = self.patch.known.zeros >> corner & 1 == 1;
            corners |=
                u8::from(is_known || self.sign(Quantity::VALUE.at_corner(corner))? >= 0) << corner;
        }
        Ok(corners)
    }

    /// The sign of all numbers in a range, or 0 if it holds 0.
    #[inline]
    pub fn sign(&mut self, quantity: Quantity) -> Outcome<i8> {
        self.decide(
            |probe| probe.brackets(quantity).sign(),
            |exact, meter| Ok(exact.range(quantity, meter)?.sign()),
        )
    }

    /// A coefficient beyond this has its exact sign.
    #[inline]
    fn margin(&self) -> f64 {
        ROUNDED_UP * self.patch.error
    }

    #[inline]
    fn is_sharp(&self, ratio: f64) -> bool {
        self.patch.error * ratio <= self.patch.magnitude
    }

    #[inline]
    fn sharpen(&mut self, ratio: f64) -> Outcome<()> {
        self.decide(|probe| probe.is_sharp(ratio).then_some(()), |_, _| Ok(()))
    }

    #[inline]
    fn brackets(&mut self, quantity: Quantity) -> Brackets {
        match quantity.derivative {
            Some(axis) if quantity.pinned == [None; 2] => self.gradient()[axis as usize],
            _ => self
                .evaluator
                .method
                .estimate(self.evaluator.curve, self.patch, quantity)
                .brackets(self.patch.grain),
        }
    }

    #[inline(always)]
    fn gradient(&mut self) -> [Brackets; 2] {
        let [x, y] = match self.patch.survey().and_then(|survey| survey.differences) {
            Some(differences) => {
                bernstein::gradient_estimates(self.evaluator.curve, self.patch, differences)
            }
            None => self.unsurveyed_gradient(),
        };
        [x.brackets(self.patch.grain), y.brackets(self.patch.grain)]
    }

    #[inline(never)]
    fn unsurveyed_gradient(&mut self) -> [Estimate; 2] {
        let (Evaluator { curve, method, .. }, patch) = (self.evaluator, &*self.patch);
        *self.gradient.get_or_insert_with(|| {
            Axis::BOTH.map(|axis| method.estimate(curve, patch, Quantity::derivative(axis)))
        })
    }

    #[inline]
    fn decide<T>(
        &mut self,
        filter: impl Fn(&mut Self) -> Option<T>,
        exactly: impl FnOnce(&dyn Exact, &Meter) -> Outcome<T>,
    ) -> Outcome<T> {
        if !self.patch.is_blank()
            && let Some(answer) = filter(self)
        {
            return Ok(answer);
        }
        self.escalate(filter, exactly)
    }

    #[inline(never)]
    fn escalate<T>(
        &mut self,
        filter: impl Fn(&mut Self) -> Option<T>,
        exactly: impl FnOnce(&dyn Exact, &Meter) -> Outcome<T>,
    ) -> Outcome<T> {
        let Evaluator {
            curve,
            method,
            meter,
        } = self.evaluator;
        if let Tier::Exact(exact) = &self.tier {
            return exactly(exact.as_ref(), meter);
        }
        self.gradient = None;
        if self.patch.is_blank() || self.patch.origin == Origin::Parent {
            meter.poll(curve.cell_work())?;
            self.evaluator.load(self.place, self.patch, self.space);
            if !self.patch.is_blank()
                && let Some(answer) = filter(self)
            {
                return Ok(answer);
            }
            self.gradient = None;
        }
        let cell = self.place.frame(curve);
        let is_rounded = !self.patch.is_blank() && self.patch.origin == Origin::Rounded;
        if curve.filtered
            && !is_rounded
            && method.load_rounded(curve, &cell, self.patch, self.space, meter)?
        {
            if let Some(answer) = filter(self) {
                return Ok(answer);
            }
            self.gradient = None;
        }
        self.space.tally.exact_fallbacks += 1;
        let exact = method.exact(curve, cell, meter)?;
        if curve.filtered {
            exact.refresh(self.patch);
        }
        let answer = exactly(exact.as_ref(), meter);
        self.tier = Tier::Exact(exact);
        answer
    }
}
