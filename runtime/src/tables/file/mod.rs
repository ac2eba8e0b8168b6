//! The table file: a header, the learnt weights, the model, and then the derived tables as a cache.
//! `docs/formats.md` has the layout.

mod bodies;
mod convert;
mod decoder;
mod frozen;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Tables, validate};
use crate::model::pmcfg::syntax::Pmcfg;
use crate::model::{Formalism, Model};
pub use bodies::Learnt;
use bodies::{LearntV3, V1, V2, V3, v4::V4};
use convert::Frozen;
use decoder::Decoder;

const MAGIC: &[u8; 8] = b"\x89RCGT\r\n\x1a";
pub const FORMAT_VERSION: u32 = 4;
/// Names the layout of the derived tables and the compiler that fills them. A file with another
/// stamp has its tables derived again. A test says when it has to change, and to what.
pub const DERIVED_STAMP: u32 = 0x30f9cec6;
const HEADER_LENGTH: usize = 24;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("this is not a table file")]
    NotTables,
    #[error(
        "these tables have format version {0}, from a later rangeguide, and this one reads up to \
         version {FORMAT_VERSION}; upgrade, or compile the grammar again"
    )]
    LaterVersion(u32),
    #[error("the tables are damaged: {0}; compile the grammar again")]
    Damaged(String),
}

/// What a file holds that this version can use.
pub enum Stored {
    Tables(Box<Tables>),
    /// Its derived tables are those of another version, and have to be worked out again.
    Model(Box<Model>),
    Pmcfg(Pmcfg),
}

/// Whether the bytes begin as tables do. Four of them decide, since no text starts that way.
pub fn looks_like_tables(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC[..4])
}

pub fn encode(tables: &Tables, learnt: Learnt<'_>) -> Vec<u8> {
    with_header((
        LearntV3::new(learnt),
        V4::of_clauses(&tables.model),
        DERIVED_STAMP,
        &tables.derived,
    ))
}

pub fn encode_pmcfg(pmcfg: &Pmcfg, learnt: Learnt<'_>) -> Vec<u8> {
    with_header((LearntV3::new(learnt), V3::Pmcfg(Frozen::freeze(pmcfg)).upgraded()))
}

/// The CRC-32 of the derived tables of some grammars, which is what [`DERIVED_STAMP`] has to be.
pub fn stamp_of(samples: &[Tables]) -> u32 {
    let derived: Vec<_> = samples.iter().map(|tables| &tables.derived).collect();
    crc32fast::hash(&with_header(derived)[HEADER_LENGTH..])
}

fn with_header(body: impl Serialize) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    bytes.extend(FORMAT_VERSION.to_le_bytes());
    bytes.resize(HEADER_LENGTH, 0);
    bincode::serde::encode_into_std_write(body, &mut bytes, bincode::config::standard())
        .expect("tables hold only lists of known length, and a vector takes any write");
    seal(&mut bytes);
    bytes
}

/// The grammar alone. It has been [validated](validate).
pub fn decode(bytes: &[u8]) -> Result<Stored, FileError> {
    decode_all(bytes).map(|contents| contents.grammar)
}

pub struct Contents {
    pub grammar: Stored,
    /// Their keys have yet to be checked against the grammar.
    pub learnt: Vec<(Vec<String>, f64)>,
}

