//! Help, completions and man pages.

use crate::support::{Folder, assert_mentions, rcg};

fn subcommands() -> Vec<String> {
    let help = rcg(&["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = listed.filter_map(|line| line.split_whitespace().next());
    let names: Vec<String> = names.filter(|name| *name != "help").map(Into::into).collect();
    assert!(names.len() > 8, "{help}");
    names
}

#[test]
fn each_subcommand_has_an_example_and_a_man_page() {
    let folder = Folder::new();
    assert_eq!(rcg(&["man", "-o", &folder.path("")]).status, 0);
    for name in subcommands() {
        let help = rcg(&[&name, "--help"]).stdout;
        let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("rcg {name}")), "`rcg {name}` has no example");
        let page = std::fs::read_to_string(folder.path(&format!("rcg-{name}.1"))).unwrap();
        assert_eq!(page, rcg(&["man", &name]).stdout);
        assert_mentions(&page, &[".SH SYNOPSIS", "Example"]);
    }
    rcg(&["man", "prase"]).assert_failed(&["`prase`"]);
}

#[test]
#[cfg(unix)]
fn bash_completes_the_values_of_an_option() {
    let folder = Folder::new();
    let typing =
        "COMP_WORDS=(rcg parse --guide he); COMP_CWORD=3; _rcg rcg he --guide; echo $COMPREPLY";
    let script = folder.write("script", rcg(&["completions", "bash"]).stdout + typing);
    let output = std::process::Command::new("bash").arg(script).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "heads\n");
}

#[test]
fn the_options_of_parse_stand_under_headings() {
    let help = rcg(&["parse", "-h"]).stdout;
    let limits = help.split("\n\n").find(|part| part.starts_with("Limits:")).expect(&help);
    assert_mentions(limits, &["--timeout", "--max-memory"]);
    assert!(!limits.contains("--format"), "{help}");
}
