//! The playground's server, over plain HTTP. Its page is tested in `tests/browser`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, assert_mentions, command, rcg};

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = command();
        command.args(["serve", "--port=0"]).args(arguments).current_dir(folder.path(""));
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let line = BufReader::new(process.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        Self { process, address: line.split('/').nth(2).unwrap().into() }
    }

    /// The status and the body.
    fn send(&self, target: &str, headers: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let framing = format!("Connection: close\r\nContent-Length: {}", body.len());
        // A server that has refused need not read on.
        let request = format!("{target} HTTP/1.1\r\n{headers}\r\n{framing}\r\n\r\n{body}");
        let mut response = String::new();
        let _ = (stream.write_all(request.as_bytes()), stream.read_to_string(&mut response));
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn ask(&self, about: &str, grammar: Value, sentence: &str) -> Value {
        let question = json!({"about": about, "grammar": grammar, "sentence": sentence});
        let (_, body) = self.send("POST /ask", AS_THE_PAGE, &question.to_string());
        serde_json::from_str(&body).unwrap()
    }

    fn refusal_of(&self, text: &str) -> String {
        self.ask("grammar", json!({"text": text}), "")["error"].as_str().unwrap().into()
    }

    fn assert_still_parses(&self) {
        assert_eq!(self.ask("tree", json!({"text": "S(a) --> ."}), "a")["status"], "accepted");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

const AS_THE_PAGE: &str = "Host: localhost\r\nContent-Type: application/json";

#[test]
fn only_its_own_page_on_loopback_is_answered() {
    let folder = Folder::new();
    let server = Server::start(&folder, &[]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let cases = [
        ("Host: localhost:9000", 200),
        ("Host: [::1]:80\r\nOrigin: http://[::1]:80", 200),
        ("Host: other.example", 403),
        ("Host: localhost.example:80", 403),
        ("Host: localhost:1\r\nOrigin: http://localhost:2", 403),
        ("Host: localhost\r\nOrigin: null", 403),
        ("Accept: */*", 403),
    ];
    for (headers, status) in cases {
        assert_eq!(server.send("GET /grammars", headers, "").0, status, "{headers}");
    }
    // A form of another site can send this type without asking first.
    assert_eq!(
        server.send("POST /ask", "Host: localhost\r\nContent-Type: text/plain", "{}").0,
        415
    );
    assert_eq!(server.send("POST /ask", AS_THE_PAGE, "{").0, 400);
    assert_eq!(server.send("POST /ask", AS_THE_PAGE, &" ".repeat((1 << 20) + 1)).0, 413);
}

#[test]
fn no_file_that_a_request_names_is_opened() {
    let folder = Folder::new();
    let private = folder.write("private.tag", "tree t: S { V+ }\nword 'private': t\n");
    let including = format!("word 'public': t\n#include '{private}'\n");
    let by_command = rcg(&["parse", &folder.write("main.tag", &including), "-s", "private"]);
    assert_eq!(by_command.status, 0, "{by_command:?}");

    let server = Server::start(&folder, &["main.tag"]);
    assert_eq!(server.ask("tree", json!("served"), "private")["status"], "accepted");
    // XMG's grammar file is read with the lexicon beside it.
    folder.write("lemma.xml", include_str!("../samples/xmg/lemma.xml"));
    folder.write("morph.xml", include_str!("../samples/xmg/morph.xml"));
    for text in [&including, include_str!("../samples/xmg/grammar.xml")] {
        assert_mentions(&server.refusal_of(text), &["cannot use other files"]);
    }
    // A new text for the served grammar may use the files that it had, and no others.
    let edited = |text: &str| server.ask("tree", json!({"edited": text}), "new");
    assert_eq!(edited(&including.replace("public", "new"))["status"], "accepted");
    assert_mentions(&edited("#include 'lemma.xml'").to_string(), &["cannot use other files"]);
    assert_mentions(&server.refusal_of("private.tag"), &["<text>:1"]);
    for path in ["/private.tag", "/../private.tag", &private] {
        assert_eq!(server.send(&format!("GET {path}"), AS_THE_PAGE, "").0, 404);
    }
}

#[test]
fn a_request_past_the_time_limit_is_ended_and_the_next_is_answered() {
    let folder = Folder::new();
    let server = Server::start(&folder, &["copy", "--timeout=2"]);
    let endless = json!({
        "about": "tree",
        "grammar": {"text": "S(X Y) --> S(X) S(Y) . S(a) --> ."},
        "sentence": "a ".repeat(60),
        "tree": 1_u64 << 60,
    });
    let (_, answer) = server.send("POST /ask", AS_THE_PAGE, &endless.to_string());
    assert_mentions(&answer, &["time limit"]);
    server.assert_still_parses();
}

#[test]
#[cfg(target_os = "linux")]
fn a_grammar_past_the_memory_limit_is_refused_and_the_next_is_answered() {
    let folder = Folder::new();
    let server = Server::start(&folder, &["copy", "--max-memory=24", "--timeout=60"]);
    let clause = |n| format!("S(a{n} X b{n} Y c{n} Z)-->S(X)S(Y)S(Z).\n");
    let large: String = (0..20_000).map(clause).collect();
    assert_mentions(&server.refusal_of(&(large + "S()-->.")), &["24 MB"]);
    server.assert_still_parses();
}

#[test]
fn the_chart_has_the_ranges_of_the_guide_and_of_both_exact_passes() {
    let folder = Folder::new();
    let server = Server::start(&folder, &["anbncn"]);
    let grammar = json!({"text": "S(X Y) --> P(X) P(Y) .  P(a b) --> .  P(b a) --> ."});
    let chart = server.ask("chart", grammar, "a b a b");
    let named = |pass: &str| -> Vec<String> {
        let cells = chart[pass]["cells"].as_array().unwrap().iter();
        cells.map(|cell| format!("{}{}{}", cell["from"], cell["names"], cell["to"])).collect()
    };
    // `b a` in the middle is a P too, but no parse of the whole uses it.
    assert_eq!(named("guide"), [r#"0["P"]2"#, r#"0["S"]4"#, r#"2["P"]4"#]);
    assert_eq!(named("guided"), named("guide"));
    assert!(chart["unguided"]["items"].as_u64() >= Some(3));
}

#[test]
fn a_port_that_is_taken_is_an_error() {
    let folder = Folder::new();
    let server = Server::start(&folder, &["copy"]);
    let port = server.address.rsplit(':').next().unwrap();
    rcg(&["serve", "--port", port]).assert_failed(&["cannot listen", port]);
}
