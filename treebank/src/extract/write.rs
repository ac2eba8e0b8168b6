//! An extracted grammar as `.rcg` text, or as disco-dop's two files.

use rangeguide_runtime::model::notation::{predicate_name, terminal};

use super::Extracted;
use super::clauses::Clause;
use crate::Kind;

/// Six digits, in the shorter of the two notations.
fn decimal(weight: f64) -> String {
    let rounded: f64 = format!("{weight:.5e}").parse().unwrap_or(weight);
    if rounded < 0.001 { format!("{rounded:e}") } else { rounded.to_string() }
}

impl Extracted {
    pub fn to_rcg(&self) -> String {
        let kind = if self.kind == Kind::Phrases { "phrases" } else { "dependencies" };
        let mut text = format!(
            "% Read off {} trees with {} words.\n#treebank {kind}\n\n",
            self.trees, self.words
        );
        let names: Vec<String> =
            self.predicates.iter().map(|one| predicate_name(&one.name)).collect();
        for (clause, count) in &self.clauses {
            let total = self.predicates[clause.head].count;
            let weight = if self.has_supertags() { "1".into() } else { format!("{count}/{total}") };
            text += &format!("{} [{weight}] .\n", spelled(clause, &names));
        }
        text.push('\n');
        for entry in &self.lexicon {
            let word = terminal(&entry.terminal);
            for &(tag, weight) in &entry.tags {
                text += &format!("{}({word}) --> [{}] .\n", names[tag], decimal(weight));
            }
        }
        text
    }

    /// The texts of the `.rules` file and of the `.lex` file.
    pub fn to_rules_and_lexicon(&self) -> [String; 2] {
        let name = |id: usize| self.predicates[id].name.replace(char::is_whitespace, "_");
        let rule = |(clause, count): &(Clause, usize)| {
            let calls: Vec<String> = clause.calls.iter().map(|&call| name(call)).collect();
            let digits = |calls: &[u8]| calls.iter().map(u8::to_string).collect::<String>();
            let arguments: Vec<String> =
                clause.arguments.iter().map(|calls| digits(calls)).collect();
            let total = self.predicates[clause.head].count;
            format!(
                "{}\t{}\t{}\t{count}/{total}\n",
                name(clause.head),
                calls.join("\t"),
                arguments.join(",")
            )
        };
        let lexicon = self.lexicon.iter().map(|entry| {
            let tags = entry
                .tags
                .iter()
                .map(|&(tag, weight)| format!("\t{} {}", name(tag), decimal(weight)));
            format!(
                "{}{}\n",
                entry.terminal.replace(char::is_control, " "),
                tags.collect::<String>()
            )
        });
        [self.clauses.iter().map(rule).collect(), lexicon.collect()]
    }
}

/// Such as `S(X1 Y X2) --> VP_2(X1, X2) NP(Y)`.
fn spelled(clause: &Clause, names: &[String]) -> String {
    let mut variables = [Vec::new(), Vec::new(), Vec::new()];
    let mut next = |call: u8| {
        let fan_out = clause.arguments.iter().flatten().filter(|&&other| other == call).count();
        let (letter, of_call) =
            (["X", "Y", "Z"][usize::from(call)], &mut variables[usize::from(call)]);
        let name =
            if fan_out == 1 { letter.into() } else { format!("{letter}{}", of_call.len() + 1) };
        of_call.push(name.clone());
        name
    };
    let argument = |calls: &smallvec::SmallVec<_>| {
        calls.iter().map(|&call| next(call)).collect::<Vec<_>>().join(" ")
    };
    let arguments: Vec<String> = clause.arguments.iter().map(argument).collect();
    let call = |(&call, variables): (&usize, &Vec<String>)| {
        format!(" {}({})", names[call], variables.join(", "))
    };
    let calls: String = clause.calls.iter().zip(&variables).map(call).collect();
    format!("{}({}) -->{calls}", names[clause.head], arguments.join(", "))
}
