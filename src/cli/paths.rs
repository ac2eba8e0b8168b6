//! What all subcommands make of the names of their files.

use std::path::Path;

use crate::cli::outcome::Failure;

/// `-` is standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses an output that is one of the files to be read, each of which comes with its role.
pub fn refuse_to_overwrite<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = (&'a str, &'a Path)>,
) -> Result<(), Failure> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let is_target = |(_, path): &(_, &Path)| path.canonicalize().is_ok_and(|input| input == target);
    inputs.into_iter().find(is_target).map_or(Ok(()), |(role, _)| {
        let name = output.display();
        Err(Failure::new(format!("{name} is the {role} itself; give the output another name")))
    })
}

/// Plain text under such a name would mislead the next reader.
pub fn refuse_gzip_name(output: &Path) -> Result<(), Failure> {
    if output.extension().is_some_and(|extension| extension == "gz") {
        return Err(Failure::new("the output is plain text; to pack it, pipe it through gzip"));
    }
    Ok(())
}
