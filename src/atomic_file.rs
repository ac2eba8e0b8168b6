//! Files that are replaced whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Lets `fill` write a file beside `path`, which takes its place only if all went well. Each error
/// in writing is a whole message, with the path.
pub fn write_with<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let target = followed(path);
    let fill = |file: &File| -> Result<(), E> {
        let mut out = BufWriter::new(Named { file, path });
        fill(&mut out)?;
        Ok(out.flush()?)
    };
    let named = |error| naming(path, error);
    let old = target.metadata().ok();
    // A device or a pipe is not replaced by a file.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::create(&target).map_err(named)?);
    }
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
    // Unlike the default way, this leaves the permissions to the umask.
    let new = tempfile::Builder::new()
        .make_in(folder.unwrap_or(Path::new(".")), |name| File::create_new(name))
        .map_err(named)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions()).map_err(named)?;
    }
    fill(new.as_file())?;
    new.as_file().sync_all().map_err(named)?;
    new.persist(target).map_err(|failure| named(failure.error))?;
    Ok(())
}

/// The error is a whole message, with the path.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_with(path, |out| out.write_all(bytes))
}

/// The file that a link leads to, so that the link stays a link.
pub fn followed(path: &Path) -> PathBuf {
    path.canonicalize().ok().filter(|_| path.is_symlink()).unwrap_or_else(|| path.into())
}

pub fn naming(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

struct Named<'a> {
    file: &'a File,
    path: &'a Path,
}

impl Write for Named<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| naming(self.path, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
