//! Reading text as the library does, for the command's own files of sentences.

pub(crate) use rangeguide_text::source::{
    Encoding, Lines, ReadError, allow_only, composed, noting_files,
};
