//! The weights of one grammar, ready to be looked up.

use rustc_hash::FxHashMap;

use super::clues::Clue;
use super::subjects::{Rules, Subject, TreeFacts, tree_facts};
use super::weights::Weights;

/// The weights that count where a clue has one value.
pub type Conditional = FxHashMap<Subject, f64>;

#[derive(Default)]
pub struct Table {
    pub learnt: Weights,
    /// The score of each clause or function. `None` if the grammar has no weights at all.
    pub rules: Option<Vec<f64>>,
    /// The other weights that have no condition.
    plain: FxHashMap<Subject, f64>,
    by_clue: [FxHashMap<String, Conditional>; Clue::ALL.len()],
    /// For a TAG.
    pub trees: Vec<TreeFacts>,
    /// Whether some rule has a score above 0, which a best-first search cannot take.
    pub has_gains: bool,
}

impl Table {
    pub fn written(rules: Rules<'_>) -> Self {
        let trees = rules.tag().map(tree_facts).unwrap_or_default();
        Self { rules: rules.written(), trees, ..Self::default() }.settled()
    }

    /// The learnt weight of a rule replaces the written one. The error says which weight is wrong.
    pub fn new(rules: Rules<'_>, learnt: Weights) -> Result<Self, String> {
        let mut table = Self::written(rules);
        if learnt.is_empty() {
            return Ok(table);
        }
        let (subjects, scores) = (rules.by_name(), table.rules.get_or_insert_default());
        scores.resize(rules.count(), 0.0);
        // The keys are sorted, so that those of one subject come together.
        let mut last: Option<(&[String], Subject)> = None;
        for (key, weight) in learnt.iter() {
            let wrong = |cause: &str| format!("the weight of `{}` {cause}", key.join(" "));
            if weight.is_nan() || weight == f64::INFINITY {
                return Err(wrong("is not a number"));
            }
            let Some((name, condition)) = key.split_first_chunk::<2>() else {
                return Err(wrong("needs a kind and a name, as in `clause 3`"));
            };
            let known = last.filter(|(known, _)| *known == name).map(|(_, subject)| subject);
            let subject = (known.or_else(|| subjects.get(name).copied()))
                .ok_or_else(|| wrong(&format!("is on no {} of this grammar", name[0])))?;
            last = Some((name, subject));
            match (subject, condition) {
                (Subject::Rule(rule), []) => scores[rule as usize] = weight,
                (_, []) => _ = table.plain.insert(subject, weight),
                (_, [clue, value]) => {
                    let is_read = |clue: &Clue| subject.clues(rules).contains(clue);
                    let clue = Clue::ALL.into_iter().filter(is_read).find(|it| it.name() == clue);
                    let clue = clue.ok_or_else(|| wrong("has a condition that it cannot have"))?;
                    let values = &mut table.by_clue[clue as usize];
                    values.entry(value.clone()).or_default().insert(subject, weight);
                }
                _ => return Err(wrong("has a condition that is not a clue with its value")),
            }
        }
        Ok(Self { learnt, ..table }.settled())
    }

    fn settled(self) -> Self {
        Self { has_gains: self.rules.iter().flatten().any(|&score| score > 0.0), ..self }
    }

    /// The weight of a subject that holds at every word.
    pub fn of(&self, subject: Subject) -> f64 {
        match subject {
            Subject::Rule(rule) => self.rules.as_ref().map_or(0.0, |all| all[rule as usize]),
            _ => self.plain.get(&subject).copied().unwrap_or(0.0),
        }
    }

    pub fn has_clue(&self, clue: Clue) -> bool {
        !self.by_clue[clue as usize].is_empty()
    }

    pub fn conditional(&self, clue: Clue, value: &str) -> Option<&Conditional> {
        self.by_clue[clue as usize].get(value)
    }
}

impl Subject {
    /// The clues that its weights can have. Only what stands on a word can have any.
    pub fn clues(self, rules: Rules<'_>) -> &'static [Clue] {
        match self {
            Self::Rule(rule) if rules.tree(rule).is_some() => {
                &[Clue::Word, Clue::Previous, Clue::Next]
            }
            Self::Family(_) => &[Clue::Word, Clue::Ending],
            Self::Category(_) => &Clue::ALL,
            _ => &[],
        }
    }
}
