//! Sixteen costs at a time, for the weighted guide. Sums stop at the greatest number.

use super::Scalar;

pub const LANES: usize = 16;

pub trait MinPlus: Copy {
    type Lanes: Lanes;

    fn load(self, costs: &[u16; LANES]) -> Self::Lanes;
    fn splat(self, cost: u16) -> Self::Lanes;
}

pub trait Lanes: Copy {
    fn store(self, costs: &mut [u16; LANES]);
    fn plus(self, other: Self) -> Self;
    /// Never below 0.
    fn minus(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// What is above the limit becomes the greatest number.
    fn cut_at(self, limit: Self) -> Self;
    fn is_zero(self) -> bool;

    /// Whether some lane is lower than the other's.
    #[inline(always)]
    fn undercuts(self, other: Self) -> bool {
        !other.minus(self).is_zero()
    }
}

impl MinPlus for Scalar {
    type Lanes = [u16; LANES];

    #[inline(always)]
    fn load(self, costs: &[u16; LANES]) -> Self::Lanes {
        *costs
    }

    #[inline(always)]
    fn splat(self, cost: u16) -> Self::Lanes {
        [cost; LANES]
    }
}

#[inline(always)]
fn zip(mut lanes: [u16; LANES], other: [u16; LANES], with: fn(u16, u16) -> u16) -> [u16; LANES] {
    for lane in 0..LANES {
        lanes[lane] = with(lanes[lane], other[lane]);
    }
    lanes
}

impl Lanes for [u16; LANES] {
    #[inline(always)]
    fn store(self, costs: &mut Self) {
        *costs = self;
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        zip(self, other, u16::saturating_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        zip(self, other, u16::saturating_sub)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        zip(self, other, Ord::min)
    }

    #[inline(always)]
    fn cut_at(self, limit: Self) -> Self {
        zip(self, limit, |cost, limit| if cost > limit { u16::MAX } else { cost })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == [0; LANES]
    }
}

/// The compiler does not find these instructions by itself. The benchmark `best` has the gain.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod x86 {
    use std::arch::x86_64::*;

    use super::super::x86::{Avx2, Avx512};
    use super::{LANES, Lanes, MinPlus};

    /// Only a kernel that has AVX2 makes one, so that each proves that the processor has it.
    #[derive(Clone, Copy)]
    pub struct Wide(__m256i);

    macro_rules! makes_wide_lanes {
        ($($kernel:ty),*) => {$(
            impl MinPlus for $kernel {
                type Lanes = Wide;

                #[inline(always)]
                fn load(self, costs: &[u16; LANES]) -> Wide {
                    // SAFETY: `self` proves AVX2, and `costs` has the 32 bytes that are read.
                    Wide(unsafe { _mm256_loadu_si256(costs.as_ptr().cast()) })
                }

                #[inline(always)]
                fn splat(self, cost: u16) -> Wide {
                    // SAFETY: `self` proves AVX2.
                    Wide(unsafe { _mm256_set1_epi16(cost as i16) })
                }
            }
        )*};
    }

    makes_wide_lanes!(Avx2, Avx512);

    impl Lanes for Wide {
        #[inline(always)]
        fn store(self, costs: &mut [u16; LANES]) {
            // SAFETY: `self` proves AVX2, and `costs` has the 32 bytes that are written.
            unsafe { _mm256_storeu_si256(costs.as_mut_ptr().cast(), self.0) }
        }

        #[inline(always)]
        fn plus(self, other: Self) -> Self {
            // SAFETY: `self` proves AVX2.
            Self(unsafe { _mm256_adds_epu16(self.0, other.0) })
        }

        #[inline(always)]
        fn minus(self, other: Self) -> Self {
            // SAFETY: `self` proves AVX2.
            Self(unsafe { _mm256_subs_epu16(self.0, other.0) })
        }

        #[inline(always)]
        fn min(self, other: Self) -> Self {
            // SAFETY: `self` proves AVX2.
            Self(unsafe { _mm256_min_epu16(self.0, other.0) })
        }

        #[inline(always)]
        fn cut_at(self, limit: Self) -> Self {
            // SAFETY: `self` proves AVX2.
            Self(unsafe {
                let is_within = _mm256_cmpeq_epi16(self.min(limit).0, self.0);
                _mm256_or_si256(self.0, _mm256_xor_si256(is_within, _mm256_set1_epi16(-1)))
            })
        }

        #[inline(always)]
        fn is_zero(self) -> bool {
            // SAFETY: `self` proves AVX2.
            unsafe { _mm256_testz_si256(self.0, self.0) == 1 }
        }
    }
}
