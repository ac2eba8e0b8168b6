//! Lets an enum of options list and parse its own names, for the command and for Python alike.

/// Takes each variant with its name, and then any other names that it answers to.
macro_rules! named {
    ($enum:ident, $what:literal: $($variant:ident = $name:literal $(| $alias:literal)*),+ $(,)?) => {
        impl $enum {
            /// Every value, in the order of the manual.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// What the command and Python call it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $enum {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.pad(self.name())
            }
        }

        /// The error lists all names.
        impl std::str::FromStr for $enum {
            type Err = $crate::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                match name {
                    $($name $(| $alias)* => Ok(Self::$variant),)+
                    _ => {
                        let names = [$($name),+].join(", ");
                        let message = format!("{} is one of {names}, and not {name:?}", $what);
                        Err($crate::Error::Usage(message))
                    }
                }
            }
        }

        #[cfg(feature = "cli")]
        impl clap::ValueEnum for $enum {
            fn value_variants<'a>() -> &'a [Self] {
                Self::ALL
            }

            fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
                Some(match self {
                    $(Self::$variant => clap::builder::PossibleValue::new($name)$(.alias($alias))*),+
                })
            }
        }
    };
}

pub(crate) use named;
