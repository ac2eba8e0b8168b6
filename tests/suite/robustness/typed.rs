//! Sentences as people type them.

use rangeguide::{Grammar, Options};
use serde_json::json;

use super::samples;
use crate::support::{assert_mentions, grammar, rcg, rcg_with_input};

/// It accepts any sequence of these words.
fn bag_of(words: &str) -> Grammar {
    let clause = |word: &str| format!("S(\"{}\" X) --> S(X) .\n", word.replace('"', "\\\""));
    grammar(&(words.split(' ').map(clause).collect::<String>() + "S() --> ."))
}

#[track_caller]
fn assert_tokens(grammar: &Grammar, text: &str, expected: &str, is_accepted: bool) {
    let parse = grammar.parse(text);
    let tokens = parse.sentence().tokens().collect::<Vec<_>>().join(" ");
    assert_eq!((tokens.as_str(), parse.is_accepted()), (expected, is_accepted), "{text}");
    assert_eq!(&grammar.parser(Options::new()).tokenize(text), parse.sentence(), "{text}");
}

#[test]
fn words_become_those_of_the_grammar() {
    for (words, text, tokens) in [
        ("dogs bark", "Dogs bark.", "dogs bark"),
        ("dogs bark", "dogs bark ?!", "dogs bark"),
        ("dogs bark .", "Dogs bark. Dogs bark.", "dogs bark . dogs bark ."),
        ("Dogs dogs bark", "Dogs bark…", "Dogs bark"),
        ("élan", "E\u{301}lan", "élan"),
        ("yes , no ( ) ...", "(Yes,no)… no", "( yes , no ) ... no"),
        ("yes -LRB- -RRB-", "(yes)", "-LRB- yes -RRB-"),
        ("\" go , he said", "“Go,” he said.", "\" go , \" he said"),
        ("`` '' go he said", "he said \"Go\"", "he said `` go ''"),
        ("“ ” go", "\"go\"", "“ go ”"),
        ("don't do n't", "Don’t", "don't"),
        ("don’t", "don't", "don’t"),
        ("do ca can n't", "don’t can't", "do n't ca n't"),
        ("I am can will not", "I'm can't won't", "I am can not will not"),
        ("Kim dogs 's '", "Kim’s dogs'", "Kim 's dogs '"),
        ("l' eau", "L’eau", "l' eau"),
        ("e.g. ( ) , U.S. .", "(e.g., U.S.).", "( e.g. , U.S. ) ."),
        ("well-known well - known --", "well‑known—well", "well-known -- well"),
        ("dogs bark", "dogs\u{200b} \u{200b} ba\u{ad}rk", "dogs bark"),
    ] {
        assert_tokens(&bag_of(words), text, tokens, true);
    }
}

#[test]
fn only_the_first_capital_and_the_last_stop_are_given_up() {
    let grammar = bag_of("dogs bark");
    assert_tokens(&grammar, "dogs Bark", "dogs Bark", false);
    assert_tokens(&grammar, "dogs. bark", "dogs . bark", false);
    assert_tokens(&grammar, "dogs, bark", "dogs , bark", false);
}

#[test]
fn tokenized_text_is_never_split_again() {
    let words = bag_of("Mr Kim do n't sleep .");
    assert_tokens(&words, "Mr. Kim do n't sleep .", "Mr. Kim do n't sleep .", false);
    let json = r#"{"tokens": ["Mary", "sleeps."]}"#;
    let tagged = r#"{"sentence": "Mary sleeps.", "tags": [null, null]}"#;
    let words = r#"{"words": "Mary sleeps."}"#;
    for (kind, line) in [
        ("tokens", "Mary sleeps."),
        ("tagged", "Mary sleeps./V"),
        ("jsonl", json),
        ("jsonl", tagged),
        ("jsonl", words),
    ] {
        let run = rcg_with_input(&["parse", "english", "--format=json", "--input", kind], line);
        assert_eq!(run.objects()[0]["tokens"], json!(["Mary", "sleeps."]), "{line}");
    }
}

#[test]
fn what_parses_as_it_is_typed_keeps_its_tokens() {
    let twice = grammar("S(X Y) --> &StrEq(X, Y) .");
    assert_tokens(&twice, "Hi, you! Hi, you!", "Hi, you! Hi, you!", true);
    assert_tokens(&twice, "you you.", "you you", true);
}

