//! Conversions between the frozen types of a file and the model's own.

use smallvec::{Array, SmallVec};

use crate::base::ids::{ClassId, EntryId, PredicateId, TerminalId, TreeId, VariableId};
use crate::base::jagged::Jagged;

/// A type whose encoding never changes, and that stands for one that may.
pub trait Frozen {
    type Live;

    fn freeze(live: &Self::Live) -> Self;

    fn thaw(self) -> Self::Live;
}

/// Defines frozen types, and their text as `SCHEMA` for the test that pins them.
///
/// `as` names the live twin of a type. The conversions name every field and variant, so a change to
/// the twin does not compile. Then take the `as` off, and add a type for the new version.
macro_rules! frozen {
    ($($keyword:ident $name:ident $(as $live:path)? { $($body:tt)* })*) => {
        $(frozen!(@define $keyword $name { $($body)* });)*
        $(frozen!(@convert $keyword $name [$($live)?] { $($body)* });)*
        #[cfg(test)]
        pub const SCHEMA: &str = stringify!($($keyword $name { $($body)* })*);
    };
    (@define struct $name:ident { $($field:ident: $type:ty),* $(,)? }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name { $(pub $field: $type),* }
    };
    (@define enum $name:ident {
        $($variant:ident $(($value:ident: $inner:ty))? $({ $($field:ident: $type:ty),* })?),* $(,)?
    }) => {
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum $name { $($variant $(($inner))? $({ $($field: $type),* })?),* }
    };
    (@convert $keyword:ident $name:ident [] $body:tt) => {};
    (@convert struct $name:ident [$live:path] { $($field:ident: $type:ty),* $(,)? }) => {
        impl Frozen for $name {
            type Live = $live;

            fn freeze(live: &$live) -> Self {
                Self { $($field: Frozen::freeze(&live.$field)),* }
            }

            fn thaw(self) -> $live {
                Self::Live { $($field: self.$field.thaw()),* }
            }
        }
    };
    (@convert enum $name:ident [$live:path] {
        $($variant:ident $(($value:ident: $inner:ty))? $({ $($field:ident: $type:ty),* })?),* $(,)?
    }) => {
        impl Frozen for $name {
            type Live = $live;

            fn freeze(live: &$live) -> Self {
                match live {$(
                    Self::Live::$variant $(($value))? $({ $($field),* })? => Self::$variant
                        $((Frozen::freeze($value)))? $({ $($field: Frozen::freeze($field)),* })?,
                )*}
            }

            fn thaw(self) -> $live {
                match self {$(
                    Self::$variant $(($value))? $({ $($field),* })? => Self::Live::$variant
                        $(($value.thaw()))? $({ $($field: $field.thaw()),* })?,
                )*}
            }
        }
    };
}
pub(super) use frozen;

macro_rules! stored_as_they_are {
    ($($type:ty),*) => {$(
        impl Frozen for $type {
            type Live = Self;

            fn freeze(live: &Self) -> Self {
                live.clone()
            }

            fn thaw(self) -> Self {
                self
            }
        }
    )*};
}

stored_as_they_are!(bool, u8, u16, u32, u64, usize, i32, f32, f64, String);
// An id is stored as its number.
stored_as_they_are!(ClassId, EntryId, PredicateId, TerminalId, TreeId, VariableId);

impl<T: Frozen> Frozen for Option<T> {
    type Live = Option<T::Live>;

    fn freeze(live: &Self::Live) -> Self {
        live.as_ref().map(T::freeze)
    }

    fn thaw(self) -> Self::Live {
        self.map(T::thaw)
    }
}

impl<A: Frozen, B: Frozen> Frozen for (A, B) {
    type Live = (A::Live, B::Live);

    fn freeze((first, second): &Self::Live) -> Self {
        (A::freeze(first), B::freeze(second))
    }

    fn thaw(self) -> Self::Live {
        (self.0.thaw(), self.1.thaw())
    }
}

impl<T: Frozen> Frozen for Vec<T> {
    type Live = Vec<T::Live>;

    fn freeze(live: &Self::Live) -> Self {
        live.iter().map(T::freeze).collect()
    }

    fn thaw(self) -> Self::Live {
        self.into_iter().map(T::thaw).collect()
    }
}

impl<T: Frozen, const N: usize> Frozen for SmallVec<[T; N]>
where
    [T; N]: Array<Item = T>,
    [T::Live; N]: Array<Item = T::Live>,
{
    type Live = SmallVec<[T::Live; N]>;

    fn freeze(live: &Self::Live) -> Self {
        live.iter().map(T::freeze).collect()
    }

    fn thaw(self) -> Self::Live {
        self.into_iter().map(T::thaw).collect()
    }
}

impl<T: Frozen> Frozen for Jagged<T> {
    type Live = Jagged<T::Live>;

    fn freeze(live: &Self::Live) -> Self {
        live.map(T::freeze)
    }

    fn thaw(self) -> Self::Live {
        self.into_map(T::thaw)
    }
}
