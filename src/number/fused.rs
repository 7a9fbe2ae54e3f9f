//! The fused multiply-add on vectors.
//!
//! **Contract.** Each lane is a·b + c rounded once, to nearest, on every processor. The tests of the
//! filter and of the modular arithmetic run at every vector level that the machine has.

use fearless_simd::f64x8;
use fearless_simd::prelude::*;

/// a·b + c
#[inline(always)]
pub(crate) fn fused<S: Simd>(a: f64x8<S>, b: f64x8<S>, c: f64x8<S>) -> f64x8<S> {
    // On x86 the instruction comes with vectors of four numbers.
    if const { S::f64s::LEN > 2 || !cfg!(any(target_arch = "x86", target_arch = "x86_64")) } {
        a.mul_add_precise(b, c)
    } else {
        emulated(a, b, c)
    }
}

/// The emulation is hundreds of instructions long. A copy at each use takes minutes to compile.
#[inline(never)]
fn emulated<S: Simd>(a: f64x8<S>, b: f64x8<S>, c: f64x8<S>) -> f64x8<S> {
    a.simd.vectorize(
        #[inline(always)]
        || a.mul_add_precise(b, c),
    )
}
