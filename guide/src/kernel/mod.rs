//! The two inner loops of the guide, in scalar and vector form. Each works on one word of up to 64
//! neighbouring rows, picked by a mask.

mod min_plus;

use rangeguide_runtime::base::rows::ones;

pub use min_plus::{LANES, Lanes, MinPlus};

/// `rows` and `marks` have a multiple of eight words, and a word for every bit of `mask`.
pub trait Kernel: Copy + MinPlus {
    /// The union of the picked rows.
    fn gather(self, rows: &[u64], mask: u64) -> u64;

    /// Adds to `marks` what each picked row shares with `wanted`. Returns the rows that share some.
    fn sift(self, rows: &[u64], marks: &mut [u64], mask: u64, wanted: u64) -> u64;
}

/// Code to be compiled once for each kernel. `with` must be inlined, to get the kernel's instructions.
pub trait Work {
    type Output;

    fn with(self, kernel: impl Kernel) -> Self::Output;
}

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Vectors(Choice);

#[derive(Clone, Copy, Debug)]
enum Choice {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Default for Vectors {
    /// The widest.
    fn default() -> Self {
        Self::available().last().unwrap_or(Self(Choice::Scalar))
    }
}

impl Vectors {
    /// From none at all to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        let choices = [
            Some(Choice::Scalar),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Choice::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Choice::Avx512),
        ];
        choices.into_iter().flatten().map(Self)
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Choice::Scalar => "scalar",
            #[cfg(target_arch = "x86_64")]
            Choice::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Choice::Avx512(_) => "avx512",
        }
    }

    pub(crate) fn run<W: Work>(self, work: W) -> W::Output {
        match self.0 {
            Choice::Scalar => work.with(Scalar),
            #[cfg(target_arch = "x86_64")]
            Choice::Avx2(kernel) => kernel.run(work),
            #[cfg(target_arch = "x86_64")]
            Choice::Avx512(kernel) => kernel.run(work),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Scalar;

impl Kernel for Scalar {
    #[inline(always)]
    fn gather(self, rows: &[u64], mask: u64) -> u64 {
        ones(mask).fold(0, |union, row| union | rows[row])
    }

    #[inline(always)]
    fn sift(self, rows: &[u64], marks: &mut [u64], mask: u64, wanted: u64) -> u64 {
        ones(mask).fold(0, |sharing, row| {
            let shared = rows[row] & wanted;
            marks[row] |= shared;
            sharing | u64::from(shared != 0) << row
        })
    }
}

#[cfg(target_arch = "x86_64")]
mod x86;

#[cfg(test)]
mod tests {
    use super::*;

    struct Both<'a>(&'a [u64], u64, u64);

    impl Work for Both<'_> {
        type Output = (u64, u64, Vec<u64>);

        fn with(self, kernel: impl Kernel) -> Self::Output {
            let Both(rows, mask, wanted) = self;
            let mut marks = vec![1; rows.len()];
            (kernel.gather(rows, mask), kernel.sift(rows, &mut marks, mask, wanted), marks)
        }
    }

    #[test]
    fn every_kernel_agrees_with_the_definition() {
        let mut state = 0x2545_f491_4f6c_dd1d_u64;
        let mut random = |density: u32| {
            (0..density).fold(u64::MAX, |bits, _| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                bits & (state ^ state >> 29)
            })
        };
        for case in 0..2000 {
            let length = 8 * (1 + case % 8) as usize;
            let rows: Vec<u64> = (0..length).map(|_| random(4)).collect();
            let (mask, wanted) = (random(case % 5) >> (64 - length), random(2));
            let picked = |row: usize| if mask >> row & 1 == 1 { rows[row] } else { 0 };
            let expected = (
                (0..length).map(picked).fold(0, |a, b| a | b),
                (0..length).filter(|&row| picked(row) & wanted != 0).map(|row| 1 << row).sum(),
                (0..length).map(|row| picked(row) & wanted | 1).collect(),
            );
            for vectors in Vectors::available() {
                assert_eq!(vectors.run(Both(&rows, mask, wanted)), expected, "{}", vectors.name());
            }
        }
    }
}
