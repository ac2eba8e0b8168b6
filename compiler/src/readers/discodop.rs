//! disco-dop's grammars: a `.rules` file, in its PLCFRS or its bitpar format, and the `.lex` file
//! beside it. Weights are counts, which are normalized for each head.

use std::path::Path;
use std::sync::Arc;

use rangeguide_runtime::model::word_classes::Model;
use rustc_hash::FxHashMap;

use super::written::{self, Lexicon, Module, WrittenCall, WrittenClause, WrittenSymbol};
use crate::Draft;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;

const STARTS: [&str; 2] = ["ROOT", "TOP"];

/// By its name or, failing that, by a first line such as `S NP VP 01 3`.
pub fn is_rules_file(source: &Source) -> bool {
    let fields: Vec<&str> =
        lines(source).next().unwrap_or_default().split_whitespace().take(6).collect();
    let is_rule = matches!(fields[..], [head, _, .., function, weight]
        if !head.contains(['(', '%', '#']) && !fields.contains(&"->")
            && is_yield_function(function) && count(weight).is_some());
    is_rule || stem(&source.name).is_some() && !fields.iter().any(|field| field.contains("->"))
}

pub fn read(source: &Arc<Source>) -> Result<Draft, Diagnostics> {
    let lexicon_source = lexicon_beside(source)?;
    let (mut clauses, mut errors) = (Vec::new(), Vec::new());
    let first_field = lines(source).next().and_then(|line| line.split_whitespace().next());
    let is_bitpar = first_field.and_then(count).is_some();
    for line in lines(source) {
        errors.extend(rule(source, line, is_bitpar).map(|rule| clauses.push(rule)).err());
    }
    let model = Model::of_lexicon(lines(&lexicon_source).map(|line| word_and_tags(line).0));
    for line in lines(&lexicon_source) {
        errors.extend(entries(&lexicon_source, line, model, &mut clauses).err());
    }
    let clauses = normalized(clauses);
    let head = |name: &&str| clauses.iter().find(|clause| clause.head.name == *name);
    let start = STARTS.iter().find_map(head);
    let start = start.map(|clause| (clause.head.name.clone(), clause.head.place.clone()));
    let mut module = Module { source: source.clone(), clauses, start };
    if lines(source).next().is_none() {
        errors.push(Diagnostic::error("this grammar has no rules").at(source.place(0..0)));
    }
    let lexicon = Lexicon::take_from(&mut module, false);
    let mut draft = written::resolve_after(errors, &[module], &[])?;
    lexicon.add_to(&mut draft);
    if model == Some(Model::Other) {
        let warning = Diagnostic::warning(format!(
            "the classes of unknown words in {} are merged into one",
            lexicon_source.name
        ));
        draft.warnings.push(warning.hint("only the models `4`, `6` and `base` are told apart"));
    }
    Ok(draft)
}

fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text.lines().map(str::trim).filter(|line| !line.is_empty())
}

fn stem(name: &str) -> Option<&str> {
    name.strip_suffix(".gz").unwrap_or(name).strip_suffix(".rules")
}

fn lexicon_beside(source: &Source) -> Result<Arc<Source>, Diagnostic> {
    let name = &source.name;
    let Some(stem) = stem(name) else {
        let error = Diagnostic::error(format!("{name} has rules of disco-dop, but no lexicon"));
        return Err(error.hint("name it NAME.rules, with NAME.lex beside it"));
    };
    let mut names = [format!("{stem}.lex"), format!("{stem}.lex.gz")];
    if name.ends_with(".gz") {
        names.reverse();
    }
    let Some(found) = names.iter().map(Path::new).find(|path| path.exists()) else {
        let message = format!("{name} needs its lexicon, but there is no {}", names.join(" or "));
        return Err(Diagnostic::error(message));
    };
    Source::open(found, source.encoding)
}

fn is_yield_function(text: &str) -> bool {
    text.split(',').all(|part| !part.is_empty() && part.bytes().all(|call| b"01".contains(&call)))
}

/// A positive decimal, fraction or hexadecimal float.
fn count(text: &str) -> Option<f64> {
    let hexadecimal = || {
        let (mantissa, exponent) = text.strip_prefix("0x")?.split_once('p')?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = u64::from_str_radix(&format!("{whole}{fraction}"), 16).ok()?;
        let exponent = f64::from(exponent.parse::<i32>().ok()?) - 4.0 * fraction.len() as f64;
        Some(digits as f64 * exponent.exp2())
    };
    written::number(text).or_else(hexadecimal).filter(|count| count.is_normal())
}

fn weight(source: &Arc<Source>, text: &str) -> Result<f64, Diagnostic> {
    count(text).ok_or_else(|| {
        let error = Diagnostic::error(format!("expected a positive weight, but found `{text}`"));
        error.at(source.place_of(text))
    })
}

