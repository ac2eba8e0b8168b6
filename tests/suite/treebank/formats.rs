//! Treebanks as they are distributed, and as other programs expect them.

use rangeguide::treebank::{Format, Treebank};

use super::{QUESTION, conllu, entry, outcomes};
use crate::robustness::samples;
use crate::support::Folder;

fn sample(name: &str) -> String {
    samples::files(&format!("treebanks/{name}")).remove(0).1
}

#[test]
fn each_format_is_detected_and_read() {
    let first = "(S (VP (Adv 0=spät) (V 2=schläft)) (N 1=Zoë))";
    let second = "(ROOT (S (N 0=cœur) (V 1=schläft)))".to_owned();
    assert_eq!(outcomes(&sample("negra")), [format!("(ROOT {first} ($. 3=.))"), second.clone()]);
    assert_eq!(outcomes(&sample("indexed")), [format!("(ROOT {first})"), second]);
    assert_eq!(outcomes(&sample("tiger")), [format!("(ROOT {first} (X 3=&))")]);
    assert_eq!(
        outcomes(&sample("alpino")),
        ["(ROOT (SMAIN (INF (adv 0=spät) (verb 2=schläft)) (name 1=Zoë)))"]
    );
    assert_eq!(
        outcomes(&sample("penn"))[0],
        "(ROOT (S (NP-SBJ (N 0=Zoë)) (VP (V 1=schläft) (-NONE- 2=*T*-1) (-LRB- 3=#LRB#) (Adv 4=spät))))"
    );
    assert_eq!(outcomes(&sample("ud"))[1], "(ROOT (root (nsubj (NOUN 0=cœur)) (VERB 1=schläft)))");
}

#[test]
fn export_keeps_lemmas_edges_and_secondary_edges() {
    let trees = super::entries(&sample("negra"));
    let expected = "#BOS 1\nspät spät Adv -- MO 500\nZoë Zoë N Sg SB 501 SB 500\n\
        schläft schlafen V -- HD 500\n. . $. -- -- 0\n#500 -- VP -- HD 501\n#501 -- S -- -- 0\n#EOS 1\n";
    assert_eq!(trees[0].write(Format::Export).unwrap().replace('\t', " "), expected);
    assert_eq!(
        trees[1].write(Format::Export3).unwrap(),
        "#BOS 2\ncœur\tN\t--\tSB\t500\nschläft\tV\t--\tHD\t500\n#500\tS\t--\t--\t0\n#EOS 2\n"
    );
}

#[test]
fn secondary_edges_of_xml_lead_from_the_child() {
    for (name, line) in [
        ("tiger", "Zoë\tN\t--\tSB\t501\tSB\t500\n"),
        ("alpino", "Zoë\tname\t--\tsu\t501\tsu\t500\n"),
    ] {
        let written = entry(&sample(name)).write(Format::Export3).unwrap();
        assert!(written.contains(line), "{written}");
    }
}

#[test]
fn export_of_version_three_may_have_tables_comments_and_aligned_columns() {
    let text = "%% made by a program\n#FORMAT 3\n#BOT WORDTAG\n-1 UNKNOWN N\n0 -- N\n#EOT WORDTAG\n\
        %% word tag morph edge parent secedge comment\n#BOS 7 2 899973978 1 %% checked\n\
        is\t\t\tV\t--\t\tHD\t500\nJohn   N  --  SB  501  %% a name\n%% between\n\n\
        rich\t\t\tA\t--\t\tPD\t500\n#500\t\t\tVP\t--\t\t--\t501\n#501 S -- -- 0\n#EOS\n%% 1 sentence\n";
    assert_eq!((entry(text).id(), &entry(text).to_string()[..]), (Some("7"), QUESTION));
}

#[test]
fn a_word_of_export_may_look_like_a_phrase_or_hold_a_space() {
    let text = "#BOS 1\n#2024\tX\t--\t--\t500\nNew York\tN\t--\t--\t500\n(\t$(\t--\t--\t0\n\
        #500\tNP\t--\t--\t0\n#EOS 1\n";
    let tree = entry(text);
    let words: Vec<_> = tree.words().map(|word| (word.form, word.tag)).collect();
    assert_eq!(words, [("#2024", "X"), ("New York", "N"), ("(", "$(")]);
}

