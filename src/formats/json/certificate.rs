//! Reading a certificate: any object with `interviews`, such as the output of `solve` or `lazy`.

use serde::de::{MapAccess, SeqAccess};

use super::keys::Keys;
use super::shape::{ListOf, Optional, Read, Shape, Text, refuse, two};
use crate::{Certificate, Pair};

impl Certificate {
    /// Reads a JSON object with `interviews` and perhaps `matching`. Other keys are ignored.
    ///
    /// ```
    /// use matchcert::{Certificate, Pair};
    ///
    /// let certificate = Certificate::from_json(r#"{"size": 1, "interviews": [["lab", 7]]}"#)?;
    /// assert_eq!(certificate.interviews, [Pair::new("lab", "7")]);
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the JSON is broken or of a newer version, or has no list of `interviews`.
    pub fn from_json(text: &str) -> crate::Result<Self> {
        super::read(text, Document, || None)
    }
}

struct Document;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Version,
    Interviews,
    Matching,
}

impl Shape for Document {
    type Value = Certificate;
    const EXPECTED: &'static str = r#"a certificate: {"interviews": [[employer, applicant], ...]}"#;

    fn object<'de, A: MapAccess<'de>>(self, mut object: A) -> Result<Certificate, A::Error> {
        let mut keys = Keys::new(&[
            ("version", Key::Version),
            ("interviews", Key::Interviews),
            ("matching", Key::Matching),
        ]);
        let mut certificate = Certificate::default();
        while let Some(key) = keys.next_known(&mut object)? {
            match key {
                Key::Version => super::take_version(&mut object)?,
                Key::Interviews => certificate.interviews = object.next_value_seed(Read(ListOf(OnePair)))?,
                Key::Matching => certificate.matching = object.next_value_seed(Optional(ListOf(OnePair)))?,
            }
        }
        if !keys.has(Key::Interviews) {
            return Err(refuse(
                "the key \"interviews\" is missing",
                format_args!("write {}", Self::EXPECTED),
            ));
        }
        Ok(certificate)
    }
}

#[derive(Clone, Copy)]
pub(super) struct OnePair;

impl Shape for OnePair {
    type Value = Pair;
    const EXPECTED: &'static str = "each pair as a list of two names: [employer, applicant]";

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Pair, A::Error> {
        let (employer, applicant) = two::<Self, _, _>(|| list.next_element_seed(Read(Text)))?;
        Ok(Pair { employer, applicant })
    }
}
