//! The numbers, strings and lists that a PGF file is made of.

use std::borrow::Cow;

/// The offset, and what is wrong there.
pub type Read<T> = Result<T, (usize, String)>;

/// Names, with their values if those are strings.
pub type Flags<'a> = Vec<(Cow<'a, str>, Option<&'a str>)>;

pub struct Bytes<'a> {
    all: &'a [u8],
    at: usize,
}

impl<'a> Bytes<'a> {
    pub fn new(all: &'a [u8], at: usize) -> Self {
        Self { all, at }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.all.len()
    }

    pub fn error<T>(&self, cause: impl Into<String>) -> Read<T> {
        Err((self.at, cause.into()))
    }

    pub fn take(&mut self, length: usize) -> Read<&'a [u8]> {
        let Some(taken) = self.all[self.at..].get(..length) else {
            return self.error("the file ends too early");
        };
        self.at += length;
        Ok(taken)
    }

    pub fn tag(&mut self) -> Read<u8> {
        Ok(self.take(1)?[0])
    }

    pub fn unknown<T>(&self, tag: u8, kind: &str) -> Read<T> {
        Err((self.at - 1, format!("{tag} is no kind of {kind}")))
    }

    /// Seven bits to a byte, lowest first, of a number in two's complement.
    pub fn integer(&mut self) -> Read<i32> {
        let mut bits = 0u32;
        for shift in (0..70).step_by(7) {
            let byte = self.tag()?;
            bits |= u32::from(byte & 0x7f).checked_shl(shift).unwrap_or(0);
            if byte < 0x80 {
                return Ok(bits as i32);
            }
        }
        self.error("a number never ends")
    }

    pub fn natural(&mut self) -> Read<u32> {
        u32::try_from(self.integer()?).or_else(|_| self.error("a length or index is negative"))
    }

    pub fn float(&mut self) -> Read<f64> {
        let bits = self.take(8)?.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        Ok(f64::from_bits(bits))
    }

    /// Its length is in bytes. Older compilers wrote Latin-1.
    pub fn identifier(&mut self) -> Read<Cow<'a, str>> {
        let length = self.natural()?;
        let bytes = self.take(length as usize)?;
        let latin = |_| bytes.iter().copied().map(char::from).collect();
        Ok(std::str::from_utf8(bytes).map_or_else(latin, Into::into))
    }

    /// Its length is in characters.
    pub fn string(&mut self) -> Read<&'a str> {
        let (length, start) = (self.natural()?, self.at);
        for _ in 0..length {
            let following = self.tag()?.leading_ones().saturating_sub(1);
            self.take(following as usize)?;
        }
        std::str::from_utf8(&self.all[start..self.at])
            .map_err(|_| (start, "a string is not UTF-8".into()))
    }

    /// Nothing is reserved, so a wrong length only runs into the end of the file.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        (0..self.natural()?).map(|_| item(self)).collect()
    }

    /// Reads a list whose items are not kept.
    pub fn each<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<()> {
        (0..self.natural()?).try_for_each(|_| item(self).map(drop))
    }

    pub fn flags(&mut self) -> Read<Flags<'a>> {
        self.list(|bytes| Ok((bytes.identifier()?, bytes.literal()?)))
    }

    pub fn literal(&mut self) -> Read<Option<&'a str>> {
        match self.tag()? {
            0 => return self.string().map(Some),
            1 => _ = self.integer()?,
            2 => _ = self.float()?,
            other => return self.unknown(other, "literal"),
        }
        Ok(None)
    }
}
