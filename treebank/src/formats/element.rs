//! One element of XML, as the readers of TIGER-XML and of Alpino's XML get it.

use quick_xml::events::BytesStart;
use rangeguide_text::source::composed;

use crate::Error;

/// Those of a sentence are listed in the order of the file.
pub struct Element {
    pub name: String,
    pub parent: Option<usize>,
    pub line: usize,
    pub text: String,
    attributes: Vec<(String, String)>,
}

impl Element {
    /// The first of these attributes that has a value, or else nothing.
    pub fn value(&self, names: &[&str]) -> &str {
        let find = |name: &&str| {
            self.attributes.iter().find(|(key, value)| key == name && !value.is_empty())
        };
        names.iter().find_map(find).map_or("", |(_, value)| value)
    }

    pub fn required(&self, name: &str) -> Result<&str, Error> {
        let value = Some(self.value(&[name])).filter(|value| !value.is_empty());
        value.ok_or_else(|| self.error(format!("this `{}` has no `{name}`", self.name)))
    }

    pub fn error(&self, cause: String) -> Error {
        Error::at(self.line, cause)
    }

    pub fn new(tag: &BytesStart<'_>, parent: Option<usize>, line: usize) -> Result<Self, Error> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| malformed(line, error))?;
            let raw = text(&attribute.value);
            let value = quick_xml::escape::unescape(&raw).map_err(|_| {
                Error::at(
                    line,
                    format!("`{raw}` has an `&` that starts none of XML's own entities"),
                )
            })?;
            // XML makes spaces of these. No format of lines could hold one that was written `&#10;`.
            let value = composed(value).replace(['\n', '\r', '\t'], " ");
            attributes.push((text(attribute.key.local_name().as_ref()), value));
        }
        Ok(Self {
            name: text(tag.local_name().as_ref()),
            parent,
            line,
            text: String::new(),
            attributes,
        })
    }
}

pub fn malformed(line: usize, cause: impl std::fmt::Display) -> Error {
    Error::at(line, format!("this is not well-formed XML: {cause}"))
}