fn call(source: &Arc<Source>, name: &str, arguments: Vec<Vec<WrittenSymbol>>) -> WrittenCall {
    WrittenCall { name: name.into(), negated: false, arguments, place: source.place_of(name) }
}

fn rule(source: &Arc<Source>, line: &str, is_bitpar: bool) -> Result<WrittenClause, Diagnostic> {
    let error = |message: &str, text| Diagnostic::error(message).at(source.place_of(text));
    let fields: Vec<&str> = line.split_whitespace().collect();
    // For each argument of the head, the calls that its variables belong to.
    let (head, calls, owners, count): (_, _, Vec<Vec<usize>>, _) = match (is_bitpar, &fields[..]) {
        (true, [count, head, calls @ ..]) if !calls.is_empty() => {
            (head, calls, vec![(0..calls.len()).collect()], count)
        }
        (true, _) => return Err(error("expected a weight, a head and its children", line)),
        (false, [head, calls @ .., function, count]) if matches!(calls.len(), 1 | 2) => {
            if !is_yield_function(function) || function.contains('1') != (calls.len() == 2) {
                let error = error("this is no yield function for the children before it", function);
                return Err(error.hint("0 and 1 are the ranges of the children, as in `01,0`"));
            }
            let owners = |part: &str| part.bytes().map(|call| usize::from(call - b'0')).collect();
            (head, calls, function.split(',').map(owners).collect(), count)
        }
        (false, _) => {
            let expected = "expected a head, one or two children, a yield function and a weight";
            return Err(error(expected, line));
        }
    };
    let mut body: Vec<_> = calls.iter().map(|name| call(source, name, Vec::new())).collect();
    let mut variables = (1..).map(|number| WrittenSymbol::Variable(format!("X{number}")));
    let mut arguments = vec![Vec::new(); owners.len()];
    for (argument, owners) in arguments.iter_mut().zip(owners) {
        for (owner, variable) in owners.into_iter().zip(&mut variables) {
            body[owner].arguments.push(vec![variable.clone()]);
            argument.push(variable);
        }
    }
    if body[0].arguments.is_empty() {
        return Err(error("the yield function has no range of this child", calls[0]));
    }
    let probability = Some(weight(source, count)?);
    Ok(WrittenClause { head: call(source, head, arguments), body, probability })
}

/// A word may hold spaces if a tab ends it.
fn word_and_tags(line: &str) -> (&str, &str) {
    let parts = line.split_once('\t').or_else(|| line.split_once(char::is_whitespace));
    parts.map_or((line, ""), |(word, tags)| (word.trim_end(), tags))
}

/// A word, and after it pairs of a tag and a weight.
fn entries(
    source: &Arc<Source>,
    line: &str,
    model: Option<Model>,
    clauses: &mut Vec<WrittenClause>,
) -> Result<(), Diagnostic> {
    let (word, rest) = word_and_tags(line);
    let fields: Vec<&str> = rest.split_whitespace().collect();
    if fields.is_empty() || fields.len() % 2 == 1 {
        let error = Diagnostic::error("expected a word, and then a weight after each of its tags");
        return Err(error.at(source.place_of(line)));
    }
    let signature = model.and_then(|model| model.signature_for(word));
    let word = signature.unwrap_or_else(|| word.replace("#LRB#", "(").replace("#RRB#", ")"));
    for pair in fields.chunks(2) {
        let head = call(source, pair[0], vec![vec![WrittenSymbol::Terminal(word.clone())]]);
        let probability = Some(weight(source, pair[1])?);
        clauses.push(WrittenClause { head, body: Vec::new(), probability });
    }
    Ok(())
}

/// The counts of a rule that is listed several times add up.
fn normalized(clauses: Vec<WrittenClause>) -> Vec<WrittenClause> {
    let mut totals: FxHashMap<&str, f64> = FxHashMap::default();
    let mut firsts = FxHashMap::default();
    let mut counts: Vec<Option<f64>> = vec![None; clauses.len()];
    for (index, clause) in clauses.iter().enumerate() {
        let count = clause.probability.unwrap_or(0.0);
        let calls = std::iter::once(&clause.head).chain(&clause.body);
        let key: Vec<_> = calls.map(|call| (&call.name, &call.arguments)).collect();
        *counts[*firsts.entry(key).or_insert(index)].get_or_insert(0.0) += count;
        *totals.entry(&clause.head.name).or_default() += count;
    }
    for (count, clause) in counts.iter_mut().zip(&clauses) {
        *count = count.map(|count| (count / totals[clause.head.name.as_str()]).min(1.0));
    }
    drop(firsts);
    let distinct = clauses.into_iter().zip(counts).filter(|(_, count)| count.is_some());
    distinct.map(|(clause, probability)| WrittenClause { probability, ..clause }).collect()
}
