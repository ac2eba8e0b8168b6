//! The abstract syntax. Parsing needs its names only, so types and definitions are passed over.

use super::bytes::{Bytes, Read};

const MOST_NESTING: usize = 200;

pub struct AbstractSyntax {
    pub flags: Vec<(String, Option<String>)>,
    pub functions: Vec<String>,
    pub categories: Vec<String>,
    /// Whether some function has a type that depends on a value.
    pub is_dependent: bool,
}

pub fn read(bytes: &mut Bytes<'_>) -> Read<AbstractSyntax> {
    let mut types = Types { depth: 0, is_dependent: false };
    bytes.identifier()?;
    let flags = bytes.flags()?;
    let functions = bytes.list(|bytes| {
        let name = bytes.identifier()?;
        types.skip_type(bytes)?;
        let _arity = bytes.integer()?;
        match bytes.tag()? {
            0 => {}
            1 => _ = bytes.list(|bytes| types.skip_equation(bytes))?,
            other => return bytes.unknown(other, "definition"),
        }
        bytes.skip_float().map(|()| name)
    })?;
    let categories = bytes.list(|bytes| {
        let name = bytes.identifier()?;
        types.skip_context(bytes)?;
        bytes.list(|bytes| bytes.skip_float().and_then(|()| bytes.identifier()))?;
        bytes.skip_float().map(|()| name)
    })?;
    Ok(AbstractSyntax { flags, functions, categories, is_dependent: types.is_dependent })
}

struct Types {
    depth: usize,
    is_dependent: bool,
}

impl Types {
    fn nested(
        &mut self,
        bytes: &mut Bytes<'_>,
        skip: impl FnOnce(&mut Self, &mut Bytes<'_>) -> Read<()>,
    ) -> Read<()> {
        if self.depth == MOST_NESTING {
            return bytes
                .error(format!("a type or definition is nested more than {MOST_NESTING} deep"));
        }
        self.depth += 1;
        skip(self, bytes)?;
        self.depth -= 1;
        Ok(())
    }

    fn skip_context(&mut self, bytes: &mut Bytes<'_>) -> Read<()> {
        let hypothesis = |bytes: &mut Bytes<'_>| {
            bytes.tag()?;
            bytes.identifier()?;
            self.skip_type(bytes)
        };
        bytes.list(hypothesis).map(drop)
    }

    fn skip_type(&mut self, bytes: &mut Bytes<'_>) -> Read<()> {
        self.nested(bytes, |types, bytes| {
            types.skip_context(bytes)?;
            bytes.identifier()?;
            let values = bytes.list(|bytes| types.skip_expression(bytes))?;
            types.is_dependent |= !values.is_empty();
            Ok(())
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
            6 => types.skip_expression(bytes).and_then(|()| types.skip_type(bytes)),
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