#[test]
fn a_terminal_with_spaces_takes_its_words() {
    let cities = grammar(r#"S(to X) --> C(X) .  C("New York") --> .  C("St. Louis Park") --> ."#);
    let tokens = |grammar: &Grammar, text| {
        let parse = grammar.parse(text);
        assert!(parse.is_accepted(), "{text}: {parse:?}");
        parse.sentence().tokens().collect::<Vec<_>>().join("/")
    };
    assert_eq!(tokens(&cities, "to New York"), "to/New York");
    assert_eq!(tokens(&cities, "To St. Louis  Park."), "to/St. Louis Park");
    let both = grammar(r#"S(to "New York") --> .  S("New" "York" "Times") --> ."#);
    assert_eq!(tokens(&both, "to New York"), "to/New York");
    assert_eq!(tokens(&both, "New York Times"), "New/York/Times");
}

#[test]
fn a_stop_is_dropped_where_the_grammar_has_no_place_for_it_unless_it_is_a_token() {
    let grammar = grammar(r#"S(go "!") --> .  S(wait) --> ."#);
    assert_tokens(&grammar, "Go!", "go !", true);
    assert_tokens(&grammar, "Wait!", "wait", true);
    assert_tokens(&grammar, "wait !", "wait !", false);
}

/// It accepts any words, and knows these.
fn guessing(words: &str) -> Grammar {
    let words = words.split(' ').chain(["<unknown>"]);
    let clauses = words.map(|word| format!("W(\"{word}\") --> [0.1] .\n"));
    let rules = "#treebank phrases\nS(X Y) --> W(X) S(Y) [0.5] .\nS(X) --> W(X) [0.5] .\n";
    grammar(&(rules.to_owned() + &clauses.collect::<String>()))
}

#[test]
fn a_guess_never_beats_a_split_into_known_words() {
    let text = "Dr. Kim's auto's rust, too.";
    for (words, text, tokens) in [
        ("auto 's , .", text, "Dr. Kim's auto 's rust , too ."),
        ("n't 's , .", text, "Dr. Kim 's auto 's rust , too ."),
        ("L' eau coule .", "L'eau coule.", "L' eau coule ."),
        ("l' coule .", "L’ombre coule.", "L' ombre coule ."),
        ("we left -- did n't .", "we left--we didn't stay.", "we left -- we did n't stay ."),
        ("well known - *", "*well-known* well-fed", "* well - known * well-fed"),
        ("well known - *", "*well* well-known", "* well * well - known"),
        ("a m 1 000 , . we", "1,000 a.m. we,wug", "1,000 a.m. we , wug"),
        ("com x @ . ?", "x@x.com www.x.com/?a", "x@x.com www.x.com/?a"),
    ] {
        assert_tokens(&guessing(words), text, tokens, true);
    }
}

#[test]
fn a_joint_that_many_known_words_have_is_not_cut() {
    let joined =
        |joint: &str| ('a'..='z').map(|letter| format!("{letter}o{joint} ")).collect::<String>();
    let dutch = guessing(&(joined("'s") + &joined("-tje") + "auto 's - rit"));
    assert_tokens(&dutch, "auto's auto-rit", "auto's auto-rit", true);
}

#[test]
fn a_pmcfg_keeps_its_glued_words_and_its_literals() {
    let glued = Grammar::load(samples::copy("copying").path("copying.pmcfg")).unwrap();
    assert_tokens(&glued, "Cœur schläft spät-spät.", "cœur schläft spät-spät", true);
    assert_mentions(&glued.parse("cœur schläfft").message().unwrap(), &["mean \"schläft\"?"]);
    let open = grammar("Call: S(call Name now) <-- String(Name) .");
    assert_tokens(&open, "call Kim! now", "call Kim! now", true);
    assert_tokens(&open, "Call Kim now!", "call Kim now", true);
}

#[test]
fn an_unknown_word_comes_with_the_nearest_known_ones() {
    let message = |text| bag_of("dog dogs fog sleeps Paris").parse(text).message().unwrap();
    assert_mentions(&message("dgo sleeps."), &["\"dgo\" (token 1); did you mean \"dog\"?"]);
    assert_mentions(&message("log"), &["did you mean \"dog\" or \"fog\"?"]);
    assert_mentions(
        &message("paris sleps"),
        &["\"Paris\" for \"paris\", \"sleeps\" for \"sleps\""],
    );
    assert!(!message("xylophone").contains("did you mean"));
}

#[test]
fn the_command_reads_typed_sentences() {
    let texts = ["-sThe dog sleeps.", "-sWho does Mary think John saw?", "-sJohn doesn’t sleep"];
    for command in ["parse", "filter"] {
        let run = rcg(&[&[command, "english", "--format=json"], &texts[..]].concat());
        assert_eq!(run.column("status"), ["accepted"; 3]);
        assert_eq!(run.objects()[2]["tokens"], json!(["John", "does", "not", "sleep"]));
    }
}
