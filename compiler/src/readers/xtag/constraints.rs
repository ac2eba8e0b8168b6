//! What the templates of an entry ask of the trees that it selects.

use rangeguide_runtime::model::features::Target;
use rustc_hash::FxHashMap;

use super::entries::Line;
use super::equations::{Half, Solver, Templates};
use crate::tag::Tag;
use rangeguide_text::diagnostics::Diagnostic;

pub struct Constraints<'a> {
    templates: &'a Templates<'a>,
    /// By the names of their templates, which many entries share.
    known: FxHashMap<&'a str, u32>,
}

impl<'a> Constraints<'a> {
    pub fn new(templates: &'a Templates<'a>) -> Self {
        Self { templates, known: FxHashMap::default() }
    }

    /// The equations of all the templates that an entry lists.
    pub fn of(&mut self, line: &Line<'a>, tag: &mut Tag) -> Result<u32, Diagnostic> {
        let names = line.features;
        if let Some(&known) = self.known.get(names) {
            return Ok(known);
        }
        let constraint = self.solve(line, names.split_whitespace(), tag)?;
        self.known.insert(names, constraint);
        Ok(constraint)
    }

    /// The same for an entry with one anchor, without one template and without those that clash
    /// with a form of the word.
    pub fn yielding_to(
        &self,
        inflection: u32,
        left_out: Option<&str>,
        line: &Line<'a>,
        tag: &mut Tag,
    ) -> Result<u32, Diagnostic> {
        let mut kept = Vec::new();
        for name in line.features.split_whitespace().filter(|name| Some(*name) != left_out) {
            let mut solver = Solver::new(&mut tag.features, self.templates);
            let form = solver.builder.copy_of_inflection(inflection);
            let node = line.anchors[0].1;
            for is_bottom in [false, true] {
                let half = solver.half(Half { node: node.into(), is_bottom });
                solver.builder.unify(half, form);
            }
            let nowhere = solver.builder.structure();
            solver.apply(name, || line.place.source.place_of(name), nowhere)?;
            kept.extend(tag.features.finish(&[]).is_ok().then_some(name));
        }
        self.solve(line, kept.into_iter(), tag)
    }

    fn solve(
        &self,
        line: &Line<'a>,
        mut names: impl Iterator<Item = &'a str>,
        tag: &mut Tag,
    ) -> Result<u32, Diagnostic> {
        let mut solver = Solver::new(&mut tag.features, self.templates);
        let nowhere = solver.builder.structure();
        names.try_for_each(|name| {
            solver.apply(name, || line.place.source.place_of(name), nowhere)
        })?;
        let (halves, cells): (Vec<Half>, Vec<_>) = solver.halves.into_iter().unzip();
        let target = |half: &Half| {
            let node = tag.labels.number(&half.node[..]);
            if half.is_bottom { Target::Bottom(node) } else { Target::Top(node) }
        };
        let targets = halves.iter().map(target).collect();
        let structures = tag.features.finish(&cells).unwrap_or_default();
        Ok(tag.features.constraint(targets, structures, String::new()))
    }
}
