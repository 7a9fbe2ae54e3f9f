//! The common points of two parts of a curve.
//!
//! Most are plain crossings, and the resultants alone prove those. Let one of the two polynomials have a constant
//! leading coefficient in y. Then the multiplicity of a root of Res_y is the number of common complex points above it,
//! counted with their own multiplicities. So above a simple real root there is exactly one. It is real, being its own
//! conjugate, and the two curves are smooth there and cross. Its y is a real root of Res_x, so if all of those but one
//! are ruled out, it is that one. Everything else is left to the inclusion test.

use std::sync::Arc;

use super::zero_filter::{RoundedRoot, ZeroFilter};
use super::{AlgebraicPoint, Candidates, System};
use crate::algebra::dense::{Poly, UPoly};
use crate::algebra::roots::{AxisMap, AxisPoly, Root};
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{Axis, Frame, Integer, Span};

/// Two coprime polynomials that may have common points, with their resultants. None of it depends on a box.
pub(crate) struct Pair {
    /// Their numbers in the list of parts.
    pub parts: [u32; 2],
    /// A combination of the two that has a lower degree, and stands in for the second.
    lowered: Option<Box<Poly>>,
    /// In x and in y.
    resultants: [UPoly; 2],
}

/// A point at which two parts meet.
pub(crate) struct CommonPoint {
    pub point: AlgebraicPoint,
    /// Whether both are known to be smooth there.
    pub is_plain: bool,
}

impl Pair {
    /// Of all pairs of these parts, in order, without some that have no common point.
    pub fn all(parts: &[Poly], meter: &Meter) -> Outcome<Vec<Self>> {
        let count = parts.len() as u32;
        let numbers: Vec<[u32; 2]> = (0..count)
            .flat_map(|a| (a + 1..count).map(move |b| [a, b]))
            .collect();
        let pairs = meter.map_each(numbers, Self::work(parts.iter()), |pair| {
            Self::new(parts, pair, meter)
        })?;
        Ok(pairs.into_iter().flatten().collect())
    }

    /// For the meter: about the work of one pair. It has d² points, and each costs the square of that.
    pub fn work<'a>(parts: impl ExactSizeIterator<Item = &'a Poly>) -> usize {
        let count = parts.len();
        let points = parts.map(|part| part.degree().pow(2)).sum::<usize>() / count;
        200 * points * (points + 8)
    }

    fn new(all: &[Poly], parts: [u32; 2], meter: &Meter) -> Outcome<Option<Self>> {
        let [a, b] = parts.map(|part| &all[part as usize]);
        meter.poll(500)?;
        let (mut lowered, resultants);
        if a.degree() == 1 && b.degree() == 1 {
            (lowered, resultants) = (None, cramer([a, b]));
        } else {
            lowered = without_top_terms(a, b).map(Box::new);
            if lowered.take_if(|lowered| lowered.degree() == 0).is_some() {
                return Ok(None);
            }
            let b = lowered.as_deref().unwrap_or(b);
            resultants = [a.project(b, Axis::X, meter)?, a.project(b, Axis::Y, meter)?];
            if resultants.iter().any(UPoly::is_zero) {
                return Err(Stop::Broken("two parts have a common factor"));
            }
        }
        let may_meet = resultants.iter().all(|resultant| resultant.degree() > 0);
        Ok(may_meet.then_some(Self {
            parts,
            lowered,
            resultants,
        }))
    }

    /// For each axis, a b such that the coordinate of every common point is below 2^b in absolute value.
    pub fn reach_bits(&self) -> [usize; 2] {
        self.resultants.each_ref().map(UPoly::root_bits)
    }

    /// The common points in the box, of which none may be on its boundary. `pair` is the two parts. If there are
    /// `windows` for each axis, they hold the coordinates of all those points.
    pub fn common_points(
        &self,
        pair: [&Poly; 2],
        frame: &Frame,
        windows: Option<[Vec<Span>; 2]>,
        meter: &Meter,
    ) -> Outcome<Vec<CommonPoint>> {
        let pair = [pair[0], self.lowered.as_deref().unwrap_or(pair[1])];
        let resultants = Axis::BOTH.map(|axis| {
            Arc::new(AxisPoly {
                poly: self.resultants[axis as usize].clone(),
                map: AxisMap::of(frame, axis),
            })
        });
        let plain = match &windows {
            None => plain_crossings(pair, &resultants, meter)?,
            Some([xs, _]) if xs.is_empty() => Some(Vec::new()),
            Some(_) => None,
        };
        let (points, is_plain) = match plain {
            Some(points) => (points, true),
            None => {
                let system = System::with_resultants(
                    pair,
                    resultants.each_ref().map(Arc::as_ref),
                    windows,
                    frame,
                    meter,
                )?;
                (Candidates::new(&system, meter)?.solutions(meter)?, false)
            }
        };
        Ok(points
            .into_iter()
            .map(|point| CommonPoint { point, is_plain })
            .collect())
    }
}

