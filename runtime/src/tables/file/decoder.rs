//! Reads what bincode's standard configuration writes.
//!
//! Bincode's own reader allocates whatever a length asks for. This one refuses a length that the
//! rest of the file could not fill.

use std::fmt;

use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

/// It has no payload, which keeps every result in registers.
#[derive(Debug, thiserror::Error)]
#[error("a value in them cannot be read")]
pub struct Unreadable;

impl de::Error for Unreadable {
    fn custom<T: fmt::Display>(_: T) -> Self {
        Self
    }
}

type Read<T> = Result<T, Unreadable>;

/// The bytes that have not been read yet.
pub struct Decoder<'de>(pub &'de [u8]);

impl<'de> Decoder<'de> {
    #[inline(always)]
    fn array<const N: usize>(&mut self) -> Read<[u8; N]> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or(Unreadable)?;
        self.0 = rest;
        Ok(*bytes)
    }

    /// One byte up to 250, or a byte that tells how many follow.
    #[inline(always)]
    fn number<T: TryFrom<u64>>(&mut self) -> Read<T> {
        let number = match self.array()? {
            [small @ ..=250] => small.into(),
            [251] => u16::from_le_bytes(self.array()?).into(),
            [252] => u32::from_le_bytes(self.array()?).into(),
            [253] => u64::from_le_bytes(self.array()?),
            _ => return Err(Unreadable),
        };
        T::try_from(number).map_err(|_| Unreadable)
    }

    #[inline(always)]
    fn signed<T: TryFrom<i64>>(&mut self) -> Read<T> {
        let zigzag: u64 = self.number()?;
        T::try_from((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64)).map_err(|_| Unreadable)
    }

    #[inline(always)]
    fn flag(&mut self) -> Read<bool> {
        match self.array()? {
            [byte @ (0 | 1)] => Ok(byte == 1),
            _ => Err(Unreadable),
        }
    }

    /// Every element of a list in the tables takes at least a byte.
    #[inline(always)]
    fn length(&mut self) -> Read<usize> {
        self.number().ok().filter(|&length| length <= self.0.len()).ok_or(Unreadable)
    }

    fn bytes(&mut self) -> Read<&'de [u8]> {
        let length = self.length()?;
        self.0.split_off(..length).ok_or(Unreadable)
    }
}

macro_rules! methods {
    ($($name:ident($($unused:ty),*) => |$decoder:pat_param, $visitor:pat_param| $read:expr;)*) => {$(
        #[inline(always)]
        fn $name<V: Visitor<'de>>(self, $(_: $unused,)* $visitor: V) -> Read<V::Value> {
            let $decoder = self;
            $read
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &mut Decoder<'de> {
    type Error = Unreadable;

    methods! {
        deserialize_any() => |_, _| Err(Unreadable);
        deserialize_bool() => |from, to| to.visit_bool(from.flag()?);
        deserialize_u8() => |from, to| to.visit_u8(u8::from_le_bytes(from.array()?));
        deserialize_u16() => |from, to| to.visit_u16(from.number()?);
        deserialize_u32() => |from, to| to.visit_u32(from.number()?);
        deserialize_u64() => |from, to| to.visit_u64(from.number()?);
        deserialize_i8() => |from, to| to.visit_i8(i8::from_le_bytes(from.array()?));
        deserialize_i16() => |from, to| to.visit_i16(from.signed()?);
        deserialize_i32() => |from, to| to.visit_i32(from.signed()?);
        deserialize_i64() => |from, to| to.visit_i64(from.signed()?);
        deserialize_f32() => |from, to| to.visit_f32(f32::from_le_bytes(from.array()?));
        deserialize_f64() => |from, to| to.visit_f64(f64::from_le_bytes(from.array()?));
        deserialize_bytes() => |from, to| to.visit_borrowed_bytes(from.bytes()?);
        deserialize_byte_buf() => |from, to| from.deserialize_bytes(to);
        deserialize_str() => |from, to| {
            to.visit_borrowed_str(str::from_utf8(from.bytes()?).map_err(|_| Unreadable)?)
        };
        deserialize_string() => |from, to| from.deserialize_str(to);
        deserialize_option() => |from, to| {
            if from.flag()? { to.visit_some(from) } else { to.visit_none() }
        };
        deserialize_seq() => |from, to| to.visit_seq(Elements { left: from.length()?, from });
        deserialize_map() => |from, to| to.visit_map(Elements { left: from.length()?, from });
        deserialize_newtype_struct(&'static str) => |from, to| to.visit_newtype_struct(from);
        deserialize_enum(&'static str, &'static [&'static str]) => |from, to| to.visit_enum(from);
    }

    serde::forward_to_deserialize_any! { char unit unit_struct tuple_struct identifier ignored_any }

    #[inline(always)]
    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<V::Value> {
        visitor.visit_seq(Elements { left: length, from: self })
    }

    #[inline(always)]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.deserialize_tuple(fields.len(), visitor)
    }
}

struct Elements<'a, 'de> {
    left: usize,
    from: &'a mut Decoder<'de>,
}

impl<'de> de::SeqAccess<'de> for Elements<'_, 'de> {
    type Error = Unreadable;

    #[inline(always)]
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        seed.deserialize(&mut *self.from).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> de::MapAccess<'de> for Elements<'_, 'de> {
    type Error = Unreadable;

    fn next_key_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<Option<T::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Read<T::Value> {
        seed.deserialize(&mut *self.from)
    }
}

impl<'de> de::EnumAccess<'de> for &mut Decoder<'de> {
    type Error = Unreadable;
    type Variant = Self;

    #[inline(always)]
    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<(T::Value, Self)> {
        let variant: u32 = self.number()?;
        Ok((seed.deserialize(variant.into_deserializer())?, self))
    }
}

impl<'de> de::VariantAccess<'de> for &mut Decoder<'de> {
    type Error = Unreadable;

    fn unit_variant(self) -> Read<()> {
        Ok(())
    }

    #[inline(always)]
    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Read<T::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Read<V::Value> {
        de::Deserializer::deserialize_tuple(self, length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Read<V::Value> {
        self.tuple_variant(fields.len(), visitor)
    }
}
