use std::fs;

use crate::support::{CATALAN, Folder, rcg};

/// The header has 8 bytes of magic, and then the version.
const VERSION_OFFSET: usize = 8;

/// The path of the tables.
fn compile(folder: &Folder, grammar: &str) -> String {
    let tables = folder.path("tables.rcgt");
    let run = rcg(&["compile", grammar, "-o", &tables]);
    assert_eq!(run.status, 0, "{run:?}");
    tables
}

#[test]
fn tables_hold_the_lexicon_and_give_the_same_trees() {
    let folder = Folder::new();
    let draw =
        |grammar| rcg(&["parse", grammar, "--features=off", "-swho does Mary think John saw"]);
    let tables = compile(&folder, "english");
    let from_tables = draw(&tables);
    assert_eq!((from_tables.status, from_tables.stdout), (0, draw("english").stdout));
}

#[test]
fn compiling_twice_gives_the_same_bytes() {
    let folder = Folder::new();
    let bytes = || fs::read(compile(&folder, "english")).unwrap();
    assert!(bytes() == bytes());
}

#[test]
fn a_failed_compile_leaves_the_old_tables() {
    let folder = Folder::new();
    let tables = compile(&folder, "copy");
    let before = fs::read(&tables).unwrap();
    let broken = folder.write("broken.rcg", "S(a) -->");
    rcg(&["compile", &broken, "-o", &tables]).assert_failed(&["no full stop"]);
    assert_eq!(fs::read(&tables).unwrap(), before);
    assert_eq!(folder.file_names(), ["broken.rcg", "tables.rcgt"]);
}

/// A file that was written in place would also change under its other name.
#[test]
fn new_tables_replace_the_old_file_whole() {
    let folder = Folder::new();
    let (tables, old) = (compile(&folder, "copy"), folder.path("old.rcgt"));
    fs::hard_link(&tables, &old).unwrap();
    compile(&folder, "anbncn");
    assert_eq!([&tables, &old].map(|path| rcg(&["parse", path, "-sa b c"]).status), [0, 1]);
    assert_eq!(folder.file_names(), ["old.rcgt", "tables.rcgt"]);
}

#[test]
fn the_output_must_be_writable_and_not_the_source() {
    let folder = Folder::new();
    let source = folder.write("source.rcg", CATALAN);
    rcg(&["compile", &source, "-o", &source]).assert_failed(&["the grammar itself"]);
    assert_eq!(fs::read_to_string(&source).unwrap(), CATALAN);
    rcg(&["compile", &source, "-o", &folder.path("no/such.rcgt")]).assert_failed(&["cannot write"]);
}

#[track_caller]
fn assert_refused_after(change: impl Fn(&mut Vec<u8>), cause: &str) {
    let folder = Folder::new();
    let mut bytes = fs::read(compile(&folder, "copy")).unwrap();
    change(&mut bytes);
    rcg(&["parse", &folder.write("changed.rcgt", bytes), "-sa a a"])
        .assert_failed(&["changed.rcgt", cause]);
}

#[test]
fn damaged_tables_are_refused() {
    assert_refused_after(|bytes| *bytes.last_mut().unwrap() ^= 1, "checksum");
    assert_refused_after(|bytes| bytes.push(0), "damaged");
    assert_refused_after(|bytes| bytes[0] = b'x', "not a table file");
}

#[test]
fn truncated_tables_are_refused() {
    assert_refused_after(|bytes| bytes.truncate(bytes.len() / 2), "damaged");
    assert_refused_after(|bytes| bytes.truncate(10), "damaged");
    assert_refused_after(Vec::clear, "not a table file");
}

#[test]
fn tables_of_a_later_version_are_refused() {
    assert_refused_after(|bytes| bytes[VERSION_OFFSET] += 1, "from a later rangeguide");
}

#[test]
fn no_changed_byte_goes_unnoticed() {
    let folder = Folder::new();
    let bytes = fs::read(compile(&folder, "anbncn")).unwrap();
    for at in 0..bytes.len() {
        let mut changed = bytes.clone();
        changed[at] ^= 0x10;
        assert!(
            rangeguide::Grammar::load(folder.write("changed.rcgt", changed)).is_err(),
            "byte {at}"
        );
    }
}
