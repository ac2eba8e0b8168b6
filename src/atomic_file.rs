//! Files that are replaced whole or not at all.
//!
//! A new file has no name while it is filled, so a process that is ended by any signal leaves
//! nothing behind.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// Past so many, links are taken to form a circle, as Linux does.
const MOST_LINKS: usize = 40;

/// Lets `fill` write a file beside `path`, which takes its place only if all went well. Each error
/// in writing is a whole message, with the path.
pub fn write_with<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), E> {
    let fill = |file: &File| -> Result<(), E> {
        let mut out = BufWriter::new(Named { file, path });
        fill(&mut out)?;
        Ok(out.flush()?)
    };
    let named = |error| naming(path, error);
    let old = path.metadata().ok();
    // A device or a pipe is not replaced by a file.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::create(path).map_err(named)?);
    }
    let target = followed(path).map_err(named)?;
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    let (new, can_link) = match nameless::create(folder) {
        Ok(new) => (new, true),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            return Err(named(error).into());
        }
        Err(_) => {
            folder.metadata().map_err(named)?;
            (tempfile::tempfile_in(folder).map_err(named)?, false)
        }
    };
    fill(&new)?;
    let settle = |file: &File| {
        old.iter().try_for_each(|old| file.set_permissions(old.permissions()))?;
        file.sync_all()
    };
    let linked = can_link.then(|| settle(&new).and_then(|()| nameless::link(&new, folder)));
    let temporary = match linked {
        Some(Ok(temporary)) => temporary,
        _ => copy(&new, folder, settle).map_err(named)?,
    };
    Ok(temporary.persist(target).map_err(|failure| named(failure.error))?)
}

/// For systems that cannot give a name to an open file.
fn copy(
    mut file: &File,
    folder: &Path,
    settle: impl Fn(&File) -> io::Result<()>,
) -> io::Result<TempPath> {
    // Unlike the default way, this leaves the permissions to the umask.
    let mut copy = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    file.rewind()?;
    io::copy(&mut file, copy.as_file_mut())?;
    settle(copy.as_file()).map(|()| copy.into_temp_path())
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, TempPath, io};

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn link(file: &File, folder: &Path) -> io::Result<TempPath> {
        let open = format!("/proc/self/fd/{}", file.as_raw_fd());
        let link = |name: &Path| {
            Ok(rustix::fs::linkat(CWD, open.as_str(), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
        };
        Ok(tempfile::Builder::new().make_in(folder, link)?.into_temp_path())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, TempPath, io};

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<TempPath> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// The error is a whole message, with the path.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_with(path, |out| out.write_all(bytes))
}

/// Where a link leads, whether or not a file is there yet, so that the link stays a link.
pub fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("it is a link that leads in a circle"))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_way_of_other_systems_keeps_every_byte() {
        let folder = tempfile::tempdir().unwrap();
        let mut file = tempfile::tempfile_in(&folder).unwrap();
        file.write_all(b"whole").unwrap();
        let copied = copy(&file, folder.path(), File::sync_all).unwrap();
        assert_eq!(std::fs::read(copied).unwrap(), b"whole");
    }
}
