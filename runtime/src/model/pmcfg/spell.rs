//! From a tree of productions to its words.

use smallvec::SmallVec;

use crate::base::budget::{Budget, Limit};
use crate::model::pmcfg::syntax::{Concrete, Mark, Symbol};

pub enum Node {
    Applied(u32, SmallVec<[u32; 3]>),
    /// A literal, or a stand-in for a tree. Every constituent is this text.
    Text(String),
}

enum Leaf {
    Word(String),
    Symbol(Symbol),
}

/// The words of the root's first constituent. `word_for` spells a token.
pub fn words(
    concrete: &Concrete,
    nodes: &[Node],
    root: u32,
    mut word_for: impl FnMut(u32) -> String,
    budget: &Budget,
) -> Result<Vec<String>, Limit> {
    // From right to left, since `pre` looks at the next token.
    let mut leaves = Vec::new();
    let mut open: Vec<(u32, Symbol)> = Vec::new();
    let mut next = Some((root, 0));
    for step in 1u64.. {
        if step % 4096 == 0 {
            // Copying can double the length at each level, also of what is empty.
            budget.check(64 * (leaves.len() + open.len()) + step as usize)?;
        }
        if let Some((node, constituent)) = next.take() {
            match &nodes[node as usize] {
                Node::Text(text) => leaves.push(Leaf::Word(text.clone())),
                Node::Applied(production, _) => {
                    let sequence = concrete.sequence(concrete.production(*production), constituent);
                    open.extend(sequence.into_iter().map(|symbol| (node, symbol)));
                }
            }
        }
        let Some((node, symbol)) = open.pop() else { break };
        match (symbol, &nodes[node as usize]) {
            (Symbol::Argument { argument, constituent }, Node::Applied(_, children)) => {
                next = Some((children[usize::from(argument)], constituent));
            }
            (Symbol::Token(token), _) => leaves.push(Leaf::Word(word_for(token))),
            (Symbol::Pre(choice), _) => {
                let form = form_before(concrete, choice, &leaves);
                open.extend(form.iter().map(|&symbol| (node, symbol)));
            }
            _ => leaves.push(Leaf::Symbol(symbol)),
        }
    }
    Ok(join(leaves.into_iter().rev()))
}

fn form_before<'a>(concrete: &'a Concrete, choice: u32, later: &[Leaf]) -> &'a [Symbol] {
    let pre = &concrete.choices[choice as usize];
    let next = later.iter().rev().find_map(|leaf| match leaf {
        Leaf::Word(word) => Some(word),
        Leaf::Symbol(_) => None,
    });
    let fits = |prefixes: &[String]| {
        next.is_some_and(|word| prefixes.iter().any(|prefix| word.starts_with(prefix)))
    };
    let form = pre.forms.iter().find(|(_, prefixes)| fits(prefixes));
    let form = form.map_or(&pre.default[..], |(form, _)| form);
    let fallback = || pre.distinct_forms().first().copied().unwrap_or_default();
    if form.contains(&Symbol::Missing) { fallback() } else { form }
}

fn join(leaves: impl Iterator<Item = Leaf>) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let (mut binds, mut case) = (false, Case::Plain);
    for leaf in leaves {
        match leaf {
            Leaf::Word(word) => {
                let word = std::mem::take(&mut case).apply(word);
                match words.last_mut().filter(|_| binds) {
                    Some(last) => *last += &word,
                    None => words.push(word),
                }
                binds = false;
            }
            Leaf::Symbol(Symbol::Mark(Mark::Bind | Mark::SoftBind)) => binds = true,
            Leaf::Symbol(Symbol::Mark(Mark::Capital)) => case = case.max(Case::Capital),
            Leaf::Symbol(Symbol::Mark(Mark::AllCapitals)) => case = Case::AllCapitals,
            Leaf::Symbol(_) => {}
        }
    }
    words
}

/// How the marks before a token have it written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Case {
    #[default]
    Plain,
    Capital,
    AllCapitals,
}

impl Case {
    pub const ALL: [Self; 3] = [Self::Plain, Self::Capital, Self::AllCapitals];

    pub fn apply(self, token: String) -> String {
        let mut letters = token.chars();
        match (self, letters.next()) {
            (Self::Capital, Some(first)) => first.to_uppercase().chain(letters).collect(),
            (Self::AllCapitals, _) => token.to_uppercase(),
            _ => token,
        }
    }
}
