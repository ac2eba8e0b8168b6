//! Checksums of what a run has read and written.

use serde::{Deserialize, Serialize};

use crate::cli::inputs::Line;

/// FNV-1a, which is the same in every build and can be carried on.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Digest(pub u64);

impl Default for Digest {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Digest {
    pub fn of_line(line: &Line) -> Self {
        Self::default().then(&(line.id as u64).to_le_bytes()).then(line.text.as_bytes())
    }

    pub fn then(self, bytes: &[u8]) -> Self {
        let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        Self(bytes.iter().fold(self.0, step))
    }
}
