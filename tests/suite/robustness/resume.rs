//! `-o OUT --resume` loses and doubles nothing.

use std::fs;
use std::io::Write;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::samples;
use super::timeless;
use crate::support::{Folder, Run, command, rcg_with_input};

const LINES: usize = 2100;

/// Accepted and rejected sentences, and blank lines.
pub fn corpus(lines: usize) -> String {
    let line = |index: usize| match index % 7 {
        3 => "\n".into(),
        5 => "schläft Zoë\n".into(),
        adverbs => format!("Zoë schläft{}\n", " spät".repeat(adverbs)),
    };
    (0..lines).map(line).collect()
}

pub struct Batch {
    pub folder: Folder,
    pub out: String,
    arguments: Vec<String>,
}

impl Batch {
    pub fn new(subcommand: &str, format: &str) -> Self {
        let folder = samples::copy("tulipac");
        let arguments = [subcommand, &folder.path("tulipac.tag"), "--format", format];
        Self { arguments: arguments.map(Into::into).into(), out: folder.path("out"), folder }
    }

    pub fn run(&self, options: &[&str], input: &str) -> Run {
        let arguments: Vec<&str> = self.arguments.iter().map(String::as_str).collect();
        rcg_with_input(&[&arguments[..], options].concat(), input)
    }

    pub fn resume(&self, input: &str) -> Run {
        self.run(&["-o", &self.out, "--resume"], input)
    }

    /// It cannot finish, since its input stays open.
    pub fn start(&self, options: &[&str], input: &str) -> Child {
        let mut command = command();
        command.args(&self.arguments).args(["-o", &self.out]).args(options);
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        child
    }

    /// Leaves a run that has written all it can.
    fn kill_after(&self, input: &str, file: &str) {
        let mut child = self.start(&[], input);
        wait_for(|| {
            self.read(file).lines().count() == input.lines().filter(|it| !it.is_empty()).count()
        });
        child.kill().and_then(|()| child.wait()).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.folder.path(name)).unwrap_or_default()).into()
    }

    #[track_caller]
    fn assert_resumes_to_the_end(&self, input: &str) {
        let (unbroken, resumed) = (self.run(&[], input), self.resume(input));
        assert_eq!((resumed.status, resumed.stdout.as_str()), (unbroken.status, ""), "{resumed:?}");
        assert!(timeless(&self.read("out")) == timeless(&unbroken.stdout), "{:?}", self.arguments);
        assert_eq!(self.folder.file_names(), ["out", "tulipac.tag"]);
    }
}

#[track_caller]
pub fn wait_for(mut is_so: impl FnMut() -> bool) {
    let began = Instant::now();
    while !is_so() {
        assert!(began.elapsed() < Duration::from_secs(60), "it never came about");
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[test]
fn a_run_killed_at_twenty_moments_gives_the_output_of_an_unbroken_one() {
    let mut rng = Rng::with_seed(20);
    let formats = ["json", "text", "penn", "conllu", "latex"].map(|format| ("parse", format));
    for (subcommand, format) in formats.into_iter().chain([("filter", "text")]) {
        let batch = Batch::new(subcommand, format);
        for kill in 1..=20 {
            let (before, jobs) = (batch.read("out").len(), rng.usize(1..=3).to_string());
            let mut child = batch.start(&["--resume", "--jobs", &jobs], &corpus(kill * 100));
            // Some are killed while they start, and the others while they write.
            if rng.u8(..3) > 0 {
                wait_for(|| batch.read("out").len() > before);
            }
            std::thread::sleep(Duration::from_micros(rng.u64(..12_000)));
            assert_eq!(child.try_wait().unwrap(), None);
            child.kill().and_then(|()| child.wait()).unwrap();
        }
        batch.assert_resumes_to_the_end(&corpus(LINES));
    }
}

#[test]
fn an_output_that_is_cut_anywhere_or_finished_is_taken_over() {
    let (mut rng, input) = (Rng::with_seed(1), corpus(30));
    for format in ["json", "text", "conllu", "svg"] {
        let batch = Batch::new("parse", format);
        let whole = batch.run(&[], &input).stdout;
        for length in [0, 1, rng.usize(..whole.len()), whole.len() - 1, whole.len()] {
            batch.folder.write("out", &whole.as_bytes()[..length]);
            batch.assert_resumes_to_the_end(&input);
        }
    }
}

#[test]
fn a_torn_line_or_a_lost_end_is_done_again() {
    for change in [|text: String| text + "{\"id\":31,\"tok", |text: String| text[..500].into()] {
        let batch = Batch::new("parse", "json");
        batch.kill_after(&corpus(30), "out");
        batch.folder.write("out", change(batch.read("out")));
        batch.assert_resumes_to_the_end(&corpus(50));
    }
}

#[test]
fn an_earlier_output_stays_until_the_new_one_is_whole() {
    let batch = Batch::new("parse", "json");
    batch.folder.write("out", "earlier results\n");
    batch.kill_after(&corpus(30), "out.rcg-partial");
    assert_eq!(batch.read("out"), "earlier results\n");
    batch.assert_resumes_to_the_end(&corpus(50));
}

#[test]
fn another_input_grammar_or_option_is_refused_and_changes_nothing() {
    let (batch, input) = (Batch::new("parse", "json"), corpus(30));
    batch.kill_after(&input, "out");
    let (before, resume) = (batch.read("out"), ["-o", &batch.out, "--resume"]);
    let with = |option| batch.run(&[&resume[..], &[option]].concat(), &input);
    with("--count").assert_failed(&["cannot resume", "without --count", "leave out --resume"]);
    with("--trees=2").assert_failed(&["with --trees 1"]);
    with("--start=NP").assert_failed(&["another grammar"]);
    batch.resume(&input.replacen("Zoë", "cœur", 1)).assert_failed(&["another input"]);
    fs::remove_file(batch.folder.path("out.rcg-resume")).unwrap();
    with("--count").assert_failed(&["line 1 comes from another"]);
    batch
        .resume(&input.replace("schläft Zoë", "Zoë"))
        .assert_failed(&["line 6 comes from another"]);
    batch.resume(&corpus(10)).assert_failed(&["more results than inputs"]);
    assert_eq!(batch.read("out"), before);
    assert_eq!(with("--timeout=100").status, 1);
}

#[test]
fn two_runs_never_write_one_output() {
    let batch = Batch::new("parse", "json");
    let mut first = batch.start(&[], &corpus(10));
    wait_for(|| !batch.read("out").is_empty());
    batch.resume(&corpus(10)).assert_failed(&["another run is writing it"]);
    assert_eq!(first.wait().unwrap().code(), Some(1));
}
