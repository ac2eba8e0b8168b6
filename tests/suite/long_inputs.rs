//! `auto` on long inputs: it takes a route with linear work where there is one, and all routes agree.

use rangeguide::{Engine, Goal, Grammar, GuideLevel, Options, Parse, Sentence, Status};

use crate::generated::Dice;
use crate::support::{assert_mentions, count, grammar};

const LEFT_SUMS: &str = "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'n'";
const RIGHT_SUMS: &str = "E -> T '+' E | T\nT -> F '*' T | F\nF -> '(' E ')' | 'n'";
/// One token of lookahead does not tell whether the list ends at a comma.
const LAST_COMMA: &str = "V -> '[' L ']' | '[' L ',' ']' | 'n'\nL -> V ',' L | V";
const CATALAN: &str = "S -> S S | 'a'";

/// Each alternative gets the same probability.
fn with_weights(text: &str) -> String {
    let weigh = |line: &str| {
        let weight = format!(" [{}]", 1.0 / line.split(" | ").count() as f64);
        line.replace(" | ", &format!("{weight} | ")) + &weight + "\n"
    };
    text.lines().map(weigh).collect()
}

fn parse(grammar: &Grammar, options: Options, characters: &str) -> Parse {
    grammar.parser(options.max_memory(200)).parse(&Sentence::from_chars(characters))
}

fn by_descent() -> Options {
    Options::new().engine(Engine::Descent)
}

#[test]
fn unambiguous_input_takes_linear_work_with_and_without_weights() {
    let sum = |times: usize| "n*(n+n)+".repeat(times) + "n";
    let families: [(&str, &dyn Fn(usize) -> String); 7] = [
        (LEFT_SUMS, &sum),
        (RIGHT_SUMS, &sum),
        (LEFT_SUMS, &|times| "(n+".repeat(times) + "n" + &")".repeat(times)),
        (LAST_COMMA, &|times| format!("[{}]", "n,[n,n],".repeat(times))),
        ("S -> S 'a' | 'a'", &|times| "a".repeat(8 * times)),
        ("S -> 'a' S 'a' | 'b' S 'b' | 'b'", &|times| ["b"; 3].join(&"a".repeat(4 * times))),
        ("S -> A B\nA -> 'a' A | 'a'\nB -> 'b' B | 'b'", &|times| {
            "a".repeat(4 * times) + &"b".repeat(4 * times)
        }),
    ];
    for (text, input) in families {
        for text in [text.to_owned(), with_weights(text)] {
            let grammar = grammar(&text);
            let [few, many] = [200, 2000].map(|times| {
                let parse = parse(&grammar, Options::new(), &input(times));
                assert_eq!(count(&parse), "1", "{text}");
                assert_eq!(parse.statistics().level, GuideLevel::Off, "{text}");
                assert_ne!(parse.statistics().route, Engine::Best, "{text}");
                parse.statistics().items_visited
            });
            assert!(many <= 12 * few, "{few} items, and then {many}, with {text}");
        }
    }
}

#[test]
fn the_forest_of_a_weighted_input_gives_the_tree_and_score_of_the_search() {
    let grammar = grammar(&with_weights(LEFT_SUMS));
    for times in [5, 40, 70] {
        let input = "n*(n+n)+".repeat(times) + "n";
        let [auto, searched] = [Engine::Auto, Engine::Best]
            .map(|engine| parse(&grammar, Options::new().engine(engine), &input));
        assert_ne!(auto.statistics().route, Engine::Best);
        assert!((auto.logprob().unwrap() - searched.logprob().unwrap()).abs() < 1e-6);
        let first = |parse: &Parse| parse.trees().next().unwrap().unwrap().to_string();
        assert_eq!(first(&auto), first(&searched));
    }
}

#[test]
fn the_earley_engine_takes_a_long_sum_without_the_guide() {
    let options = Options::new().engine(Engine::Earley);
    let sum = parse(&grammar(LEFT_SUMS), options, &("n+".repeat(500) + "n"));
    assert_eq!((count(&sum).as_str(), sum.statistics().level), ("1", GuideLevel::Off));
}

