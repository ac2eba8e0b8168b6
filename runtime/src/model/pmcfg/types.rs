//! Checks an abstract tree against the types of its functions.

use super::notation::label;
use super::syntax::Pmcfg;
use super::term::{Head, Term};

/// The name of the category that a head gives. A metavariable fits any.
pub fn category<'a>(head: &Head, pmcfg: &'a Pmcfg) -> Option<&'a str> {
    match head {
        Head::Function(function) => {
            Some(&pmcfg.categories[pmcfg.signatures[*function as usize].category as usize])
        }
        Head::Literal(kind, _) => Some(kind.name()),
        Head::Meta => None,
    }
}

/// Checks the arguments of one node. In a grammar without types, only their number is known.
pub fn check(term: &Term, node: usize, pmcfg: &Pmcfg) -> Result<(), String> {
    let head = term.head(node);
    let expected = match head {
        Head::Function(function) => &pmcfg.signatures[*function as usize].arguments[..],
        Head::Literal(..) | Head::Meta => &[],
    };
    let name_of = |&category: &u32| pmcfg.categories[category as usize].as_str();
    let given = term.children(node).count();
    if given != expected.len() {
        let names = expected.iter().map(name_of).collect::<Vec<_>>().join(", ");
        let takes = match expected.len() {
            0 => "no arguments".into(),
            1 => format!("1 argument ({names})"),
            count => format!("{count} arguments ({names})"),
        };
        return Err(format!("`{}` takes {takes}, but here it has {given}", label(head, pmcfg)));
    }
    let arguments = term.children(node).zip(expected.iter().map(name_of)).zip(1..);
    for ((child, expected), place) in arguments.filter(|_| pmcfg.is_typed) {
        let argument = term.head(child);
        if let Some(found) = category(argument, pmcfg).filter(|&found| found != expected) {
            let (function, argument) = (label(head, pmcfg), label(argument, pmcfg));
            return Err(format!(
                "argument {place} of `{function}` must be of category {expected}, but `{argument}` \
                 gives {found}"
            ));
        }
    }
    Ok(())
}
