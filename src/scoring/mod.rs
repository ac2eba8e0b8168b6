//! Where the score of a derivation comes from: the grammar's weights, written or learnt, and those
//! of the input.

pub(crate) mod clues;
pub(crate) mod scorer;
pub(crate) mod subjects;
pub(crate) mod table;
pub(crate) mod uses;
pub(crate) mod weights;
