//! Reads what stands between `<` and `>`, with the precedences of NLTK's `LogicParser`.

use super::logic::{Binder, Hint, Logic, Operator};
use super::production::NameSet;

/// With their longer forms first.
const SYMBOLS: [&str; 17] =
    ["<->", "<=>", "->", "=>", "==", "!=", "\\", ".", "(", ")", ",", "-", "!", "&", "^", "|", "="];
/// The height of an expression as it is written.
const MOST_HEIGHT: usize = 200;
const SHALLOWER: &str = "an expression that is less deeply nested";

// An operator takes the expression before it if it binds more tightly than the context, which
// means a lower number.
const LAMBDA: u8 = 1;
const NEGATION: u8 = 2;
const APPLICATION: u8 = 3;
const QUANTIFIER: u8 = 5;
const TOP: u8 = 10;

/// The token at which an expression goes wrong, and what should be there.
pub type Expected<'a> = (&'a str, &'static str);
/// An expression with its height.
type Read<'a> = Result<(Logic, usize), Expected<'a>>;

fn infix(token: &str) -> Option<(Operator, u8)> {
    Some(match token {
        "=" | "==" | "!=" => (Operator::Equals, 4),
        "and" | "&" | "^" => (Operator::And, 6),
        "or" | "|" => (Operator::Or, 7),
        "implies" | "->" | "=>" => (Operator::Implies, 8),
        "iff" | "<->" | "<=>" => (Operator::Iff, 9),
        _ => return None,
    })
}

fn binder(token: &str) -> Option<(Binder, u8)> {
    Some(match token {
        "\\" => (Binder::Lambda, LAMBDA),
        "some" | "exists" | "exist" => (Binder::Exists, QUANTIFIER),
        "all" | "forall" => (Binder::All, QUANTIFIER),
        "iota" => (Binder::Iota, QUANTIFIER),
        _ => return None,
    })
}

fn is_name(token: &str) -> bool {
    let is_reserved = SYMBOLS.contains(&token) || infix(token).is_some() || binder(token).is_some();
    !(is_reserved || token.is_empty() || token == "not")
}

/// A letter with any digits after it. All other names are constants.
fn is_variable(token: &str) -> bool {
    let digits = token.strip_prefix(|c: char| c.is_ascii_alphabetic());
    digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// `skip_blanks` returns a text without the space at its start.
pub fn read<'a>(
    text: &'a str,
    skip_blanks: fn(&str) -> &str,
    variables: &mut NameSet,
) -> Result<Logic, Expected<'a>> {
    let mut reader =
        Reader { rest: skip_blanks(text), skip_blanks, variables, scope: Vec::new(), depth: 0 };
    let (logic, _) = reader.expression(TOP)?;
    reader.expect("", "an operator, or the end of the expression")?;
    Ok(without_app(logic))
}

/// NLTK reads `<app(?f, ?x)>` as `<?f(?x)>`.
fn without_app(logic: Logic) -> Logic {
    if let Logic::Pair(Operator::Apply, outer) = &logic
        && let [Logic::Pair(Operator::Apply, inner), argument @ Logic::Hole(_)] = &**outer
        && let [Logic::Name(name), function @ Logic::Hole(_)] = &**inner
        && &**name == "app"
    {
        return Logic::pair(Operator::Apply, function.clone(), argument.clone());
    }
    logic
}

struct Reader<'a, 'b> {
    rest: &'a str,
    skip_blanks: fn(&str) -> &str,
    variables: &'b mut NameSet,
    /// The bound variables, innermost last.
    scope: Vec<&'a str>,
    depth: usize,
}

impl<'a> Reader<'a, '_> {
    /// It is empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest;
        let symbol_at = |at: usize| SYMBOLS.iter().find(|&symbol| rest[at..].starts_with(symbol));
        let ends_name = |&(at, c): &(usize, char)| c.is_whitespace() || symbol_at(at).is_some();
        let name_length = || rest.char_indices().find(ends_name).map_or(rest.len(), |(at, _)| at);
        &rest[..symbol_at(0).map_or_else(name_length, |symbol| symbol.len())]
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = (self.skip_blanks)(&self.rest[token.len()..]);
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        (self.peek() == token).then(|| self.next()).is_some()
    }

    fn expect(&mut self, token: &str, described: &'static str) -> Result<(), Expected<'a>> {
        if self.eat(token) { Ok(()) } else { Err((self.peek(), described)) }
    }

    fn of_height(&self, logic: Logic, height: usize) -> Read<'a> {
        if height > MOST_HEIGHT { Err((self.peek(), SHALLOWER)) } else { Ok((logic, height)) }
    }

    fn expression(&mut self, context: u8) -> Read<'a> {
        self.depth += 1;
        if self.depth > MOST_HEIGHT {
            return Err((self.peek(), SHALLOWER));
        }
        let mut left = self.operand()?;
        loop {
            let token = self.peek();
            if token == "(" && APPLICATION <= context {
                left = self.arguments(left)?;
            } else if let Some((operator, rank)) = infix(token).filter(|it| it.1 < context) {
                self.next();
                let (right, height) = self.expression(rank)?;
                let pair = Logic::pair(operator, left.0, right);
                let pair = if token == "!=" { Logic::Not(pair.into()) } else { pair };
                left = self.of_height(pair, 1 + usize::from(token == "!=") + height.max(left.1))?;
            } else {
                self.depth -= 1;
                return Ok(left);
            }
        }
    }

    fn operand(&mut self) -> Read<'a> {
        let token = self.next();
        if is_name(token) {
            let leaf = (self.leaf(token), 1);
            if self.peek() == "(" { self.arguments(leaf) } else { Ok(leaf) }
        } else if let Some((binder, context)) = binder(token) {
            self.bound(binder, context)
        } else if ["not", "-", "!"].contains(&token) {
            let (inner, height) = self.expression(NEGATION)?;
            self.of_height(Logic::Not(inner.into()), height + 1)
        } else if token == "(" {
            let inner = self.expression(TOP)?;
            self.expect(")", "an operator or `)`")?;
            Ok(inner)
        } else {
            Err((token, "a logic expression"))
        }
    }

    fn leaf(&mut self, name: &str) -> Logic {
        match self.scope.iter().rev().position(|&bound| bound == name) {
            Some(index) => Logic::Bound(index as u32),
            // NLTK gives a free variable a new name at each use of its production.
            None if name.starts_with(['?', '@']) || is_variable(name) => {
                Logic::Hole(self.variables.insert_full(name.into()).0 as u32)
            }
            None => Logic::Name(name.into()),
        }
    }

    fn arguments(&mut self, mut function: (Logic, usize)) -> Read<'a> {
        self.next();
        loop {
            let (argument, height) = self.expression(APPLICATION)?;
            let applied = Logic::pair(Operator::Apply, function.0, argument);
            function = self.of_height(applied, 1 + height.max(function.1))?;
            if !self.eat(",") {
                self.expect(")", "`,` or `)`")?;
                return Ok(function);
            }
        }
    }

    fn bound(&mut self, binder: Binder, context: u8) -> Read<'a> {
        let outer = self.scope.len();
        while self.scope.len() == outer || is_name(self.peek()) {
            let name = self.next();
            if !is_variable(name) {
                return Err((name, "a variable, which is one letter and any digits"));
            }
            self.scope.push(name);
        }
        self.eat(".");
        let mut body = self.expression(context)?;
        for name in self.scope.split_off(outer).into_iter().rev() {
            let bound = Logic::Binds(binder, Hint(name.into()), body.0.into());
            body = self.of_height(bound, body.1 + 1)?;
        }
        Ok(body)
    }
}
