//! The exact passes, and what they may ask of a guide.

pub mod best;
pub mod descent;
pub mod guide;
pub mod incremental;
pub mod unifying;
