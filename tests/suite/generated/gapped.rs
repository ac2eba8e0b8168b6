//! Dense weighted grammars with gaps, such as are read off a treebank.

use super::Dice;

pub const WORDS: [&str; 4] = ["a", "b", "c", "d"];
/// Each with its number of arguments. The last ones are the tags of the words.
const PREDICATES: [(&str, usize); 10] = [
    ("S", 1),
    ("P", 1),
    ("Q", 1),
    ("G", 2),
    ("H", 2),
    ("K", 3),
    ("A", 1),
    ("B", 1),
    ("C", 1),
    ("D", 1),
];
const CLAUSES_OF_PREDICATE: usize = 7;

/// As `.rcg` text. Every clause has two calls, and every gap is filled by some token.
pub fn grammar(dice: &mut Dice) -> String {
    let (phrases, tags) = PREDICATES.split_at(PREDICATES.len() - WORDS.len());
    let mut text = String::new();
    for &head in phrases {
        let clauses = std::iter::repeat_with(|| clause(dice, head)).flatten();
        text.extend(clauses.take(CLAUSES_OF_PREDICATE));
    }
    for ((tag, _), word) in tags.iter().zip(WORDS) {
        text += &format!("{tag}({word}) --> [0.5] .\n");
    }
    text
}

/// `None` if the dice have put two arguments of one call side by side, or missed the head's arity.
fn clause(dice: &mut Dice, (head, arity): (&str, usize)) -> Option<String> {
    let calls = [(); 2].map(|()| dice.pick(&PREDICATES));
    let mut order = Vec::new();
    for call in (0..2).flat_map(|call| vec![call; calls[call].1]) {
        dice.insert(&mut order, call);
    }
    let (mut arguments, mut of_calls) = (Vec::<String>::new(), [vec![], vec![]]);
    for (place, &call) in order.iter().enumerate() {
        if place == 0 || order[place - 1] == call || dice.one_in(3) {
            arguments.push(String::new());
        }
        *arguments.last_mut()? += &format!(" X{place}");
        of_calls[call].push(format!("X{place}"));
    }
    let [first, second] = [0, 1].map(|at| format!("{}({})", calls[at].0, of_calls[at].join(", ")));
    let weight = dice.pick(&["0.5", "0.2", "0.05", "0.01", "0.001"]);
    (arguments.len() == arity)
        .then(|| format!("{head}({}) --> {first} {second} [{weight}] .\n", arguments.join(",")))
}
