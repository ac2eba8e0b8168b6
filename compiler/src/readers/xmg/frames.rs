//! The frame and the flat semantics of an entry.

use rangeguide_runtime::features::graph::Cell;
use rangeguide_runtime::model::frames::{Attribute, Frame, Literal};
use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::tag::FeatureBuilder;
use rangeguide_text::diagnostics::Diagnostic;

/// What the features that tie a frame to the interface begin with. A tree and its lemma may use the
/// same names for their variables.
pub const OF_TREE: &str = "tree:";
pub const OF_LEMMA: &str = "lemma:";

/// The entries without a tree, by their families. A lemma names one as its semantic class.
pub struct Classes<'a>(FxHashMap<&'a str, Vec<Element<'a>>>);

impl<'a> Classes<'a> {
    pub fn of(files: &[Element<'a>]) -> Self {
        let mut classes = FxHashMap::<_, Vec<_>>::default();
        let entries = files.iter().flat_map(|file| file.children("entry"));
        for entry in entries.filter(|entry| entry.descendants("node").next().is_none()) {
            let has_semantics = entry.child("frame").or(entry.child("semantics")).is_some();
            if let Some(family) = entry.child("family").filter(|_| has_semantics) {
                classes.entry(family.text()).or_default().push(entry);
            }
        }
        Self(classes)
    }

    pub fn named(&self, name: &str) -> &[Element<'a>] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }
}

/// The features of the entries have been built, and `interface` is among them. It gets a feature
/// for each variable that they share with the frame.
pub fn read(
    entries: &[Element<'_>],
    interface: Cell,
    prefix: &str,
    builder: &mut FeatureBuilder,
) -> Result<Frame, Diagnostic> {
    let mut reader = Reader::default();
    for entry in entries {
        for part in entry.elements() {
            match part.name() {
                "frame" | "semantics" => part.elements().try_for_each(|it| reader.statement(it))?,
                // XMG writes a frame out where it stands first, which may be among the features.
                "tree" | "interface" => {
                    let is_typed = |fs: &Element<'_>| {
                        fs.attribute("coref").is_some() && types_of(*fs).count() > 0
                    };
                    part.descendants("fs").filter(is_typed).for_each(|fs| _ = reader.value(fs));
                }
                _ => {}
            }
        }
    }
    let Reader { mut frame, mut named, .. } = reader;
    named.sort_unstable();
    for (name, variable) in named {
        if let Some(shared) = builder.known_variable(name) {
            let feature = format!("{prefix}{name}");
            let slot = builder.feature(interface, &feature);
            builder.unify(slot, shared);
            frame.links.push((feature, variable));
        }
    }
    Ok(frame)
}

/// The types in the `ctype` of an element, apart from variables.
pub fn types_of(element: Element<'_>) -> impl Iterator<Item = &str> {
    let types = element.children("ctype").flat_map(|ctype| ctype.children("type"));
    let names = types.filter_map(|it| it.attribute("val"));
    names.chain(element.attribute("type")).filter(|name| !name.starts_with('@'))
}

#[derive(Default)]
struct Reader<'a> {
    frame: Frame,
    variables: FxHashMap<&'a str, u32>,
    named: Vec<(&'a str, u32)>,
}

impl<'a> Reader<'a> {
    fn fresh(&mut self) -> u32 {
        self.frame.variables += 1;
        self.frame.variables - 1
    }

    fn atom(&mut self, text: &str) -> u32 {
        let variable = self.fresh();
        self.frame.atoms.push((variable, text.into()));
        variable
    }

    fn variable(&mut self, name: &'a str) -> u32 {
        if let Some(&known) = self.variables.get(name) {
            return known;
        }
        let variable = self.fresh();
        self.variables.insert(name, variable);
        self.named.push((name, variable));
        variable
    }

    /// That of a `sym`, a `vAlt` or an `fs`.
    fn value(&mut self, element: Element<'a>) -> u32 {
        let variable = match element.attribute("coref").or(element.attribute("varname")) {
            Some(name) => self.variable(name),
            None => self.fresh(),
        };
        let atoms = element.children("sym").chain([element]).filter_map(|it| it.attribute("value"));
        let atoms: Vec<&str> = atoms.collect();
        self.frame.atoms.extend((!atoms.is_empty()).then(|| (variable, atoms.join("|"))));
        self.frame.types.extend(types_of(element).map(|name| (variable, name.into())));
        for (name, value) in element.features() {
            let to = self.value(value);
            self.frame.attributes.push(Attribute { from: variable, name: name.into(), to });
        }
        variable
    }

    /// The value inside an element such as `arg`.
    fn value_in(&mut self, element: Element<'a>) -> u32 {
        match element.elements().next() {
            Some(value) => self.value(value),
            None => self.fresh(),
        }
    }

    fn statement(&mut self, element: Element<'a>) -> Result<(), Diagnostic> {
        let literal = match element.name() {
            "fs" | "sym" => {
                let root = self.value(element);
                self.frame.roots.push(root);
                return Ok(());
            }
            kind @ ("relation" | "semdominance") => {
                let name = if kind == "relation" { element.required("name")? } else { "dominates" };
                let arguments = element.elements().map(|it| self.value(it)).collect();
                Literal { predicate: self.atom(name), label: None, arguments, is_negated: false }
            }
            "literal" => {
                let missing = || element.error("this `literal` has no `predicate`".into());
                Literal {
                    predicate: self.value_in(element.child("predicate").ok_or_else(missing)?),
                    label: element.child("label").map(|label| self.value_in(label)),
                    arguments: element.children("arg").map(|it| self.value_in(it)).collect(),
                    is_negated: element.attribute("negated") == Some("yes"),
                }
            }
            other => {
                return Err(
                    element.error(format!("`{other}` is no part of a frame or of flat semantics"))
                );
            }
        };
        self.frame.literals.push(literal);
        Ok(())
    }
}
