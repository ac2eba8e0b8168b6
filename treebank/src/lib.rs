//! Treebank formats, grammar extraction and scoring.
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.
