use super::{line_of, with_grammar};
use crate::support::{CATALAN, LEVELS, Run, assert_mentions, rcg_with_input};

/// The cells of each row of the table.
fn rows(run: &Run) -> Vec<Vec<&str>> {
    let lines = run.stdout.lines().skip(1).take_while(|line| !line.is_empty());
    lines
        .map(|line| line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).collect())
        .collect()
}

#[test]
fn the_table_has_each_level_for_each_range_of_lengths() {
    let run = with_grammar("compare", CATALAN, &[], &[2, 5, 12].map(line_of).concat());
    assert_eq!(run.status, 0);
    assert_mentions(
        &run.stdout,
        &["time", "guide share", "items visited", "ratio to off", "same results"],
    );
    let rows = rows(&run);
    let groups: Vec<_> = rows.chunks(LEVELS.len()).collect();
    let titles: Vec<_> = groups.iter().map(|group| &group[0][..2]).collect();
    assert_eq!(titles, [["1-5", "2"], ["11-15", "1"], ["all", "3"]]);
    for group in groups {
        let levels: Vec<_> = group.iter().map(|row| row[row.len() - 5]).collect();
        assert_eq!(levels, ["off", "clauses", "heads", "forest", "auto"]);
        assert_eq!(group[0].last(), Some(&"1.0"));
    }
}

#[test]
fn weights_are_left_out() {
    let items = |clauses: &str| {
        let run = with_grammar("compare", clauses, &["--format=json"], "a a b b\n");
        LEVELS.map(|level| run.objects()[0]["levels"][level.to_string()]["items"].clone())
    };
    let weighted = "S(X Y) --> S(X) B(Y) [0.5] .  S(a X) --> S(X) [0.5] .  S(a) --> .  B(b) --> .";
    assert_eq!(items(weighted), items(&weighted.replace("[0.5]", "")));
    with_grammar("compare", weighted, &["--engine=best"], "a\n")
        .assert_failed(&["no guide levels"]);
}

#[test]
fn json_has_the_result_of_each_level() {
    let run = with_grammar("compare", CATALAN, &["--format=json"], "a a a a\nb");
    assert_eq!(run.status, 0, "a rejection is a result like any other");
    assert_eq!(run.column("status"), ["accepted", "rejected"]);
    for (object, count) in run.objects().iter().zip(["5", "0"]) {
        assert_eq!(object["agree"], true);
        for result in LEVELS.map(|level| &object["levels"][level.to_string()]) {
            assert_eq!(result["derivations"], count);
            assert_eq!(result["ratio_is_lower_bound"], false);
            assert!(result["seconds"].is_f64() && result["items"].is_u64(), "{result}");
        }
    }
}

/// Without a guide, the ambiguous `A` fills the memory before the missing `B` is noticed.
#[test]
fn the_ratio_is_a_lower_bound_where_off_reaches_a_limit() {
    let dead_end = "S(X Y) --> A(X) B(Y) .  A(X Y) --> A(X) A(Y) .  A(a) --> .
                    B(X) --> C(X) .  C(a X b b) --> C(X) .  C(b b) --> .  C(a X) --> C(X) .";
    let input = "a ".repeat(400) + "b a b";
    let compare = |format| with_grammar("compare", dead_end, &["--max-memory=4", format], &input);
    let levels = &compare("--format=json").objects()[0]["levels"];
    assert_eq!([&levels["off"]["status"], &levels["forest"]["status"]], ["limit", "rejected"]);
    assert_eq!(levels["forest"]["ratio_is_lower_bound"], true);
    let table = compare("--format=text");
    let forest = rows(&table).into_iter().find(|row| row[0] == "forest").unwrap();
    assert!(forest.last().unwrap().starts_with('≥') && table.status == 0, "{table:?}");
}

#[test]
fn a_bad_line_fails_the_comparison_but_not_the_batch() {
    let run = rcg_with_input(&["compare", "copy", "--input=lattice", "--format=json"], "(\na a a");
    assert_eq!(run.column("status"), ["error", "accepted"]);
    assert_eq!(run.status, 1);
}
