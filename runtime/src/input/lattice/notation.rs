//! SYNTAX's notation for a lattice: `Jean{+np}; ( du{+d} | de{+p} le{+d} ) pain`.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;

use super::{Lattice, LatticeError, Token};
use crate::base::ids::Position;

impl Lattice {
    pub fn from_notation(text: &str) -> Result<Self, LatticeError> {
        Self::from_notation_within(text, |_| Ok(()))
    }

    /// Optional words in a row make edges by the square of their number. So `admit` is told how many
    /// there are as they are made, and may name a limit.
    pub fn from_notation_within(
        text: &str,
        admit: impl Fn(usize) -> Result<(), String>,
    ) -> Result<Self, LatticeError> {
        let mut reader = Reader { chars: text.chars().zip(1..).peekable() };
        let mut graph = Graph::default();
        // The whole line is a group, so that `a | b` needs no parentheses.
        let mut groups = vec![Group { column: 1, start: 0, ends: Vec::new() }];
        let mut here = 0;
        while let Some((next, column)) = reader.peek_past(|c| c.is_whitespace() || c == ';') {
            if !"(|)".contains(next) {
                here = graph.add_word(here, reader.word()?, reader.preterminals()?);
                continue;
            }
            reader.chars.next();
            let innermost = groups.len() - 1;
            match next {
                '(' => groups.push(Group { column, start: here, ends: Vec::new() }),
                '|' => {
                    groups[innermost].ends.push(here);
                    here = groups[innermost].start;
                }
                _ if innermost == 0 => return Err(error(column, "this `)` closes nothing")),
                _ => here = graph.join(groups.remove(innermost).ends, here),
            }
        }
        if let Some(open) = groups[1..].last() {
            return Err(error(open.column, "this `(` is never closed"));
        }
        let end = graph.join(groups.remove(0).ends, here);
        graph.without_skips(end, admit)
    }
}

fn error(column: usize, cause: &'static str) -> LatticeError {
    LatticeError::Notation { column, cause }
}

struct Group {
    column: usize,
    start: Position,
    /// Where each finished alternative ends.
    ends: Vec<Position>,
}

/// Tokens, and skips that join the alternatives of a group. Both lead to higher nodes.
#[derive(Default)]
struct Graph {
    tokens: Vec<Token>,
    skips: BTreeMap<Position, BTreeSet<Position>>,
    last_node: Position,
}

impl Graph {
    fn add_word(
        &mut self,
        from: Position,
        word: String,
        preterminals: Vec<Option<String>>,
    ) -> Position {
        self.last_node += 1;
        let token = Token { from, to: self.last_node, word, ..Token::default() };
        let tokens =
            preterminals.into_iter().map(|preterminal| Token { preterminal, ..token.clone() });
        self.tokens.extend(tokens);
        self.last_node
    }

    fn join(&mut self, ends: Vec<Position>, last_end: Position) -> Position {
        self.last_node += 1;
        for end in ends.into_iter().chain([last_end]) {
            self.skips.entry(end).or_default().insert(self.last_node);
        }
        self.last_node
    }

    /// Lets each token end at every node that skips lead on to, if something starts there.
    fn without_skips(
        self,
        end: Position,
        admit: impl Fn(usize) -> Result<(), String>,
    ) -> Result<Lattice, LatticeError> {
        let starts: BTreeSet<Position> = self.tokens.iter().map(|token| token.from).collect();
        let landings = |from: Position| {
            let (mut reached, mut open) = (BTreeSet::from([from]), vec![from]);
            while let Some(node) = open.pop() {
                let onward = self.skips.get(&node).into_iter().flatten();
                open.extend(onward.filter(|&&next| reached.insert(next)));
            }
            reached.retain(|node| *node == end || starts.contains(node));
            reached
        };
        let from_start = landings(0);
        let has_empty_path = from_start.contains(&end) && !self.tokens.is_empty();
        let mut tokens = Vec::new();
        for word in self.tokens.chunk_by(|a, b| a.to == b.to) {
            let from = word[0].from;
            let also_first = (from != 0 && from_start.contains(&from)).then_some(0);
            for to in landings(word[0].to) {
                admit(tokens.len()).map_err(LatticeError::Limit)?;
                for from in std::iter::once(from).chain(also_first) {
                    tokens.extend(word.iter().map(|token| Token { from, to, ..token.clone() }));
                }
            }
        }
        Ok(Lattice { has_empty_path, ..Lattice::from_graph(tokens)? })
    }
}

