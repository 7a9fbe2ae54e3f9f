//! Sorts the factors of a curve on a line into groups, one for each factor of the curve modulo the prime.
//!
//! In a factor of total degree k that is monic in y, the coefficient of y^(k-1) is linear in t. That coefficient is the
//! sum of the *traces* of the factors on the line that belong to it. So their terms from t² on cancel. For a line in
//! general position there is no other linear relation between those terms, and r of them show that for r factors.

use super::lift::{Lift, Series};
use super::ring::{Coefficients, PolyRing};
use crate::algebra::modular::{Field, polynomials};
use crate::budget::Outcome;

/// The first order at which the traces of a factor of the curve cancel.
const FIRST_ORDER: usize = 2;

/// The monic product of each group, by rising degree. Every factor of the curve is, on the line, a product of some of
/// these. `None` if the line or the prime is a special one.
pub(super) fn groups(series: &mut Series) -> Outcome<Option<Vec<Coefficients>>> {
    let ring = series.ring;
    let mut on_line = series.row(0)?.to_vec();
    if on_line.last() == Some(&0) {
        return Ok(None);
    }
    polynomials::make_monic(ring.field, &mut on_line);
    let derivative = polynomials::derivative(ring.field, &on_line);
    if ring.monic_gcd(&on_line, derivative)?.len() > 1 {
        return Ok(None);
    }
    let factors = ring.irreducible_factors(&on_line)?;
    if factors.len() == 1 {
        return Ok(Some(factors));
    }
    // A factor that is a group by itself shows at the first order, and need not be followed further.
    let (mut groups, mut others) = (Vec::new(), Vec::new());
    for factor in factors {
        let mut lift = Lift::new(series, factor)?.expect("the factors are coprime");
        lift.extend(series, FIRST_ORDER)?;
        if lift.trace(FIRST_ORDER) == 0 {
            groups.push(lift.start().to_vec());
        } else {
            others.push(lift);
        }
    }
    // Each of the other groups has two members or more. So fewer than four factors are one group.
    let sets = match others.len() {
        0 => Some(Vec::new()),
        count @ 1..4 => Some(vec![(0..count).collect()]),
        count => {
            let last = FIRST_ORDER + count - 2;
            others
                .iter_mut()
                .try_for_each(|lift| lift.extend(series, last))?;
            let row = |order| others.iter().map(|lift| lift.trace(order)).collect();
            cancelling_sets(ring, (FIRST_ORDER..=last).map(row).collect())?
        }
    };
    let Some(sets) = sets else { return Ok(None) };
    let times = |product: Coefficients, member: usize| ring.times(&product, others[member].start());
    groups.extend(
        sets.into_iter()
            .map(|set| set.into_iter().fold(ring.one(), times)),
    );
    groups.sort_by_key(Vec::len);
    Ok(Some(groups))
}

/// Disjoint sets of columns that each add up to zero, if they cover all columns and span all relations between them.
fn cancelling_sets(
    ring: PolyRing,
    mut rows: Vec<Coefficients>,
) -> Outcome<Option<Vec<Vec<usize>>>> {
    let (field, columns) = (ring.field, rows[0].len());
    // Gauss and Jordan's elimination. Row k has its leading 1 in the column `pivots[k]`.
    let mut pivots = Vec::new();
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for column in 0..columns {
        ring.meter.poll(3 * columns * columns)?;
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&k| rows[k][column] != 0) else {
            // This column is the combination of the pivots' columns that its entries give.
            let members = || (0..rank).filter(|&k| rows[k][column] != 0);
            if members().any(|k| field.add(rows[k][column], field.small(1)) != 0) {
                return Ok(None);
            }
            sets.push(members().map(|k| pivots[k]).chain([column]).collect());
            continue;
        };
        rows.swap(rank, found);
        let pivot_row = ring.times(&rows[rank], &[field.inverse(rows[rank][column])]);
        for row in &mut rows {
            let multiple = ring.times(&pivot_row, &[row[column]]);
            *row = ring.minus(std::mem::take(row), &multiple);
        }
        rows[rank] = pivot_row;
        pivots.push(column);
    }
    let mut covered: Vec<usize> = sets.concat();
    covered.sort_unstable();
    Ok(covered.into_iter().eq(0..columns).then_some(sets))
}
