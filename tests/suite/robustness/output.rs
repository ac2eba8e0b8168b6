//! Interrupts, full disks, and text that looks like markup.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use rangeguide::{ForestFormat, Grammar, Options, Sentence};
use serde_json::json;

use super::resume::{Batch, corpus, wait_for};
use super::timeless;
use crate::support::{CATALAN, Folder, assert_mentions, command, grammar, json_forest, rcg};

#[test]
#[cfg(unix)]
fn ctrl_c_stops_a_long_parse_and_leaves_whole_lines() {
    let folder = Folder::new();
    let endless = "a ".repeat(4000);
    let input = folder.write("input", format!("a\na a\n{endless}\na\n"));
    let (grammar, out) = (folder.write("g.rcg", CATALAN), folder.path("out"));
    let arguments = ["parse", &grammar, &input, "--count", "--format=json", "-o", &out];
    let mut child = command().args(arguments).stderr(Stdio::piped()).spawn().unwrap();
    let written = || std::fs::read_to_string(&out).unwrap_or_default();
    wait_for(|| written().matches('\n').count() == 2);
    let interrupt = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    wait_for(|| child.try_wait().unwrap().is_some());
    let output = child.wait_with_output().unwrap();
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&output.status), Some(2));
    assert_mentions(&String::from_utf8_lossy(&output.stderr), &["first 2 results", "--resume"]);
    assert_eq!((written().lines().count(), written().ends_with("}\n")), (2, true));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for arguments in [&["parse", "anbncn", "-sa b c"][..], &["compile", "anbncn"]] {
        rcg(&[arguments, &["-o", "/dev/full"]].concat())
            .assert_failed(&["cannot write /dev/full", "No space left"]);
    }
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = command().args(["parse", "anbncn", "-sa b c"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}

/// A limit on the size of files fills the disk in the middle of a write.
#[test]
#[cfg(unix)]
fn a_disk_that_fills_leaves_whole_results_and_good_files() {
    let batch = Batch::new("parse", "json");
    let (grammar, input) = (batch.folder.path("tulipac.tag"), corpus(2000));
    let file = batch.folder.write("input", &input);
    let cramped = |arguments: &[&str]| {
        let script = ["-c", "trap '' XFSZ; ulimit -f 8; exec \"$0\" \"$@\""];
        let mut shell = Command::new("sh");
        let output = shell.args(script).arg(command().get_program()).args(arguments).output();
        assert_eq!(output.as_ref().unwrap().status.code(), Some(2), "{output:?}");
    };
    cramped(&["parse", &grammar, &file, "--format=json", "-o", &batch.out]);
    let unbroken = timeless(&batch.run(&[], &input).stdout);
    assert!(unbroken.starts_with(&timeless(&batch.read("out"))));
    assert_eq!(batch.resume(&input).status, 1);
    cramped(&["compile", "english", "-o", &batch.out]);
    assert!(timeless(&batch.read("out")) == unbroken);
    assert_eq!(batch.folder.file_names(), ["input", "out", "tulipac.tag"]);
}

#[test]
fn the_output_is_never_the_input() {
    let folder = Folder::new();
    let input = folder.write("input", "a b c\n");
    rcg(&["parse", "anbncn", &input, "-o", &input]).assert_failed(&["the input itself"]);
    let grammar = folder.write("main.rcg", "S(X) --> &Part(X) .");
    let linked = folder.write("part.rcg", "&Part(a) --> .");
    for call in [&["compile"][..], &["parse", "-s=a"]] {
        let run = rcg(&[call, &[&grammar, "--link", &linked, "-o", &linked]].concat());
        run.assert_failed(&["part.rcg is the linked file itself"]);
    }
}

#[test]
fn no_control_character_of_a_word_reaches_the_terminal() {
    let folder = Folder::new();
    let input = folder.write("input", "a \u{1b}[2J\n");
    let trees = folder.write("trees.mrg", "(S (X\u{1b} (N a) (N b)) (V c))\n");
    for call in [
        &["parse", "anbncn", &input][..],
        &["parse", "anbncn", &input, "--format=penn"],
        &["complete", "anbncn", &input],
        &["filter", "anbncn", &input],
        &["test", "anbncn", &input],
        &["eval", &trees, &trees],
    ] {
        let run = rcg(call);
        let all = run.stdout + &run.stderr;
        assert!(all.contains('\u{fffd}') && !all.contains('\u{1b}'), "{call:?}: {all:?}");
    }
}

#[test]
fn a_program_gets_each_answer_before_it_asks_again() {
    let mut command = command();
    command.args(["parse", "anbncn", "--format=json"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, status) in [("a b c\n", "accepted"), ("a\r", "rejected"), ("\na b c\n", "\"id\":3")]
    {
        child.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        assert_mentions(&answers.next().unwrap().unwrap(), &[status]);
    }
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn words_stay_text_in_forests() {
    let word = "\"];x\\N&lt;<b>%\u{7}\t";
    let quoted = word.replace('\\', "\\\\").replace('"', "\\\"");
    let sentence = Sentence::from_tokens([word]);
    let parse = |grammar: Grammar| grammar.parser(Options::new()).parse(&sentence);
    let first = parse(grammar(&format!("\"S \\\"\"(\"{quoted}\") --> .")));
    assert_eq!(json_forest(&first)["steps"][0]["tokens"][0][2], json!(word));
    let labels = [r#"[label="S \"(0..1)"];"#, r##"label="#1 \"];x\\N&amp;lt;<b>%\\u{7}\\t"];"##];
    assert_mentions(&first.export(ForestFormat::Dot).unwrap(), &labels);
    assert!(parse(grammar(&first.export(ForestFormat::Rcg).unwrap())).is_accepted());
}
