//! Formal languages, decided without a grammar.

/// Its sentence of n + 1 tokens has the n-th Catalan number of derivations.
pub const CATALAN: &str = "S(X Y) --> S(X) S(Y) .  S(a) --> .";

/// All words over the alphabet up to this length, the empty one included.
pub fn words(alphabet: &str, longest: usize) -> Vec<String> {
    let shorter = if longest == 0 { Vec::new() } else { words(alphabet, longest - 1) };
    let longer =
        alphabet.chars().flat_map(|first| shorter.iter().map(move |rest| format!("{first}{rest}")));
    std::iter::once(String::new()).chain(longer).collect()
}

/// The lengths, if the word is one run of each letter in this order. A run may be empty.
pub fn runs<const N: usize>(mut word: &str, letters: [char; N]) -> Option<[usize; N]> {
    let lengths = letters.map(|letter| {
        let before = word.len();
        word = word.trim_start_matches(letter);
        before - word.len()
    });
    word.is_empty().then_some(lengths)
}

pub fn is_anbncn(word: &str) -> bool {
    runs(word, ['a', 'b', 'c']).is_some_and(|[a, b, c]| a == b && b == c)
}

/// Whether the word is so many copies of another.
pub fn is_power(word: &str, copies: usize) -> bool {
    word[..word.len() / copies].repeat(copies) == word
}
