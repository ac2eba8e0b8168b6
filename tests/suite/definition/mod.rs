//! What an RCG means, written down as plainly as possible. It shares no code with the product,
//! which sees its grammars only as `.rcg` text.

mod forest;
mod grammar;
mod parser;

pub use forest::{Forest, Item, Step, Total};
pub use grammar::{Argument, BuiltIn, Call, Clause, Grammar, Literal, Symbol};
pub use parser::parse;
