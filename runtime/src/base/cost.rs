//! Scores in fixed point. Sums of these are exact, so that their order never changes a result.

/// The cost of a score of -1.
pub const NAT: u64 = 1 << 28;
/// No single score counts for more than so many nats. Minus infinity counts for twice as many, so
/// that a derivation of probability 0 comes last.
const MOST_NATS: f64 = (1 << 19) as f64;

/// The negative of a score, which is a natural logarithm.
pub fn signed_cost(score: f64) -> i64 {
    let nats = match score {
        f64::NEG_INFINITY => 2.0 * MOST_NATS,
        _ => -score.clamp(-MOST_NATS, MOST_NATS),
    };
    (nats * NAT as f64).round() as i64
}
