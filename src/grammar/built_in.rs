//! The grammars that are part of the program.

macro_rules! grammars {
    ($($name:literal . $extension:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../grammars/", $name, ".", $extension)))),*]
    };
}

/// Each name with its source text.
pub const GRAMMARS: &[(&str, &str)] = &grammars!["english"."tag", "german"."tag", "swiss-german"."rcg", "copy"."rcg", "anbncn"."rcg", "reduplication"."pmcfg"];
