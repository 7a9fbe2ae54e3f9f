//! The random numbers of the families.

use dashu_base::{SquareRoot, UnsignedAbs};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::number::Integer;

/// ChaCha's stream is fixed by its specification. The distributions of `rand` may change between
/// its releases, so these few are spelt out.
pub(super) struct Random(ChaCha8Rng);

impl Random {
    pub fn for_name(name: &str) -> Self {
        Self(ChaCha8Rng::from_seed(Sha256::digest(name).into()))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn bits(&mut self, bits: usize) -> Integer {
        let words = bits.div_ceil(64);
        (0..words).fold(Integer::ZERO, |all, _| (all << 64) + self.0.next_u64())
            >> (64 * words - bits)
    }

    /// Uniform on the nonzero integers of at most `bits` bits.
    pub fn nonzero(&mut self, bits: usize) -> Integer {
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
    pub fn normal(&mut self, bits: usize, weight: Integer) -> Integer {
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
