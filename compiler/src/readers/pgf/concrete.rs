//! One concrete syntax.

use rangeguide_runtime::model::pmcfg::syntax::{
    Concrete, Label, Literal, Mark, Pre, Production, Symbol,
};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::bytes::{Bytes, Read};
use crate::readers::pmcfg::builder::ConcreteBuilder;

/// The numbers of the abstract syntax, by name.
pub struct Names<'a> {
    pub functions: FxHashMap<&'a str, u32>,
    pub categories: FxHashMap<&'a str, u32>,
}

/// Categories have the file's own numbers here.
struct Reader {
    builder: ConcreteBuilder<i64>,
    /// For each concrete function, the abstract one.
    functions: Vec<Option<u32>>,
    is_higher_order: bool,
}

/// `--optimize-pgf` writes this as the index of a constituent that it has removed, and of its sequence.
const REMOVED: i32 = -1;

/// Also says whether productions were left out since they bind variables.
pub fn read(bytes: &mut Bytes<'_>, names: &Names<'_>) -> Read<(Concrete, bool)> {
    let builder = ConcreteBuilder::new(bytes.identifier()?.into());
    let mut reader = Reader { builder, functions: Vec::new(), is_higher_order: false };
    bytes.flags()?;
    let _print_names = bytes.list(|bytes| Ok((bytes.identifier()?, bytes.string()?)))?;
    let mut symbols = Vec::new();
    bytes.each(|bytes| {
        reader.read_symbols(bytes, false, &mut symbols)?;
        reader.builder.concrete.sequences.push(symbols.drain(..));
        Ok(())
    })?;
    reader.read_functions(bytes, names)?;
    let by_category = |bytes: &mut Bytes<'_>| Ok((bytes.integer()?, bytes.list(Bytes::natural)?));
    let _defaults = bytes.list(by_category)?;
    let references = bytes.list(by_category)?.into_iter().collect();
    for (kind, number) in Literal::ALL.into_iter().zip([-1, -2, -3]) {
        reader.builder.add_literal(number, kind);
    }
    let mut defined = bytes.list(|bytes| {
        let category = bytes.integer()?;
        let number = reader.builder.category(category.into());
        bytes.each(|bytes| reader.production(bytes, number)).map(|()| category)
    })?;
    defined.extend([-1, -2, -3]);
    defined.sort_unstable();
    defined.dedup();
    let mut roots = vec![None; names.categories.len()];
    reader.builder.concrete.fields = vec![Vec::new(); names.categories.len()];
    bytes.each(|bytes| {
        let (name, first, last) = (bytes.identifier()?, bytes.integer()?, bytes.integer()?);
        let fields = bytes.list(|bytes| bytes.string().map(String::from))?;
        let origin = names.categories.get(&*name).copied();
        let Some((origin, root)) = origin.and_then(|at| Some((at, roots.get_mut(at as usize)?)))
        else {
            return bytes.error(format!("the abstract syntax has no category {name}"));
        };
        reader.builder.concrete.fields[origin as usize] = fields;
        let from_first = &defined[defined.partition_point(|&member| member < first)..];
        let members = from_first.iter().take_while(|&&member| member <= last);
        *root = Some(
            reader
                .add_root(origin, members.copied(), &references)
                .or_else(|cause| bytes.error(cause))?,
        );
        Ok(())
    })?;
    let _category_count = bytes.integer()?;
    Ok((reader.builder.finish(roots), reader.is_higher_order))
}

impl Reader {
    fn read_functions(&mut self, bytes: &mut Bytes<'_>, names: &Names<'_>) -> Read<()> {
        let Concrete { sequences, linearizations, .. } = &mut self.builder.concrete;
        let (missing, mut has_removed) = (sequences.len() as u32, false);
        self.functions = bytes.list(|bytes| {
            let function = names.functions.get(&*bytes.identifier()?).copied();
            linearizations.push(bytes.list(|bytes| match bytes.integer()? {
                REMOVED => {
                    has_removed = true;
                    Ok(missing)
                }
                index if (index as u32) < missing => Ok(index as u32),
                _ => bytes.error("a function has an unknown sequence"),
            })?);
            Ok(function)
        })?;
        if has_removed {
            sequences.push([Symbol::Missing]);
        }
        Ok(())
    }

    /// A token of GF may have white space. It is cut into words and blanks that are written as it is.
    fn add_tokens(&mut self, text: &str, symbols: &mut Vec<Symbol>) {
        for mut rest in text.split(' ') {
            let is_space = |letter: char| letter.is_whitespace();
            while let Some(end) = rest.find(|next| is_space(next) != rest.starts_with(is_space)) {
                symbols.extend([self.builder.token(&rest[..end]), Symbol::Mark(Mark::SoftBind)]);
                rest = &rest[end..];
            }
            symbols.push(self.builder.token(rest));
        }
    }

