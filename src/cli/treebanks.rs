//! Treebanks as the input of commands.

use std::path::Path;

use clap::Args;

use crate::Error;
use crate::cli::outcome::tell;
use crate::cli::paths::is_standard;
use crate::text::Encoding;
use crate::treebank::{Entry, Format, Reader, Treebank};

#[derive(Args)]
pub struct TreebankArguments {
    /// The format of the trees, if it is not to be detected
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
    /// The encoding of the files, such as latin1 or utf-16le, if it is not to be guessed
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Report each broken tree, and go on without it
    #[arg(long)]
    skip_bad: bool,
}

impl TreebankArguments {
    /// `-` is standard input.
    pub fn open(&self, path: &Path) -> Result<Treebank, Error> {
        let reader = Reader { format: self.from, encoding: self.encoding };
        if is_standard(path) {
            reader.read("standard input", std::io::stdin())
        } else {
            reader.open(path)
        }
    }

    /// The trees, with warnings going to standard error.
    pub fn trees(
        &self,
        path: &Path,
    ) -> Result<impl Iterator<Item = Result<Entry, Error>> + use<>, Error> {
        self.open(path).map(telling_warnings)
    }

    /// Reports the error of a broken tree if that is to be skipped, and else returns it.
    pub fn skip(&self, error: Error) -> Result<(), Error> {
        match error {
            Error::Input(cause) if self.skip_bad => tell_skipped(&cause),
            Error::Input(cause) => {
                return Err(Error::Input(format!("{cause}\n--skip-bad goes on past broken trees")));
            }
            other => return Err(other),
        }
        Ok(())
    }

    /// `None` stands for a tree that was skipped.
    pub fn entries(
        &self,
        path: &Path,
    ) -> Result<impl Iterator<Item = Result<Option<Entry>, Error>>, Error> {
        Ok(self
            .trees(path)?
            .map(|entry| entry.map(Some).or_else(|error| self.skip(error).map(|()| None))))
    }
}

pub fn telling_warnings(mut treebank: Treebank) -> impl Iterator<Item = Result<Entry, Error>> {
    std::iter::from_fn(move || {
        let next = treebank.next();
        treebank.take_warnings().iter().for_each(|text| tell(format_args!("warning: {text}")));
        next
    })
}

pub fn tell_skipped(cause: &str) {
    tell(format_args!("warning: skipped {cause}"));
}
