//! What a worker answers.

use clap::ValueEnum;
use serde_json::{Value, json};

use super::question::{Question, Topic};
use super::suggestions::Suggestions;
use super::{chart, lexicon};
use crate::cli::inputs::{InputKind, Line};
use crate::{Error, Grammar, Node, Options, Parse, Parser, Sentence, Status};

pub fn to(question: &Question, grammar: &Grammar, options: Options) -> Result<Value, Error> {
    let options = options.features(question.features.unwrap_or(true));
    let input = question.input.as_deref().unwrap_or("text");
    let input = InputKind::from_str(input, false).map_err(Error::Usage)?;
    let (line, mut parser) = (Line::new(1, &question.sentence), grammar.parser(options.clone()));
    let suggestions = |parser: &mut Parser| {
        let is_in_word = input != InputKind::Chars && !line.text.ends_with(char::is_whitespace);
        Suggestions::after(&input.read(&line, parser)?, is_in_word, parser.prefix()?, &options)
    };
    match question.about {
        Topic::Grammar | Topic::File => Ok(summary(grammar)),
        Topic::Next => Ok(json!(suggestions(&mut parser)?)),
        Topic::Tree => {
            let parse = input.parse(&line, &mut parser)?;
            let mut answer = tree(&parse, question, grammar)?;
            let may_go_on = matches!(input, InputKind::Text | InputKind::Chars);
            if may_go_on && parse.status() == Status::Rejected {
                let next = suggestions(&mut parser);
                answer["is_unfinished"] = next.is_ok_and(|next| next.is_unfinished()).into();
            }
            Ok(answer)
        }
        Topic::Word => {
            let word = Sentence::from_tokens([&question.sentence]).tokens().collect::<String>();
            lexicon::look_up(grammar, &word, question.name.as_deref(), question.shows_features)
        }
        Topic::Chart => chart::compare(grammar, &input.read(&line, &mut parser)?, &options),
    }
}

fn summary(grammar: &Grammar) -> Value {
    let tag = grammar.model().and_then(|model| model.tag());
    let (kind, sizes) = match (tag, grammar.pmcfg().map(|chosen| chosen.pmcfg)) {
        (Some(tag), _) => ("TAG".into(), json!({"tree": tag.trees.len()})),
        (None, Some(pmcfg)) => (
            "PMCFG".into(),
            json!({"function": pmcfg.functions.len(), "language": pmcfg.concretes.len()}),
        ),
        (None, None) => {
            let report = grammar.report();
            let sizes = report.initial;
            (
                report.class.to_string(),
                json!({"predicate": sizes.predicates, "clause": sizes.clauses}),
            )
        }
    };
    json!({
        "kind": kind,
        "sizes": sizes,
        "is_tag": grammar.is_tag(),
        "languages": Vec::from_iter(grammar.languages()),
        "language": grammar.language(),
        "warnings": grammar.warnings(),
    })
}

fn tree(parse: &Parse, question: &Question, grammar: &Grammar) -> Result<Value, Error> {
    let mut answer = json!({"status": parse.status().to_string(), "message": parse.message()});
    answer["tokens"] = parse.sentence().tokens().collect();
    let mut trees = parse.distinct_trees().skip(question.tree);
    let Some(tree) = trees.next().transpose()? else { return Ok(answer) };
    let tree = if question.shows_features { tree.with_features() } else { tree };
    let view = |root: Node<'_>, text: String| json!({"svg": root.to_svg(), "brackets": text});
    let translation = |language| Some((language, tree.linearize(language).ok()?));
    let others = grammar.languages().filter(|&other| Some(other) != grammar.language());
    answer["derivation"] = view(tree.derivation(), tree.to_string());
    let derived = grammar.has_phrases().then(|| tree.picture());
    answer["derived"] = derived.map(|root| view(root, root.to_string())).into();
    answer["frame"] = tree.frame().map(|frame| view(frame.root(), frame.to_string())).into();
    answer["elementary"] = lexicon::elementary_trees(grammar, &tree, question.shows_features);
    answer["translations"] = json!(Vec::from_iter(others.filter_map(translation)));
    answer["logprob"] = tree.logprob().into();
    answer["has_next"] = trees.next().is_some().into();
    // A treebank's grammar derives nearly anything, so its whole forest costs far more than its best
    // trees. A count that reaches a limit is no reason to hide the tree.
    let count = (!grammar.is_from_treebank()).then(|| parse.count().ok()).flatten();
    let weighted = tree.logprob().filter(|_| count.is_some());
    let share = weighted.and_then(|logprob| Some((logprob - parse.inside().ok()?).exp()));
    answer["share"] = share.into();
    answer["derivations"] = count.map(|count| count.to_string()).into();
    Ok(answer)
}
