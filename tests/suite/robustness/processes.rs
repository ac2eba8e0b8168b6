//! Signals and links, as a shell user meets them.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::symlink;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::support::{Folder, command, rcg};

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn a_signal_leaves_no_part_of_a_file_behind() {
    for (name, number) in [("INT", 2), ("KILL", 9), ("TERM", 15)] {
        let folder = Folder::new();
        let call = ["convert", "-", "-o", &folder.path("trees.export")];
        let mut child = command().args(call).stdin(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        // This is more than a pipe holds, so the command is at work once it has been written.
        input.write_all("(S (N a))\n".repeat(20_000).as_bytes()).unwrap();
        send(name, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.file_names(), [""; 0]);
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let script = "trap '' INT; exec \"$0\" parse anbncn --format=json";
    let mut shell = Command::new("sh");
    shell.args(["-c", script]).arg(command().get_program());
    let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for _ in 0..3 {
        writeln!(input, "a b c").unwrap();
        assert!(answers.next().unwrap().unwrap().contains("accepted"));
        send("INT", &child);
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_link_is_written_through_even_if_it_leads_nowhere_yet() {
    for call in [&["compile", "copy"][..], &["parse", "anbncn", "-sa b c"], &["convert", "sample"]]
    {
        let folder = Folder::new();
        let [first, second, circle] = ["first", "second", "circle"].map(|name| folder.path(name));
        for (target, link) in [("second", &first), ("nowhere", &second), ("circle", &circle)] {
            symlink(target, link).unwrap();
        }
        assert_eq!(rcg(&[call, &["-o", &first]].concat()).status, 0);
        assert!(Path::new(&first).is_symlink() && Path::new(&second).is_symlink());
        assert!(std::fs::metadata(folder.path("nowhere")).unwrap().len() > 0);
        rcg(&[call, &["-o", &circle]].concat()).assert_failed(&["cannot write", "in a circle"]);
        assert_eq!(folder.file_names(), ["circle", "first", "nowhere", "second"]);
    }
}