#[test]
fn ambiguous_input_still_gets_the_guide_or_the_search() {
    let input = "a".repeat(130);
    let guided = parse(&grammar(CATALAN), Options::new(), &input).statistics();
    assert_eq!((guided.route, guided.level), (Engine::Descent, GuideLevel::Forest));
    let searched = parse(&grammar(&with_weights(CATALAN)), Options::new(), &input);
    assert_eq!(searched.statistics().route, Engine::Best);
    assert!((searched.logprob().unwrap() - 259.0 * 0.5_f64.ln()).abs() < 1e-6);
}

#[test]
fn one_tree_of_a_long_ambiguous_input_takes_linear_work() {
    let first = parse(&grammar(CATALAN), Options::new().goal(Goal::FirstTree), &"a".repeat(5000));
    let statistics = first.statistics();
    assert_eq!((first.status(), statistics.level), (Status::Accepted, GuideLevel::Off));
    assert!(statistics.items_visited < 50 * 5000, "{statistics:?}");
}

#[test]
fn a_long_input_is_rejected_or_meets_its_limit_like_any_other() {
    let (grammar, sum) = (grammar(LEFT_SUMS), "n+".repeat(10_000));
    assert_eq!(parse(&grammar, Options::new(), &sum).status(), Status::Rejected);
    let mut parser = grammar.parser(Options::new().max_memory(6));
    let message = parser.parse(&Sentence::from_chars(&(sum + "n"))).message().unwrap();
    assert_mentions(&message, &["memory limit"]);
}

/// The chains of right recursion are long enough for shortcuts, and meet ambiguity, empty rules,
/// cycles and predicates with two arguments.
#[test]
fn shortcuts_through_right_recursion_lose_no_derivation() {
    let symbols = ["a", "a", "a", "b", "S", "A", "B"];
    let mut accepted = 0;
    for seed in 0..150 {
        let mut dice = Dice::new(seed);
        let mut text = "S(X Y) --> A(X) B(Y) .  A(a X) --> A(X) .  A(a) --> .  B(a) --> .
            Pair(a X, a Y) --> Pair(X, Y) .  Pair(X, Y) --> A(X) B(Y) .\n"
            .to_owned();
        text += if seed % 5 == 0 { "B(X b Y) --> Pair(X, Y) .\n" } else { "" };
        for _ in 0..4 {
            let (head, mut argument, mut calls) =
                (symbols[4 + dice.below(3)], String::new(), String::new());
            for place in 0..dice.below(4) {
                match symbols[dice.below(symbols.len())] {
                    word @ ("a" | "b") => argument += &format!(" {word}"),
                    callee => {
                        argument += &format!(" X{place}");
                        calls += &format!(" {callee}(X{place})");
                    }
                }
            }
            text += &format!("{head}({argument}) --> {calls} .\n");
        }
        let grammar = grammar(&text);
        for input in ["a".repeat(30), "a".repeat(25) + "baa"] {
            let expected = parse(&grammar, by_descent(), &input);
            accepted += usize::from(expected.is_accepted());
            for engine in [Engine::Earley, Engine::Pmcfg] {
                let options = Options::new().engine(engine).guide(GuideLevel::Off);
                let found = parse(&grammar, options, &input);
                assert_eq!(count(&found), count(&expected), "{input} with {text}");
                let sizes = [&found, &expected].map(|parse| parse.statistics().steps);
                assert_eq!(sizes[0], sizes[1], "{input} with {text}");
                assert!(found.trees().take(3).all(|tree| tree.is_ok()), "{input} with {text}");
            }
        }
    }
    assert!(accepted > 150, "{accepted}");
}

#[test]
fn a_pmcfg_turns_to_its_guide_when_the_chart_grows() {
    let grammar = grammar("pair: S(X Y) <-- S(X) S(Y) .  word: S(a) <-- .");
    for (length, level) in [(4, GuideLevel::Off), (60, GuideLevel::Forest)] {
        let [auto, off] = [GuideLevel::Auto, GuideLevel::Off]
            .map(|level| parse(&grammar, Options::new().guide(level), &"a".repeat(length)));
        assert_eq!((auto.statistics().level, count(&auto)), (level, count(&off)));
    }
}
