//! Trees for papers and for other tools.

use super::{with_grammar, with_tag};
use crate::support::{CATALAN, assert_mentions};

const GRAMMAR: &str = r"
    tree verb: S { NP! [num=?n] VP { V+ [num=?n] P { 'up' } } }
    tree noun: NP [][num=?n] { N+ [num=?n] }
    tree adverb: VP { Adv+ VP* }
    word Kim: noun  word wakes: verb [num=sg]  word often: adverb
    word '<&%_': noun  word '(x)': noun  word '}$#^~]': noun";

fn write(options: &[&str], input: &str) -> String {
    with_tag("parse", GRAMMAR, options, input).stdout
}

#[test]
fn penn_brackets_hold_the_derived_tree_or_the_derivation() {
    for (option, expected) in [
        ("--tree=derived", "(S (NP (N Kim)) (VP (Adv often) (VP (V wakes) (P up))))\n"),
        ("--tree=derivation", "(verb[wakes/3,up/4] (noun[Kim/1]@1) (adverb[often/2]@2))\n"),
        (
            "--show-features",
            "(S (NP[num=sg] (N[num=sg] Kim)) (VP (Adv often) (VP (V[num=sg] wakes) (P up))))\n",
        ),
    ] {
        assert_eq!(write(&["--format=penn", option], "Kim often wakes up"), expected);
    }
}

#[test]
fn penn_lines_stay_in_step_with_the_input_and_keep_their_brackets_balanced() {
    let run = with_tag("parse", GRAMMAR, &["--format=penn"], "Kim up\n(x) wakes up");
    assert_eq!(run.stdout, "\n(S (NP (N -LRB-x-RRB-)) (VP (V wakes) (P up)))\n");
    assert_eq!(run.status, 1);
    assert_mentions(&run.stderr, &["1: rejected"]);
}

#[test]
fn conllu_has_a_block_for_each_input() {
    let expected = "\
        # sent_id = 1\n# text = <&%_ often wakes up\n\
        1\t<&%_\t_\t_\tN\t_\t3\tsubst\t_\tTree=noun|Address=1\n\
        2\toften\t_\t_\tAdv\t_\t3\tadjoin\t_\tTree=adverb|Address=2\n\
        3\twakes\t_\t_\tV\t_\t0\troot\t_\tTree=verb\n\
        4\tup\t_\t_\tP\t_\t3\tcoanchor\t_\tTree=verb\n\n\
        # sent_id = 2\n# text = Kim\n# status = rejected\n\
        1\tKim\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
    assert_eq!(write(&["--format=conllu"], "<&%_ often wakes up\nKim"), expected);
}

#[test]
fn conllu_needs_a_tag() {
    with_grammar("parse", CATALAN, &["--format=conllu"], "a").assert_failed(&["TAG"]);
}

fn texts_of(svg: &str) -> Vec<&str> {
    let elements = svg.split("<text ").skip(1);
    elements.map(|rest| rest.split(['>', '<']).nth(1).unwrap()).collect()
}

#[test]
fn svg_has_a_text_for_each_node_and_a_line_for_each_edge() {
    let svg = write(&["--format=svg"], "<&%_ wakes up");
    assert!(svg.starts_with("<svg xmlns=") && svg.ends_with("</svg>\n"), "{svg}");
    assert_eq!(texts_of(&svg), ["S", "NP", "N", "&lt;&amp;%_", "VP", "V", "wakes", "P", "up"]);
    assert_eq!(svg.matches("<polyline ").count(), 8);
}

#[test]
fn latex_nests_as_the_tree_does() {
    let latex = write(&["--format=latex"], "Kim wakes up");
    let expected = r"\begin{forest} [{S} [{NP} [{N} [{\textit{Kim}}, tier=word]]] [{VP}
        [{V} [{\textit{wakes}}, tier=word]] [{P} [{\textit{up}}, tier=word]]]] \end{forest}";
    assert!(latex.split_whitespace().eq(expected.split_whitespace()), "{latex}");
}

#[test]
fn latex_takes_no_token_for_markup() {
    assert_mentions(
        &write(&["--format=latex"], "<&%_ wakes up\n}$#^~] wakes up"),
        &[r"\textit{$<$\&\%\_}", r"\textit{\}\$\#\textasciicircum{}\textasciitilde{}]}"],
    );
}

#[test]
fn every_picture_shows_features_only_on_request() {
    for format in ["--format=text", "--format=json", "--format=svg", "--format=latex"] {
        let shown = |options: &[&str]| write(options, "Kim wakes up").matches("num=sg").count();
        assert_eq!((shown(&[format]), shown(&[format, "--show-features"])), (0, 3), "{format}");
    }
}

#[test]
fn pictures_can_be_of_the_derivation() {
    let picture = |format| write(&[format, "--tree=derivation"], "<&%_ wakes up");
    assert_eq!(texts_of(&picture("--format=svg")), ["verb[wakes/2,up/3]", "noun[&lt;&amp;%_/1]@1"]);
    assert_mentions(&picture("--format=latex"), &[r"[{noun[$<$\&\%\_/1]@1}]"]);
}
