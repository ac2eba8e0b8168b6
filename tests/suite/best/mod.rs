//! Weighted grammars: the best derivation, the next best, and the estimates.
