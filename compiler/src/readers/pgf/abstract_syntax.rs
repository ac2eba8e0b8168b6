//! The abstract syntax. Of a type only the categories are kept, and definitions are passed over.

use std::borrow::Cow;

use rangeguide_runtime::model::pmcfg::syntax::{LEAST_LOGPROB, Literal, Signature};
use rustc_hash::FxHashMap;

use super::bytes::{Bytes, Flags, Read};

const MOST_NESTING: usize = 200;

pub struct AbstractSyntax<'a> {
    pub flags: Flags<'a>,
    pub functions: Vec<String>,
    pub signatures: Vec<Signature>,
    pub logprobs: Vec<f64>,
    pub categories: Vec<String>,
    /// Whether some function has a type that depends on a value.
    pub is_dependent: bool,
}

/// The categories of a type's arguments, and that of its value.
type Type<'a> = (Vec<Cow<'a, str>>, Cow<'a, str>);

pub fn read<'a>(bytes: &mut Bytes<'a>) -> Read<AbstractSyntax<'a>> {
    let mut types = Types { depth: 0, is_dependent: false };
    bytes.identifier()?;
    let flags = bytes.flags()?;
    let (mut functions, mut logprobs) = (Vec::new(), Vec::new());
    let written = bytes.list(|bytes| {
        functions.push(bytes.identifier()?.into());
        let written = types.read_type(bytes)?;
        let _arity = bytes.integer()?;
        match bytes.tag()? {
            0 => {}
            1 => _ = bytes.list(|bytes| types.skip_equation(bytes))?,
            other => return bytes.unknown(other, "definition"),
        }
        logprobs.push(match bytes.float()? {
            probability @ 0.0..=1.0 => probability.ln().max(LEAST_LOGPROB),
            other => return bytes.error(format!("{other} is no probability")),
        });
        Ok(written)
    })?;
    let mut categories: Vec<String> = bytes.list(|bytes| {
        let name = bytes.identifier()?;
        types.read_context(bytes)?;
        bytes.each(|bytes| bytes.float().and_then(|_| bytes.identifier()))?;
        bytes.float().map(|_| name.into())
    })?;
    let signatures = signatures(&written, &mut categories).or_else(|cause| bytes.error(cause))?;
    let is_dependent = types.is_dependent;
    Ok(AbstractSyntax { flags, functions, signatures, logprobs, categories, is_dependent })
}

/// Adds the categories of literals, where they are used and the file does not list them.
fn signatures(types: &[Type<'_>], categories: &mut Vec<String>) -> Result<Vec<Signature>, String> {
    let mut numbers: FxHashMap<String, u32> = categories.iter().cloned().zip(0..).collect();
    let mut number = |name: &Cow<'_, str>| match numbers.get(&**name) {
        Some(&known) => Ok(known),
        None if Literal::ALL.iter().any(|kind| kind.name() == name) => {
            numbers.insert(name.to_string(), categories.len() as u32);
            categories.push(name.to_string());
            Ok(categories.len() as u32 - 1)
        }
        None => Err(format!("the abstract syntax has no category {name}")),
    };
    let signature = |(arguments, value): &Type<'_>| {
        let arguments = arguments.iter().map(&mut number).collect::<Result<_, _>>()?;
        Ok(Signature { arguments, category: number(value)? })
    };
    types.iter().map(signature).collect()
}

struct Types {
    depth: usize,
    is_dependent: bool,
}

impl Types {
    fn nested<'a, T>(
        &mut self,
        bytes: &mut Bytes<'a>,
        read: impl FnOnce(&mut Self, &mut Bytes<'a>) -> Read<T>,
    ) -> Read<T> {
        if self.depth == MOST_NESTING {
            return bytes
                .error(format!("a type or definition is nested more than {MOST_NESTING} deep"));
        }
        self.depth += 1;
        let value = read(self, bytes)?;
        self.depth -= 1;
        Ok(value)
    }

    /// The category of each hypothesis. That of a function type is the one of its value.
    fn read_context<'a>(&mut self, bytes: &mut Bytes<'a>) -> Read<Vec<Cow<'a, str>>> {
        bytes.list(|bytes| {
            bytes.tag()?;
            bytes.identifier()?;
            self.read_type(bytes).map(|(_, value)| value)
        })
    }

    fn read_type<'a>(&mut self, bytes: &mut Bytes<'a>) -> Read<Type<'a>> {
        self.nested(bytes, |types, bytes| {
            let written = (types.read_context(bytes)?, bytes.identifier()?);
            let values = bytes.list(|bytes| types.skip_expression(bytes))?;
            types.is_dependent |= !values.is_empty();
            Ok(written)
        })
    }

    fn skip_equation(&mut self, bytes: &mut Bytes<'_>) -> Read<()> {
        bytes.list(|bytes| self.skip_pattern(bytes))?;
        self.skip_expression(bytes)
    }

    fn skip_expression(&mut self, bytes: &mut Bytes<'_>) -> Read<()> {
        self.nested(bytes, |types, bytes| match bytes.tag()? {
            0 => {
                bytes.tag()?;
                bytes.identifier()?;
                types.skip_expression(bytes)
            }
            1 => types.skip_expression(bytes).and_then(|()| types.skip_expression(bytes)),
            2 => bytes.literal().map(drop),
            3 | 5 => bytes.integer().map(drop),
            4 => bytes.identifier().map(drop),
            6 => types.skip_expression(bytes).and_then(|()| types.read_type(bytes).map(drop)),
            7 => types.skip_expression(bytes),
            other => bytes.unknown(other, "expression"),
        })
    }

    fn skip_pattern(&mut self, bytes: &mut Bytes<'_>) -> Read<()> {
        self.nested(bytes, |types, bytes| match bytes.tag()? {
            0 => {
                bytes.identifier()?;
                bytes.list(|bytes| types.skip_pattern(bytes)).map(drop)
            }
            1 => bytes.identifier().map(drop),
            2 => bytes.identifier().and_then(|_| types.skip_pattern(bytes)),
            3 => Ok(()),
            4 => bytes.literal().map(drop),
            5 => types.skip_pattern(bytes),
            6 => types.skip_expression(bytes),
            other => bytes.unknown(other, "pattern"),
        })
    }
}