/// The resultants of two lines. They are constant or zero if the lines are parallel.
fn cramer(lines: [&Poly; 2]) -> [UPoly; 2] {
    const NOTHING: &Integer = &Integer::ZERO;
    let [[a, b, c], [d, e, f]] = lines.map(|line| {
        let [m, n] = line.degrees();
        let of_x = if m == 1 { &line[(1, 0)] } else { NOTHING };
        let of_y = if n == 1 { &line[(0, 1)] } else { NOTHING };
        [of_x, of_y, &line[(0, 0)]]
    });
    let determinant = a * e - b * d;
    [c * e - b * f, a * f - c * d].map(|constant| UPoly::new(vec![constant, determinant.clone()]))
}

/// A combination of `a` and `b`, in which `b` occurs, that has a lower degree. Two circles give a line.
fn without_top_terms(a: &Poly, b: &Poly) -> Option<Poly> {
    let degree = a.degree();
    let top = |p| Poly::terms(p).filter(move |(i, j, _)| i + j == degree);
    let ((.., of_a), (.., of_b)) = (top(a).next()?, top(b).next()?);
    let multiple = |p, factor| top(p).map(move |(i, _, c): (_, _, &Integer)| (i, c * factor));
    let cancel = b.degree() == degree && multiple(a, of_b).eq(multiple(b, of_a));
    cancel.then(|| Poly::constant(0).plus(of_a, b).plus(&-of_b, a).primitive())
}

/// The common points in the box, if the argument at the top of this file settles all of them.
fn plain_crossings(
    pair: [&Poly; 2],
    resultants: &[Arc<AxisPoly>; 2],
    meter: &Meter,
) -> Outcome<Option<Vec<AlgebraicPoint>>> {
    let Some(axis) = Axis::BOTH
        .into_iter()
        .find(|&axis| counts_points(pair, axis))
    else {
        return Ok(None);
    };
    let [kept, other] = [axis, axis.other()].map(|axis| &resultants[axis as usize]);
    let Some(all) = kept.all_simple_roots(meter)? else {
        return Ok(None);
    };
    let mut roots = Vec::with_capacity(all.len());
    for mut root in all {
        roots.extend(root.is_inside(&Span::UNIT, meter)?.then_some(root));
    }
    if roots.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let Some(mut partners) = other.all_simple_roots(meter)? else {
        return Ok(None);
    };
    let chosen = if partners.len() == 1 {
        vec![0; roots.len()]
    } else if let Some(chosen) = only_partners(pair, axis, [&mut roots, &mut partners], meter)? {
        chosen
    } else {
        return Ok(None);
    };
    let mut points = Vec::with_capacity(roots.len());
    for (root, partner) in roots.into_iter().zip(chosen) {
        if partners[partner].is_inside(&Span::UNIT, meter)? {
            let mut point = [root, partners[partner].clone()];
            point.rotate_left(axis as usize);
            points.push(AlgebraicPoint(point));
        }
    }
    Ok(Some(points))
}

/// Whether the multiplicity of a root of the projection on `axis` is the number of common points above it.
fn counts_points(pair: [&Poly; 2], axis: Axis) -> bool {
    let across = axis.other() as usize;
    let degrees = pair.map(|p| p.degrees()[across]);

    // A polynomial that lacks the variable stands in for the resultant, which is its power to the other's degree.
    let is_resultant = !degrees.contains(&0) || degrees.contains(&1);
    is_resultant
        && pair
            .into_iter()
            .any(|p| p.has_constant_leader(axis.other()))
}

/// For each root on `axis`, the one partner with which the pair may vanish. `None` if there are more.
fn only_partners(
    pair: [&Poly; 2],
    axis: Axis,
    both: [&mut Vec<Root>; 2],
    meter: &Meter,
) -> Outcome<Option<Vec<usize>>> {
    // The filter cannot take a root that is 0, unless its polynomial is linear.
    let has_zero = |root: &Root| root.poly().poly.degree() > 1 && root.poly().poly.0[0].is_zero();
    if both.iter().any(|roots| roots.first().is_some_and(has_zero)) {
        return Ok(None);
    }
    let [roots, partners] = both.map(|roots| {
        let rounded = roots.iter_mut().map(|root| RoundedRoot::of(root, meter));
        rounded.collect::<Outcome<Vec<_>>>()
    });
    let (roots, partners) = (roots?, partners?);
    let mut left = vec![Vec::from_iter(0..partners.len()); roots.len()];
    for p in pair {
        if left.iter().all(|left| left.len() == 1) {
            break;
        }
        let filter = match axis {
            Axis::X => ZeroFilter::new(p),
            Axis::Y => ZeroFilter::new(&p.transposed()),
        };
        for (root, left) in roots.iter().zip(&mut left) {
            meter.poll(10 * (p.coefficients().len() + left.len() * p.degree()))?;
            let may_vanish = filter.on_line(root);
            left.retain(|&partner| may_vanish(&partners[partner]));
        }
    }
    let only = |left: Vec<usize>| (left.len() == 1).then(|| left[0]);
    Ok(left.into_iter().map(only).collect())
}
