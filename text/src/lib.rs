//! The way in for all text: encodings, packing, lines, places, and messages that show a place.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

pub mod diagnostics;
mod encoding;
mod place;
pub mod source;
