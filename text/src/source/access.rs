//! Which files this process may read for a grammar. One that compiles the text of others is kept
//! to a list.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

enum Access {
    All,
    /// All, with those that have been asked for.
    Noted(Vec<PathBuf>),
    Only(Vec<PathBuf>),
}

static ACCESS: Mutex<Access> = Mutex::new(Access::All);

fn access() -> MutexGuard<'static, Access> {
    ACCESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, no other file is read and no other folder is listed.
pub fn allow_only(paths: &[PathBuf]) {
    *access() = Access::Only(paths.into());
}

/// Also returns the files and folders that the work has asked for. All are allowed afterwards.
pub fn noting_files<T>(work: impl FnOnce() -> T) -> (T, Vec<PathBuf>) {
    *access() = Access::Noted(Vec::new());
    let result = work();
    match std::mem::replace(&mut *access(), Access::All) {
        Access::Noted(paths) => (result, paths),
        Access::All | Access::Only(_) => (result, Vec::new()),
    }
}

pub fn allowed(path: &Path) -> io::Result<&Path> {
    match &mut *access() {
        Access::Noted(paths) => paths.push(path.into()),
        Access::Only(paths) if !paths.iter().any(|listed| listed == path) => {
            return Err(io::Error::other(
                "a grammar in the playground cannot use other files than it did when `rcg serve` began",
            ));
        }
        Access::All | Access::Only(_) => {}
    }
    Ok(path)
}
