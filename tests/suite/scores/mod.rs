//! The passes over the packed forest, against full enumeration, and training.

mod command;
mod cycles;
mod enumerated;
mod pmcfg;
mod rcg;
mod real_data;
mod tag;
mod tokens;
mod training;
