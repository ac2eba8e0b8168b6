//! The parts that PGF files are made of, written from the format.

use rangeguide::{Error, Grammar, Loader};

use crate::support::Folder;

pub type Bytes = Vec<u8>;

pub fn number(value: i32) -> Bytes {
    let (low, high) = (value as u8 & 0x7f, (value as u32 >> 7) as i32);
    if high == 0 { vec![low] } else { [vec![low | 0x80], number(high)].concat() }
}

pub fn list(items: impl IntoIterator<Item = Bytes>) -> Bytes {
    let items: Vec<Bytes> = items.into_iter().collect();
    [number(items.len() as i32), items.concat()].concat()
}

pub fn name(text: &str) -> Bytes {
    list(text.bytes().map(|byte| vec![byte]))
}

pub fn string(text: &str) -> Bytes {
    list(text.chars().map(|letter| letter.to_string().into_bytes()))
}

/// `0.1` is a constituent of an argument, `0.-` one that `--optimize-pgf` has removed,
/// `{0}` a literal, and a capital letter a mark.
pub fn sequence(text: &str) -> Bytes {
    list(text.split(' ').map(|symbol| match symbol.as_bytes() {
        [call, b'.', b'-'] => [vec![0, call - b'0'], number(-1)].concat(),
        [call, b'.', field] => vec![0, call - b'0', field - b'0'],
        [b'{', call, b'}'] => vec![1, call - b'0', 0],
        b"a/an" => {
            let form = [sequence("an"), list(["e", "o"].map(string))].concat();
            [vec![4], sequence("a"), list([form])].concat()
        }
        b"BIND" => vec![5],
        b"SOFT_BIND" => vec![6],
        b"NE" => vec![7],
        b"SOFT_SPACE" => vec![8],
        b"CAPIT" => vec![9],
        b"ALL_CAPIT" => vec![10],
        _ => [vec![3], string(&symbol.replace('_', " "))].concat(),
    }))
}

pub fn load(loader: Loader, bytes: &[u8]) -> Result<Grammar, Error> {
    loader.load(Folder::new().write("shop.pgf", bytes))
}
