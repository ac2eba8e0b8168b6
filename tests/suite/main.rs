//! All end-to-end tests, in one binary so that they are linked once.

mod definition;
mod generated;
mod support;
mod tag_definition;

mod best;
mod built_ins;
mod command;
mod damaged_tables;
mod features;
mod incremental;
mod known_values;
mod lattices;
mod linear_languages;
mod long_inputs;
mod properties;
mod readers;
mod real_data;
mod released_tables;
mod reports;
mod robustness;
mod scores;
mod serve;
mod sets;
mod shell;
mod treebank;