#[test]
fn brackets_may_be_words() {
    for text in [
        "(S (L -LRB-) (N a) (R -RRB-))",
        "(S (L 0=#LRB#) (N 1=a) (R 2=#RRB#))",
        "(S (L () (N a) (R )))",
        "(S (L 0=() (N 1=a) (R 2=)))",
    ] {
        assert_eq!(entry(text).write(Format::Penn).unwrap(), "(S (L -LRB-) (N a) (R -RRB-))\n");
        assert_eq!(entry(text).sentence().tokens().collect::<Vec<_>>(), ["(", "a", ")"]);
    }
}

#[test]
fn brackets_may_be_laid_out_in_any_way() {
    let expected = ["(S (N 0=a) (V 1=b))", "(S (N 0=c))"];
    for text in [
        "(S (N a) (V b)) (S (N c))",
        "*x* a notice *x*\n\n(S\n  (N a)\n  (V b))\n(S (N c))",
        "(S\n(N a)\n(V b)\n)\n(S\n(N c)\n)",
        "  (S (N a)\n     (V b))\n  (S (N c))",
        "(S (N 0=a) (V 1=b))\ta comment\n(S (N 0=c))",
        "(S (N 0) (V 1))\ta b\n(S (N 1=c))",
    ] {
        assert_eq!(outcomes(text), expected, "{text}");
    }
}

#[test]
fn empty_elements_are_not_parsed() {
    let tree = super::entries(&sample("penn")).remove(0);
    assert_eq!(tree.sentence().tokens().collect::<Vec<_>>(), ["Zoë", "schläft", "(", "spät"]);
}

#[test]
fn conllu_keeps_ranges_empty_nodes_and_every_column() {
    let text = "# sent_id = s-1\n# text = du pain\n# note\n1-2\tdu\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n\
        1\tde\tde\tADP\tP\t_\t3\tcase\t3:case\t_\n2\tle\tle\tDET\tD\tGender=Masc\t3\tdet\t3:det\t_\n\
        2.1\tbon\t_\t_\t_\t_\t_\t_\t3:amod\t_\n3\t1 000\t_\tNUM\t_\t_\t0\troot\t0:root\tA=b c\n\n";
    let tree = entry(text);
    assert_eq!(tree.write(Format::Conllu).unwrap(), text);
    let arcs: Vec<_> = tree.words().map(|word| (word.form, word.head, word.relation)).collect();
    assert_eq!(arcs, [("de", Some(3), "case"), ("le", Some(3), "det"), ("1 000", Some(0), "root")]);
}

#[test]
fn a_crossing_arc_is_a_gap() {
    assert_eq!(
        entry(&conllu("what P 3 obj; did X 0 root; go V 2 comp")).to_string(),
        "(ROOT (root (comp (obj (P 0=what)) (V 2=go)) (X 1=did)))"
    );
}

#[test]
fn a_format_that_cannot_hold_a_tree_says_so() {
    for format in [Format::Conllu, Format::Tiger, Format::Alpino] {
        assert!(entry(QUESTION).write(format).is_err());
    }
}

#[test]
fn a_folder_is_read_in_the_order_of_its_numbers() {
    let folder = Folder::new();
    for number in [10, 9, 100] {
        folder.write(&format!("part/{number}.mrg"), format!("(S (N w{number}))"));
    }
    folder.write("README", "no tree");
    let trees = Treebank::open(folder.path("")).unwrap();
    let read: Vec<String> = trees.map(|tree| tree.unwrap().to_string()).collect();
    assert_eq!(read, ["(S (N 0=w9))", "(S (N 0=w10))", "(S (N 0=w100))"]);
}

#[test]
fn reading_streams() {
    struct Endless(usize);
    impl std::io::Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let line = b"(S (N a))\n";
            buffer.iter_mut().zip(self.0..).for_each(|(byte, at)| *byte = line[at % line.len()]);
            self.0 += buffer.len();
            assert!(self.0 < 1 << 24, "it reads far ahead");
            Ok(buffer.len())
        }
    }
    let trees = rangeguide::treebank::Reader::new().read("endless", Endless(0)).unwrap();
    assert_eq!(trees.take(3).flatten().count(), 3);
}

#[test]
fn a_word_that_looks_like_a_position_survives_penn_brackets() {
    for word in ["0=", "1=1"] {
        let tree = entry(&format!("#BOS 1\n{word} N -- -- 0\n#EOS 1\n"));
        let again = entry(&tree.write(Format::Penn).unwrap());
        assert!(again.sentence().tokens().eq([word]), "{again}");
    }
}