struct Reader<Chars: Iterator<Item = (char, usize)>> {
    /// Characters with their columns.
    chars: Peekable<Chars>,
}

impl<Chars: Iterator<Item = (char, usize)>> Reader<Chars> {
    fn peek_past(&mut self, skip: impl Fn(char) -> bool) -> Option<(char, usize)> {
        while self.chars.next_if(|&(c, _)| skip(c)).is_some() {}
        self.chars.peek().copied()
    }

    fn word(&mut self) -> Result<String, LatticeError> {
        let column = self.chars.peek().map_or(1, |&(_, column)| column);
        let quoted = self.chars.next_if(|&(c, _)| c == '"').is_some();
        let ends =
            |c: char| if quoted { c == '"' } else { c.is_whitespace() || "(){}|;".contains(c) };
        let mut word = String::new();
        while let Some((c, _)) = self.chars.next_if(|&(c, _)| !ends(c)) {
            word.push(if c == '\\' { self.chars.next().map_or(c, |(next, _)| next) } else { c });
        }
        if quoted && self.chars.next().is_none() {
            return Err(error(column, "this quote is never closed"));
        }
        if word.is_empty() { Err(error(column, "expected a word")) } else { Ok(word) }
    }

    /// What stands in braces, or a single `None` if there are none.
    fn preterminals(&mut self) -> Result<Vec<Option<String>>, LatticeError> {
        let Some(('{', opened)) = self.peek_past(char::is_whitespace) else {
            return Ok(vec![None]);
        };
        self.chars.next();
        let mut names = Vec::new();
        loop {
            match self.peek_past(char::is_whitespace) {
                None => return Err(error(opened, "this `{` is never closed")),
                Some(('}', _)) if names.is_empty() => {
                    return Err(error(opened, "these braces hold no pre-terminal"));
                }
                Some(('}', _)) => {
                    self.chars.next();
                    return Ok(names);
                }
                Some(_) => {
                    let name = Some(self.word()?);
                    if !names.contains(&name) {
                        names.push(name);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paths(text: &str) -> Vec<String> {
        let lattice = Lattice::from_notation(text).unwrap();
        let spell =
            |chain: Lattice| chain.tokens().iter().map(Token::symbol).collect::<Vec<_>>().join(" ");
        let mut paths: Vec<String> = lattice.paths().map(|path| spell(path.chain)).collect();
        assert_eq!(paths.len() as u64, lattice.path_count());
        paths.sort();
        paths
    }

    #[test]
    fn alternatives_differ_in_length() {
        assert_eq!(paths("mange; ( du{d} | de le ) pain"), ["mange d pain", "mange de le pain"]);
    }

    #[test]
    fn each_preterminal_is_a_path_but_the_word_is_listed_once() {
        assert_eq!(paths("la {d pro d} porte{n}"), ["d n", "pro n"]);
        let lattice = Lattice::from_notation("la{d pro} porte{n v}").unwrap();
        assert_eq!(lattice.words().collect::<Vec<_>>(), ["la", "porte"]);
    }

    #[test]
    fn an_empty_alternative_makes_a_group_optional() {
        assert_eq!(paths("(a|) b (c|(d|))"), ["a b", "a b c", "a b d", "b", "b c", "b d"]);
    }

    #[test]
    fn quotes_and_backslashes_protect_the_notation() {
        assert_eq!(paths(r#""(" \| "a b""#), ["( | a b"]);
    }

    #[test]
    fn mistakes_name_their_column() {
        for (text, column) in [("a ( b", 3), ("a ) b", 3), ("é{x", 2), ("a }", 3), ("a \"b", 3)] {
            let message = Lattice::from_notation(text).unwrap_err().to_string();
            assert!(message.starts_with(&format!("column {column}:")), "{text}: {message}");
        }
    }
}
