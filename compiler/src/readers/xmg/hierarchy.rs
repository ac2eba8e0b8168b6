//! The types of frames and their constraints, which XMG writes to a `.mac` file.

use rangeguide_runtime::model::frames::{Condition, Frames, Rule};
use rustc_hash::FxHashMap;

use super::frames::types_of;
use super::xml::Element;
use rangeguide_text::diagnostics::Diagnostic;

/// The `hierarchy` lists each combination of types that the constraints allow. It is used only in
/// the files of older versions, which do not state all their constraints.
pub fn read(file: Element<'_>, frames: &mut Frames) -> Result<(), Diagnostic> {
    let constraints = || file.children("type_constraints").flat_map(Element::elements);
    if constraints().next().is_some() && constraints().all(|it| it.child("antecedent").is_some()) {
        for constraint in constraints() {
            let side =
                |name| {
                    conditions(constraint.child(name).ok_or_else(|| {
                        constraint.error(format!("this constraint has no `{name}`"))
                    })?)
                };
            frames
                .rules
                .push(Rule { conditions: side("antecedent")?, consequences: side("consequent")? });
        }
        return Ok(());
    }
    for entry in file.children("hierarchy").flat_map(|hierarchy| hierarchy.children("entry")) {
        let types: Vec<String> = types_of(entry).map(String::from).collect();
        let has_type = |name: &String| Condition::Type { path: Vec::new(), name: name.clone() };
        let (conditions, consequences) = (types.iter().map(has_type).collect(), of_entry(entry)?);
        if !types.is_empty() && !consequences.is_empty() {
            frames.rules.push(Rule { conditions, consequences });
        }
        frames.combinations.push(types);
    }
    frames.combinations.sort_by_key(Vec::len);
    Ok(())
}

fn path_of(element: Element<'_>) -> Result<Vec<String>, Diagnostic> {
    element.children("attr").map(|attribute| Ok(attribute.required("val")?.into())).collect()
}

/// Types, a path with types, or two paths; or several elements, each of which has one of these.
fn conditions(element: Element<'_>) -> Result<Vec<Condition>, Diagnostic> {
    let paths = element.children("path").map(path_of).collect::<Result<Vec<_>, _>>()?;
    let mut all = match &paths[..] {
        [] => Vec::new(),
        [path] => vec![Condition::Same { path: path.clone(), other: path.clone() }],
        [path, other] => vec![Condition::Same { path: path.clone(), other: other.clone() }],
        _ => return Err(element.error("a constraint has at most two paths on one side".into())),
    };
    let path = paths.first().cloned().unwrap_or_default();
    let names = types_of(element).filter(|name| Some(*name) != element.attribute("type"));
    all.extend(names.map(|name| Condition::Type { path: path.clone(), name: name.into() }));
    for part in element.elements() {
        match part.name() {
            "path" | "ctype" => {}
            "type_constraint" | "attr_type" | "path_identity" => all.extend(conditions(part)?),
            other => return Err(part.error(format!("`{other}` is no part of a constraint"))),
        }
    }
    Ok(all)
}

/// Each constraint of an entry has a path, a type and a value. Paths with one variable are the same.
fn of_entry(entry: Element<'_>) -> Result<Vec<Condition>, Diagnostic> {
    let (mut all, mut first_paths) = (Vec::new(), FxHashMap::default());
    for constraint in entry.descendants("constraint") {
        let path = path_of(constraint.child("path").unwrap_or(constraint))?;
        let text = |name| constraint.child(name).and_then(|it| it.attribute("val"));
        let name = text("type").filter(|name| !name.starts_with('@'));
        all.extend(name.map(|name| Condition::Type { path: path.clone(), name: name.into() }));
        all.push(match text("val") {
            Some(atom) if !atom.starts_with('@') => Condition::Atom { path, name: atom.into() },
            Some(variable) => {
                let other = first_paths.entry(variable).or_insert_with(|| path.clone()).clone();
                Condition::Same { path, other }
            }
            None => Condition::Same { other: path.clone(), path },
        });
    }
    Ok(all)
}
