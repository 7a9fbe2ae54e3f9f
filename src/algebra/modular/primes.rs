//! The primes below 2^48, from the largest down, in batches of eight.

use std::sync::{Arc, Mutex, PoisonError};

use super::Field;
use super::scalar::PrimeField;
use crate::budget::{Meter, Outcome};
use crate::number::{Integer, IntegerTable};

pub(super) const LANES: usize = 8;
/// Five bits less than `f64` has, which leaves room for sums.
pub(crate) const PRIME_BITS: usize = 48;
/// The product of the primes of one batch exceeds 2^`BATCH_BITS`: each is above 0.99·2^48.
pub(super) const BATCH_BITS: usize = LANES * PRIME_BITS - 1;

/// One number modulo each prime of a batch, as it is stored.
pub(crate) type Residues = [f64; LANES];

/// Miller and Rabin's test, for a number above 37. These twelve bases decide every 64-bit number.
fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if BASES.iter().any(|&base| n.is_multiple_of(base)) {
        return false;
    }
    let field = PrimeField::new(n);
    let one = field.small(1);
    let minus_one = field.sub(0, one);
    let twos = (n - 1).trailing_zeros();
    BASES.into_iter().all(|base| {
        let start = field.pow(field.small(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(field.mul(x, x)));
        start == one || squares.take(twos as usize).any(|x| x == minus_one)
    })
}

/// The field of the prime with this number, from 0.
pub(crate) fn prime_field(index: usize) -> PrimeField {
    /// Most curves need no other, and so take no lock.
    const FIRST: PrimeField = PrimeField::new((1 << PRIME_BITS) - 59);
    if index == 0 {
        return FIRST;
    }
    PrimeField::new(Batch::number(index / LANES).primes[index % LANES] as u64)
}

/// A number below 2^40 that no natural input singles out, and that differs from prime to prime. Whatever is
/// found at such a point is verified, so a bad one only costs time.
pub(crate) fn generic_point(prime: u64) -> u64 {
    /// 2^64 over the golden ratio, whose multiples are spread most evenly.
    const SCRAMBLER: u64 = 0x9E37_79B9_7F4A_7C15;
    prime.wrapping_mul(SCRAMBLER) >> 24
}

/// Eight primes.
pub(crate) struct Batch {
    pub primes: Residues,
    pub product: Integer,
    /// The product without each prime.
    pub cofactors: IntegerTable,
}

impl Batch {
    /// The batches of the primes below 2^48, from the largest down.
    fn number(index: usize) -> Arc<Self> {
        static KNOWN: Mutex<Vec<Arc<Batch>>> = Mutex::new(Vec::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        while known.len() <= index {
            let above = known
                .last()
                .map_or(1 << PRIME_BITS, |last| last.primes[LANES - 1] as u64);
            let mut below = (3..above).rev().filter(|&n| is_prime(n));
            let primes = [(); LANES].map(|()| below.next().expect("there are enough primes"));
            let product: Integer = primes.iter().map(|&prime| Integer::from(prime)).product();
            let cofactors = primes.map(|prime| &product / prime);
            known.push(Arc::new(Self {
                primes: primes.map(|prime| prime as f64),
                cofactors: IntegerTable::from_integers(&cofactors, BATCH_BITS + LANES),
                product,
            }));
        }
        known[index].clone()
    }

    /// The images of a determinant modulo the batches `range`, in parallel if they are worth it. A batch
    /// for which `image` finds none is left out. `work` is that of one image, for the meter.
    pub fn images<T: Send>(
        range: std::ops::Range<usize>,
        work: usize,
        image: impl Fn(&Self) -> Outcome<Option<T>> + Sync,
        meter: &Meter,
    ) -> Outcome<Vec<(Arc<Self>, T)>> {
        let chunks = meter.map_by_work(range.len(), work, |indices| {
            let mut found = Vec::new();
            for index in indices {
                let batch = Self::number(range.start + index);
                found.extend(image(&batch)?.map(|image| (batch, image)));
            }
            Ok(found)
        })?;
        Ok(chunks.into_iter().flatten().collect())
    }
}