pub fn decode_all(bytes: &[u8]) -> Result<Contents, FileError> {
    let damaged = |cause: &str| FileError::Damaged(cause.into());
    if !looks_like_tables(bytes) {
        return Err(FileError::NotTables);
    }
    let Some((header, body)) = bytes.split_at_checked(HEADER_LENGTH) else {
        return Err(damaged("the file ends inside its header"));
    };
    let (version, checksum) = (number(&header[8..12]) as u32, number(&header[12..16]) as u32);
    let length = number(&header[16..]);
    if !header.starts_with(MAGIC) || version == 0 {
        return Err(damaged("the header has been changed"));
    }
    if version > FORMAT_VERSION {
        return Err(FileError::LaterVersion(version));
    }
    if length != body.len() as u64 {
        let expected = length.saturating_add(HEADER_LENGTH as u64);
        return Err(damaged(&format!("the file has {} bytes instead of {expected}", bytes.len())));
    }
    if checksum != checksum_of(version, body) {
        return Err(damaged("the checksum does not match"));
    }
    let body = &mut Decoder(body);
    let learnt = if version >= 3 { read::<LearntV3>(body)?.thaw() } else { Vec::new() };
    let stored = match version {
        1 => read::<V1>(body)?.upgraded().upgraded().map_err(damaged)?.upgraded(),
        2 => read::<V2>(body)?.upgraded().map_err(damaged)?.upgraded(),
        3 => read::<V3>(body)?.upgraded(),
        _ => read::<V4>(body)?,
    };
    match stored.thaw().map_err(damaged)? {
        Formalism::Pmcfg(pmcfg) => pmcfg.validate().map(|()| Stored::Pmcfg(pmcfg)),
        Formalism::Clauses(model) if version >= 3 && read::<u32>(body)? == DERIVED_STAMP => {
            let tables = Tables { model, derived: read(body)? };
            validate::tables(&tables).map(|()| Stored::Tables(tables.into()))
        }
        Formalism::Clauses(model) => validate::model(&model).map(|()| Stored::Model(model.into())),
    }
    .map(|grammar| Contents { grammar, learnt })
    .map_err(damaged)
}

/// Makes the length and the checksum in the header those of the body, whatever that is.
pub fn seal(bytes: &mut [u8]) {
    if let Some((header, body)) = bytes.split_at_mut_checked(HEADER_LENGTH) {
        let version = number(&header[8..12]) as u32;
        header[12..16].copy_from_slice(&checksum_of(version, body).to_le_bytes());
        header[16..].copy_from_slice(&(body.len() as u64).to_le_bytes());
    }
}

/// A field of the header, which is little-endian.
fn number(field: &[u8]) -> u64 {
    field.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
}

/// The CRC-32 of the body, with the version minus 1 as its initial value. The version counts because
/// a body can pass for one of an earlier version that holds less.
fn checksum_of(version: u32, body: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(version.wrapping_sub(1));
    hasher.update(body);
    hasher.finalize()
}

fn read<T: DeserializeOwned>(body: &mut Decoder<'_>) -> Result<T, FileError> {
    T::deserialize(body).map_err(|error| FileError::Damaged(error.to_string()))
}

#[cfg(test)]
mod tests {
    use super::bodies;
    use super::frozen::{fcfg, grammar, lexicon, pmcfg, tag, treebank};

    /// A change to one of these is a new format: raise `FORMAT_VERSION`, leave the old types as they
    /// are, and add new ones with a migration and with files under `tests/tables`.
    #[test]
    fn the_stored_types_are_those_of_their_version() {
        let pinned = [
            (grammar::v1::SCHEMA, 0xea92d807),
            (lexicon::v1::SCHEMA, 0x2e381efd),
            (tag::v1::SCHEMA, 0x4403d001),
            (pmcfg::v2::SCHEMA, 0x03be3eac),
            (pmcfg::v3::SCHEMA, 0xa20967f8),
            (treebank::v2::SCHEMA, 0x191e60fc),
            (lexicon::v3::SCHEMA, 0x2f92be93),
            (tag::v3::SCHEMA, 0x09adbea0),
            (bodies::SCHEMA, 0x8fdd846d),
            (fcfg::v4::SCHEMA, 0x229fb7e7),
            (bodies::v4::SCHEMA, 0xc23c85cf),
        ];
        for (schema, checksum) in pinned {
            let text = schema.replace(|c: char| c.is_whitespace() || c == ',', "");
            let found = crc32fast::hash(text.as_bytes());
            assert_eq!(found, checksum, "{found:#010x} is the checksum of {schema}");
        }
    }
}
