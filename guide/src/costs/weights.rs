//! The costs of the guiding grammar as 16-bit numbers, in one unit.

use rangeguide_runtime::engines::best::{Cost, NAT};

use super::triangles::FAR;

/// Units are powers of two. This is 1/256 nat.
pub const FINEST_UNIT: u32 = NAT.ilog2() - 8;
/// In this unit everything is free, so that only what is impossible is far.
pub const FREE: u32 = FINEST_UNIT + 16;

pub fn rounded(cost: Cost, unit: u32) -> u16 {
    if unit == FREE { 0 } else { (cost >> unit).min(FAR.into()) as u16 }
}

pub struct Weights {
    pub of_clauses: Vec<u16>,
    pub of_links: Vec<u16>,
    /// What it costs each node to derive an empty range, if any can.
    pub of_empty: Vec<u16>,
}
