//! The kernels for AVX2 and AVX-512.
//!
//! Choosing instructions at run time needs `unsafe`. `ratios -- kernels` measures what it gains.
//! A value of either type can only come from `detect`, and so proves that the processor has them.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::ops::Range;

use super::{Kernel, Scalar, Work};

/// Up to so many rows, picking them one by one is faster than any vector.
const FEW_ROWS: u32 = 2;

/// The groups of `lanes` rows from the first picked row to the last.
#[inline(always)]
fn groups(mask: u64, lanes: u32) -> Range<usize> {
    (mask.trailing_zeros() / lanes) as usize..(64 - mask.leading_zeros()).div_ceil(lanes) as usize
}

macro_rules! proof_of {
    ($name:ident, $($feature:tt),*) => {
        #[derive(Clone, Copy, Debug)]
        pub struct $name(());

        impl $name {
            pub fn detect() -> Option<Self> {
                ($(is_x86_feature_detected!($feature))&&*).then_some(Self(()))
            }

            pub fn run<W: Work>(self, work: W) -> W::Output {
                $(#[target_feature(enable = $feature)])*
                fn enabled<W: Work>(kernel: $name, work: W) -> W::Output {
                    work.with(kernel)
                }
                // SAFETY: `self` proves that the processor has these features.
                unsafe { enabled(self, work) }
            }
        }
    };
}

proof_of!(Avx2, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");
proof_of!(Avx512, "avx512f", "bmi1", "bmi2", "lzcnt", "popcnt");

impl Avx2 {
    /// Four rows, with those cleared that the mask does not pick.
    #[inline(always)]
    fn picked(self, rows: &[u64], mask: u64, group: usize) -> __m256i {
        let four = &rows[4 * group..][..4];
        // SAFETY: `self` proves AVX2, and `four` has the 32 bytes that are read.
        unsafe {
            let signs = _mm256_set_epi64x(60, 61, 62, 63);
            let lanes = _mm256_sllv_epi64(_mm256_set1_epi64x((mask >> (4 * group)) as i64), signs);
            let lanes = _mm256_cmpgt_epi64(_mm256_setzero_si256(), lanes);
            _mm256_and_si256(lanes, _mm256_loadu_si256(four.as_ptr().cast()))
        }
    }
}

impl Kernel for Avx2 {
    #[inline(always)]
    fn gather(self, rows: &[u64], mask: u64) -> u64 {
        if mask.count_ones() <= 2 * FEW_ROWS {
            return Scalar.gather(rows, mask);
        }
        // SAFETY: `self` proves AVX2.
        unsafe {
            let mut union = _mm256_setzero_si256();
            for group in groups(mask, 4) {
                union = _mm256_or_si256(union, self.picked(rows, mask, group));
            }
            let half =
                _mm_or_si128(_mm256_castsi256_si128(union), _mm256_extracti128_si256(union, 1));
            (_mm_extract_epi64(half, 0) | _mm_extract_epi64(half, 1)) as u64
        }
    }

    #[inline(always)]
    fn sift(self, rows: &[u64], marks: &mut [u64], mask: u64, wanted: u64) -> u64 {
        if mask.count_ones() <= 2 * FEW_ROWS {
            return Scalar.sift(rows, marks, mask, wanted);
        }
        let mut sharing = 0;
        for group in groups(mask, 4) {
            let four = marks[4 * group..][..4].as_mut_ptr().cast();
            // SAFETY: `self` proves AVX2, and `four` points to the 32 bytes that are read and written.
            let empty = unsafe {
                let shared = _mm256_and_si256(
                    self.picked(rows, mask, group),
                    _mm256_set1_epi64x(wanted as i64),
                );
                _mm256_storeu_si256(four, _mm256_or_si256(_mm256_loadu_si256(four), shared));
                _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(
                    shared,
                    _mm256_setzero_si256(),
                )))
            };
            sharing |= (empty as u64 ^ 0xf) << (4 * group);
        }
        sharing
    }
}

impl Avx512 {
    /// Eight rows, with those cleared that the mask does not pick.
    #[inline(always)]
    fn picked(self, rows: &[u64], mask: u64, group: usize) -> __m512i {
        let eight = &rows[8 * group..][..8];
        // SAFETY: `self` proves AVX-512, and `eight` has the 64 bytes that are read.
        unsafe { _mm512_maskz_loadu_epi64((mask >> (8 * group)) as u8, eight.as_ptr().cast()) }
    }
}

impl Kernel for Avx512 {
    #[inline(always)]
    fn gather(self, rows: &[u64], mask: u64) -> u64 {
        if mask.count_ones() <= FEW_ROWS {
            return Scalar.gather(rows, mask);
        }
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let mut union = _mm512_setzero_si512();
            for group in groups(mask, 8) {
                union = _mm512_or_si512(union, self.picked(rows, mask, group));
            }
            _mm512_reduce_or_epi64(union) as u64
        }
    }

    #[inline(always)]
    fn sift(self, rows: &[u64], marks: &mut [u64], mask: u64, wanted: u64) -> u64 {
        if mask.count_ones() <= FEW_ROWS {
            return Scalar.sift(rows, marks, mask, wanted);
        }
        let mut sharing = 0;
        for group in groups(mask, 8) {
            let eight = marks[8 * group..][..8].as_mut_ptr().cast();
            // SAFETY: `self` proves AVX-512, and `eight` points to the 64 bytes that are read and written.
            let filled = unsafe {
                let shared = _mm512_and_si512(
                    self.picked(rows, mask, group),
                    _mm512_set1_epi64(wanted as i64),
                );
                _mm512_storeu_si512(eight, _mm512_or_si512(_mm512_loadu_si512(eight), shared));
                _mm512_test_epi64_mask(shared, shared)
            };
            sharing |= u64::from(filled) << (8 * group);
        }
        sharing
    }
}
