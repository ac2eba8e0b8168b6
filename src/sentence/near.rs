//! Finds the words near a misspelled one in a sorted list that is too long to go through.
//!
//! Neighbours in the list share a prefix, and so the rows of their edit distances. Once a prefix is
//! too far from the word, all that begin with it are passed over.

/// In a large lexicon nearly any word is three slips from some other.
const MOST_SLIPS: usize = 2;

/// The names that the fewest slips turn into the word, apart from case. A slip adds, drops or
/// changes a letter, or swaps two. `sorted` is in the order of its names.
pub fn nearest_in<'a, T>(word: &str, sorted: &[T], name: impl Fn(&T) -> &'a str) -> Vec<&'a str> {
    let letters: Vec<char> = word.chars().map(folded).collect();
    let near = |most| {
        let mut found = within(&letters, most, sorted, &name);
        found.retain(|&other| other != word);
        found
    };
    (0..=MOST_SLIPS).map(near).find(|found| !found.is_empty()).unwrap_or_default()
}

fn folded(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}

fn within<'a, T>(
    word: &[char],
    most: usize,
    mut sorted: &[T],
    name: impl Fn(&T) -> &'a str,
) -> Vec<&'a str> {
    let mut distances = Distances { word, prefix: Vec::new(), rows: (0..=word.len()).collect() };
    let mut found = Vec::new();
    while let Some(next) = sorted.first().map(&name) {
        let shared = next.chars().zip(&distances.prefix).take_while(|(one, other)| one == *other);
        let shared = shared.count();
        distances.truncate(shared);
        let mut rest = next.char_indices().skip(shared);
        let passed = match rest.find(|&(_, letter)| distances.push(letter) > most) {
            Some((at, letter)) => {
                let prefix = &next[..at + letter.len_utf8()];
                leading(sorted, |other| name(other).starts_with(prefix))
            }
            None => {
                found.extend(distances.rows.last().filter(|&&all| all <= most).map(|_| next));
                1
            }
        };
        sorted = &sorted[passed..];
    }
    found
}

/// How many pass the test, which the first does. Most runs are short, so the steps begin small.
fn leading<T>(list: &[T], passes: impl Fn(&T) -> bool) -> usize {
    let mut bound = 1;
    while list.get(bound).is_some_and(&passes) {
        bound *= 2;
    }
    let known = bound / 2 + 1;
    known + list[known..bound.min(list.len())].partition_point(passes)
}

/// For each length of a prefix, a row with its distance from each prefix of the word.
struct Distances<'a> {
    word: &'a [char],
    prefix: Vec<char>,
    rows: Vec<usize>,
}

impl Distances<'_> {
    fn truncate(&mut self, length: usize) {
        self.prefix.truncate(length);
        self.rows.truncate((length + 1) * (self.word.len() + 1));
    }

    /// Returns the least distance that any name with the longer prefix can have.
    fn push(&mut self, letter: char) -> usize {
        let Self { word, prefix, rows } = self;
        let (width, before) = (word.len() + 1, prefix.last().copied().map(folded));
        prefix.push(letter);
        rows.push(prefix.len());
        let (letter, mut least) = (folded(letter), prefix.len());
        for (at, &wanted) in word.iter().enumerate() {
            let here = rows.len();
            let changed = rows[here - width - 1] + usize::from(letter != wanted);
            let mut distance = changed.min(rows[here - 1].min(rows[here - width]) + 1);
            if at > 0 && word[at - 1] == letter && before == Some(wanted) {
                distance = distance.min(rows[here - 2 * width - 2] + 1);
            }
            rows.push(distance);
            least = least.min(distance);
        }
        least
    }
}

#[cfg(test)]
mod tests {
    use rangeguide_text::diagnostics::all_nearest;

    use super::*;

    #[test]
    fn it_finds_what_comparing_with_every_name_does() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut word = |lengths: std::ops::Range<usize>| -> String {
            let length = random.usize(lengths);
            (0..length).map(|_| ['a', 'b', 'B', 'c', 'd', 'é'][random.usize(..6)]).collect()
        };
        let mut names: Vec<String> = (0..200).map(|_| word(1..8)).collect();
        names.sort();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        // At these lengths the plain search allows two slips too.
        for word in (0..300).map(|_| word(4..7)) {
            let mut found = nearest_in(&word, &names, |&name| name);
            found.dedup();
            assert_eq!(found, all_nearest(&word, names.iter().copied()), "{word}");
        }
    }
}
