//! The Portable Grammar Format, version 2.1, in which GF stores compiled grammars.

mod abstract_syntax;
mod bytes;
mod concrete;

use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;

use crate::Parsed;
use bytes::{Bytes, Read};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};

const VERSION: [u8; 4] = [0, 2, 0, 1];

/// The file begins with its version, in two small numbers of two bytes each. In UTF-16 these would
/// be control characters.
pub fn looks_like_pgf(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 1..=8, 0, 0..=8, ..])
}

/// What `gf -make --output-format=json` writes: an object whose first field is the abstract syntax.
pub fn looks_like_json_export(bytes: &[u8]) -> bool {
    let fields = bytes.trim_ascii_start().strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
    fields.is_some_and(|it| it.starts_with(b"\"abstract\"") || it.starts_with(b"\"concretes\""))
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Parsed, Diagnostics> {
    let refuse =
        |cause: String, hint: &str| Diagnostic::error(format!("{name}: {cause}")).hint(hint);
    if looks_like_json_export(bytes) {
        let cause = "this is GF's JSON export, and not a PGF file".into();
        return Err(refuse(
            cause,
            "run `gf -make` without `--output-format=json`, and load the .pgf file",
        )
        .into());
    }
    if !looks_like_pgf(bytes) {
        return Err(refuse(
            "this is not a PGF file".into(),
            "`gf -make` compiles GF sources to one",
        )
        .into());
    }
    if !bytes.starts_with(&VERSION) {
        let age = if bytes[..4] < VERSION[..] { "older" } else { "newer" };
        let cause =
            format!("this is PGF version {}.{}, which is {age} than 2.1", bytes[1], bytes[3]);
        return Err(
            refuse(cause, "recompile the grammar with `gf -make`, of GF 3.9 to 3.12").into()
        );
    }
    let recompile = "the file is damaged; recompile the grammar with `gf -make`";
    let Contents { pmcfg, warnings, names_start } = grammar(&mut Bytes::new(bytes, VERSION.len()))
        .map_err(|(offset, cause)| refuse(format!("byte {offset}: {cause}"), recompile))?;
    pmcfg.validate().map_err(|cause| refuse(cause.into(), recompile))?;
    let warning = |cause| Diagnostic::warning(format!("{name}: {cause}"));
    let guessed = "it names no start category, so the first is taken; choose with --start";
    let (warnings, guessed_start) =
        (warnings.into_iter().map(warning).collect(), (!names_start).then(|| warning(guessed)));
    Ok(Parsed::Pmcfg { pmcfg: pmcfg.into(), warnings, guessed_start })
}

struct Contents {
    pmcfg: Pmcfg,
    warnings: Vec<&'static str>,
    names_start: bool,
}

fn grammar(bytes: &mut Bytes<'_>) -> Read<Contents> {
    let global_flags = bytes.flags()?;
    if global_flags.iter().any(|(name, _)| name == "split") {
        return bytes.error(
            "its concrete syntaxes are in files of their own, as `--split-pgf` leaves them",
        );
    }
    let syntax = abstract_syntax::read(bytes)?;
    let names = concrete::Names {
        functions: syntax.functions.iter().map(String::as_str).zip(0..).collect(),
        categories: syntax.categories.iter().map(String::as_str).zip(0..).collect(),
    };
    let (concretes, left_out): (_, Vec<bool>) =
        bytes.list(|bytes| concrete::read(bytes, &names))?.into_iter().unzip();
    if !bytes.is_at_end() {
        return bytes.error("the grammar ends here, but the file goes on");
    }
    // GF's own default is `S`.
    let mut flags = global_flags.iter().chain(&syntax.flags);
    let named = flags.find(|(name, _)| name == "startcat").and_then(|(_, value)| *value);
    let start = names.categories.get(named.unwrap_or("S")).copied();
    let warnings = [
        (syntax.is_dependent, "dependent types are not checked, so some trees may be ill-typed"),
        (left_out.contains(&true), "functions that bind variables are left out"),
    ];
    let warnings = warnings.into_iter().filter_map(|(applies, text)| applies.then_some(text));
    let is_declared = |name: &String| !["String", "Int", "Float"].contains(&name.as_str());
    let names_start = start.is_some();
    let start = start.unwrap_or(syntax.categories.iter().position(is_declared).unwrap_or(0) as u32);
    let pmcfg = Pmcfg {
        functions: syntax.functions,
        categories: syntax.categories,
        signatures: syntax.signatures,
        is_typed: true,
        logprobs: Some(syntax.logprobs),
        start,
        concretes,
        language: None,
    };
    Ok(Contents { pmcfg, warnings: warnings.collect(), names_start })
}
