//! Random PMCFGs, and their sentences by definition: every tree is built and written out.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::generated::Dice;

const CATEGORIES: usize = 4;
const MOST_TREES: usize = 60;
const MOST_SYMBOLS: usize = 9;

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Token(&'static str),
    Argument(usize, usize),
    Mark(&'static str),
    /// `a` or `ab`.
    Pre,
}

struct Rule {
    function: Option<String>,
    category: usize,
    constituents: Vec<Vec<Symbol>>,
    calls: Vec<usize>,
}

pub struct Pmcfg {
    widths: Vec<usize>,
    rules: Vec<Rule>,
}

#[derive(Clone)]
struct Tree<'a>(&'a Rule, Vec<Tree<'a>>);

/// Each sentence with its abstract trees.
pub type Language = BTreeMap<Vec<String>, BTreeSet<String>>;

impl Pmcfg {
    /// `marks` are those that it may use. Without recursion its language is finite.
    pub fn random(dice: &mut Dice, marks: &[&'static str], is_recursive: bool) -> Self {
        let widths: Vec<usize> =
            (0..CATEGORIES).map(|at| if at == 0 { 1 } else { dice.within(1..=3) }).collect();
        let mut rules = Vec::new();
        for category in 0..CATEGORIES {
            for number in 0..dice.within(1..=3) {
                let lowest = if is_recursive && number > 0 { 0 } else { category + 1 };
                let count = if lowest == CATEGORIES {
                    0
                } else {
                    dice.within(usize::from(category == 0)..=2)
                };
                let calls: Vec<usize> =
                    (0..count).map(|_| dice.within(lowest..=CATEGORIES - 1)).collect();
                let mut sequence = || {
                    let length = dice.within(0..=if category == 0 { 4 } else { 2 });
                    (0..length).map(|_| symbol(dice, &calls, &widths, marks)).collect()
                };
                let constituents = (0..widths[category]).map(|_| sequence()).collect();
                // Few names, so that rules are often variants of one function.
                let function =
                    (count != 1 || !dice.one_in(4)).then(|| format!("f{count}{}", dice.below(3)));
                rules.push(Rule { function, category, constituents, calls });
            }
        }
        Self { widths, rules }
    }

    /// From the trees up to a depth. `None` if they are too many or too long.
    pub fn language(&self, depth: usize) -> Option<Language> {
        let mut language = Language::new();
        for tree in self.trees(0, depth)? {
            let (mut symbols, mut used) = (Vec::new(), BTreeSet::new());
            tree.expand(0, &mut symbols, &mut used);
            if symbols.len() > MOST_SYMBOLS {
                return None;
            }
            for words in sentences(&symbols) {
                language.entry(words).or_default().insert(tree.written(&used, true));
            }
        }
        Some(language)
    }

    fn trees(&self, category: usize, depth: usize) -> Option<Vec<Tree<'_>>> {
        let mut all = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.category == category && depth > 0) {
            let mut trees = vec![Tree(rule, Vec::new())];
            for &call in &rule.calls {
                let below = self.trees(call, depth - 1)?;
                let pairs =
                    trees.iter().flat_map(|tree| below.iter().map(move |child| (tree, child)));
                trees = pairs
                    .map(|(tree, child)| {
                        Tree(rule, tree.1.iter().chain([child]).cloned().collect())
                    })
                    .collect();
            }
            all.extend(trees);
        }
        (all.len() <= MOST_TREES).then_some(all)
    }
}

fn symbol(dice: &mut Dice, calls: &[usize], widths: &[usize], marks: &[&'static str]) -> Symbol {
    if !calls.is_empty() && !dice.one_in(3) {
        let call = dice.below(calls.len());
        Symbol::Argument(call, dice.below(widths[calls[call]]))
    } else if marks.is_empty() || !dice.one_in(3) {
        Symbol::Token(dice.pick(&["a", "b", "ab"]))
    } else {
        Some(dice.pick(marks)).filter(|&mark| mark != "pre").map_or(Symbol::Pre, Symbol::Mark)
    }
}

impl Tree<'_> {
    /// `used` gets the address of each subtree that has a part in the string.
    fn expand(&self, constituent: usize, out: &mut Vec<Symbol>, used: &mut BTreeSet<usize>) {
        used.insert(std::ptr::from_ref(self).addr());
        for &symbol in &self.0.constituents[constituent] {
            match symbol {
                Symbol::Argument(call, field) => self.1[call].expand(field, out, used),
                other => out.push(other),
            }
        }
    }

    fn written(&self, used: &BTreeSet<usize>, is_outermost: bool) -> String {
        let arguments = self.1.iter().map(|child| format!(" {}", child.written(used, false)));
        match &self.0.function {
            _ if !used.contains(&std::ptr::from_ref(self).addr()) => "?".into(),
            None => self.1[0].written(used, is_outermost),
            Some(name) if is_outermost || self.1.is_empty() => {
                name.clone() + &arguments.collect::<String>()
            }
            Some(name) => format!("({name}{})", arguments.collect::<String>()),
        }
    }
}

/// Every way to write the symbols.
fn sentences(symbols: &[Symbol]) -> Vec<Vec<String>> {
    if symbols.contains(&Symbol::Mark("nonExist")) {
        return Vec::new();
    }
    let (mut texts, mut marks) = (vec![String::new()], Vec::new());
    for &symbol in symbols {
        let forms = match symbol {
            Symbol::Token(token) => vec![token],
            Symbol::Pre => vec!["a", "ab"],
            Symbol::Mark(mark) => {
                marks.push(mark);
                continue;
            }
            Symbol::Argument(..) => unreachable!(),
        };
        let has = |mark| marks.contains(&mark);
        let joints = match (has("BIND"), has("SOFT_BIND") || has("SOFT_SPACE")) {
            (true, _) => vec![""],
            (_, true) => vec!["", " "],
            _ => vec![" "],
        };
        let capitals = if has("ALL_CAPIT") { 2 } else { usize::from(has("CAPIT")) };
        let cased = |form: &str| {
            let (upper, lower) = form.split_at(capitals.min(form.len()));
            upper.to_uppercase() + lower
        };
        let endings: Vec<String> = joints
            .iter()
            .flat_map(|joint| forms.iter().map(move |form| format!("{joint}{}", cased(form))))
            .collect();
        texts = texts
            .iter()
            .flat_map(|text| endings.iter().map(move |end| format!("{text}{end}")))
            .collect();
        marks.clear();
    }
    texts.iter().map(|text| text.split_whitespace().map(Into::into).collect()).collect()
}

impl fmt::Display for Pmcfg {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for rule in &self.rules {
            let symbol = |symbol: &Symbol| match symbol {
                Symbol::Token(token) => format!("{token} "),
                Symbol::Argument(call, field) => format!("X{call}{field} "),
                Symbol::Mark(mark) => format!("&{mark} "),
                Symbol::Pre => "&pre(ab / b, a) ".into(),
            };
            let constituents: Vec<String> = rule
                .constituents
                .iter()
                .map(|symbols| symbols.iter().map(symbol).collect())
                .collect();
            let name = rule.function.as_ref().map_or(String::new(), |name| format!("{name}: "));
            write!(out, "{name}C{}({}) <--", rule.category, constituents.join(", "))?;
            for (call, &category) in rule.calls.iter().enumerate() {
                let variables: Vec<String> =
                    (0..self.widths[category]).map(|field| format!("X{call}{field}")).collect();
                write!(out, " C{category}({})", variables.join(", "))?;
            }
            writeln!(out, " .")?;
        }
        Ok(())
    }
}