    fn read_form(&mut self, bytes: &mut Bytes<'_>) -> Read<Vec<Symbol>> {
        let mut symbols = Vec::new();
        self.read_symbols(bytes, true, &mut symbols).map(|()| symbols)
    }

    fn read_symbols(
        &mut self,
        bytes: &mut Bytes<'_>,
        is_in_pre: bool,
        symbols: &mut Vec<Symbol>,
    ) -> Read<()> {
        bytes.each(|bytes| {
            let symbol = match bytes.tag()? {
                0 | 1 => match (u16::try_from(bytes.natural()?), bytes.integer()?) {
                    (_, REMOVED) => Symbol::Missing,
                    (_, ..0) => return bytes.error("the index of a constituent is negative"),
                    (Ok(argument), index) => {
                        Symbol::Argument { argument, constituent: index as u32 }
                    }
                    _ => return bytes.error("a function has more than 65,535 arguments"),
                },
                // A bound variable, whose productions are left out.
                2 => bytes.natural().and(bytes.natural()).map(|_| Symbol::Missing)?,
                3 => return bytes.string().map(|text| self.add_tokens(text, symbols)),
                4 if is_in_pre => return bytes.error("a `pre` stands inside another"),
                4 => {
                    let default = self.read_form(bytes)?;
                    let form = |bytes: &mut Bytes<'_>| {
                        Ok((
                            self.read_form(bytes)?,
                            bytes.list(|bytes| bytes.string().map(String::from))?,
                        ))
                    };
                    let forms = bytes.list(form)?;
                    self.builder.pre(Pre { default, forms })
                }
                5 => Symbol::Mark(Mark::Bind),
                6 => Symbol::Mark(Mark::SoftBind),
                7 => Symbol::Missing,
                8 => Symbol::Mark(Mark::SoftSpace),
                9 => Symbol::Mark(Mark::Capital),
                10 => Symbol::Mark(Mark::AllCapitals),
                other => return bytes.unknown(other, "symbol"),
            };
            symbols.push(symbol);
            Ok(())
        })
    }

    fn production(&mut self, bytes: &mut Bytes<'_>, category: u32) -> Read<()> {
        let production = match bytes.tag()? {
            0 => {
                let linearization = bytes.natural()?;
                let (mut binds, mut arguments) = (false, SmallVec::new());
                bytes.each(|bytes| {
                    bytes.each(|bytes| bytes.integer().map(|_| binds = true))?;
                    bytes
                        .integer()
                        .map(|number| arguments.push(self.builder.category(number.into())))
                })?;
                self.is_higher_order |= binds;
                match self.functions.get(linearization as usize) {
                    None => return bytes.error("a production has an unknown function"),
                    Some(&Some(function)) if !binds => Production {
                        label: Label::Function(function),
                        linearization: Some(linearization),
                        arguments,
                    },
                    // One without an abstract function only stands for a bound variable.
                    Some(_) => return Ok(()),
                }
            }
            1 => transparent(None, self.builder.category(bytes.integer()?.into())),
            other => return bytes.unknown(other, "production"),
        };
        self.builder.add(category, production);
        Ok(())
    }

    /// A category for whole sentences. A `linref` says which string stands for a tree, and without
    /// one it is the first.
    fn add_root(
        &mut self,
        origin: u32,
        members: impl Iterator<Item = i32>,
        references: &FxHashMap<i32, Vec<u32>>,
    ) -> Result<u32, &'static str> {
        let root = i64::from(i32::MAX) + 1 + i64::from(origin);
        for member in members {
            if self.builder.set_origin(member.into(), origin) {
                return Err("two abstract categories share a concrete one");
            }
            let ways: SmallVec<[_; 1]> = match references.get(&member) {
                Some(functions) if !functions.is_empty() => {
                    functions.iter().copied().map(Some).collect()
                }
                _ => smallvec![None],
            };
            for linearization in ways {
                let production = transparent(linearization, self.builder.category(member.into()));
                let root = self.builder.category(root);
                self.builder.add(root, production);
            }
        }
        self.builder.set_origin(root, origin);
        Ok(self.builder.category(root))
    }
}

fn transparent(linearization: Option<u32>, argument: u32) -> Production {
    Production { label: Label::Transparent, linearization, arguments: smallvec![argument] }
}
