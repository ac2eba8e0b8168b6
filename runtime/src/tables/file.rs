//! The table file: a header, then the model and the derived tables. `docs/formats.md` has the layout.

mod decoder;

use serde::de::DeserializeOwned;

use super::{Model, Tables, validate};
use decoder::Decoder;

const MAGIC: &[u8; 8] = b"\x89RCGT\r\n\x1a";
pub const FORMAT_VERSION: u32 = 2;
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
    /// From an earlier version, whose derived tables have to be worked out again.
    Model(Box<Model>),
}

/// Whether the bytes begin as tables do. Four of them decide, since no text starts that way.
pub fn looks_like_tables(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC[..4])
}

pub fn encode(tables: &Tables) -> Vec<u8> {
    let mut bytes = MAGIC.to_vec();
    bytes.extend(FORMAT_VERSION.to_le_bytes());
    bytes.resize(HEADER_LENGTH, 0);
    let sections = (&tables.model, &tables.derived);
    bincode::serde::encode_into_std_write(sections, &mut bytes, bincode::config::standard())
        .expect("tables hold only lists of known length, and a vector takes any write");
    seal(&mut bytes);
    bytes
}

/// What it returns has been [validated](validate).
pub fn decode(bytes: &[u8]) -> Result<Stored, FileError> {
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
    if version == 1 {
        let (grammar, probabilities, lexicon, tag) = read_body(body)?;
        let model = Model { grammar, probabilities, lexicon, tag, ..Model::default() };
        validate::model(&model).map_err(damaged)?;
        return Ok(Stored::Model(model.into()));
    }
    let (model, derived) = read_body(body)?;
    let tables = Tables { model, derived };
    validate::tables(&tables).map_err(damaged)?;
    Ok(Stored::Tables(tables.into()))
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

/// It depends on the version, since a body can pass for one of an earlier version that holds less.
fn checksum_of(version: u32, body: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(version.wrapping_sub(1));
    hasher.update(body);
    hasher.finalize()
}

fn read_body<T: DeserializeOwned>(body: &[u8]) -> Result<T, FileError> {
    T::deserialize(&mut Decoder(body)).map_err(|error| FileError::Damaged(error.to_string()))
}
