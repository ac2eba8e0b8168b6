//! The bytes of a file or a stream, unpacked if they are gzipped.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::access::allowed;
use crate::diagnostics::Diagnostic;

/// The most that a file may hold, unpacked, if it is read whole.
pub const MOST_FILE_BYTES: u64 = 1 << 30;

pub type Stream<'a> = Box<dyn Read + Send + 'a>;

const OTHER_PACKINGS: [(&[u8], &str); 4] = [
    (b"PK\x03\x04", "zip, or saved by an office program"),
    (b"\xfd7zX", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"BZh91AY", "bzip2"),
];

pub fn open(path: &Path) -> io::Result<File> {
    File::open(allowed(path)?)
}

/// What a folder holds, in order of the names.
pub fn listing(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let list = || -> io::Result<_> {
        allowed(folder)?.read_dir()?.map(|entry| Ok(entry?.path())).collect()
    };
    let mut paths: Vec<PathBuf> = list().map_err(|error| unreadable(folder, &error))?;
    // Archives from macOS hold a hidden twin of each file.
    paths.retain(|path| {
        !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    });
    paths.sort();
    Ok(paths)
}

fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {}: {error}", path.display()))
}

/// The whole of a file, text or not.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let too_large = || {
        io::Error::other(format!(
            "it is larger than {} MB, which is the limit",
            MOST_FILE_BYTES >> 20
        ))
    };
    let read = || {
        let file = open(path)?;
        let size = file.metadata()?.len();
        if size > MOST_FILE_BYTES {
            return Err(too_large());
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        unpacked(Box::new(file))?.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MOST_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
    };
    read().map_err(|error| unreadable(path, &error))
}

pub fn unpacked(stream: Stream<'_>) -> io::Result<Stream<'_>> {
    let (head, stream) = peek(stream)?;
    if let Some((_, packing)) = OTHER_PACKINGS.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(io::Error::other(format!(
            "it is packed with {packing}; only plain and gzipped files are read"
        )));
    }
    let is_gzip = head.starts_with(b"\x1f\x8b");
    Ok(if is_gzip { Box::new(Gzip(MultiGzDecoder::new(stream))) } else { stream })
}

/// The first bytes of a stream, and the whole stream. It does not wait for more than a line, since
/// a person may be typing.
pub fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let (mut head, mut filled) = (vec![0; 4096], 0);
    while filled < 128 && !head[..filled].contains(&b'\n') {
        match stream.read(&mut head[filled..]) {
            // A terminal would be asked again after its end.
            Ok(0) => {
                stream = Box::new(io::empty());
                break;
            }
            Ok(count) => filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    head.truncate(filled);
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

struct Gzip<'a>(MultiGzDecoder<Stream<'a>>);

impl Read for Gzip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => io::Error::other("its gzip data is cut short"),
            io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
                io::Error::other(format!("its gzip data is damaged ({error})"))
            }
            _ => error,
        })
    }
}
