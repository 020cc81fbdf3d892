//! What a JSON value should be, and the message when it is something else.

use std::fmt::{self, Display};

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// serde carries an error as one string; this parts its cause from its fix.
pub(super) const FIX: char = '\0';

pub(crate) fn refuse<E: de::Error>(cause: impl Display, fix: impl Display) -> E {
    E::custom(format_args!("{cause}{FIX}{fix}"))
}

/// A reader of one value. Each kind of value is refused unless its method is given.
pub(crate) trait Shape: Sized {
    type Value;
    /// What to write instead of a value that is refused.
    const EXPECTED: &'static str;

    /// A string, or a whole number in its digits.
    fn text<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Err(misplaced::<Self, E>(format_args!("\"{text:.40}\"")))
    }

    fn list<'de, A: SeqAccess<'de>>(self, _: A) -> Result<Self::Value, A::Error> {
        Err(misplaced::<Self, _>("a list"))
    }

    fn object<'de, A: MapAccess<'de>>(self, _: A) -> Result<Self::Value, A::Error> {
        Err(misplaced::<Self, _>("an object"))
    }
}

fn misplaced<S: Shape, E: de::Error>(found: impl Display) -> E {
    refuse(format_args!("{found} does not belong here"), format_args!("write {}", S::EXPECTED))
}

/// A [`Shape`] as serde takes it.
pub(crate) struct Read<S>(pub S);

impl<'de, S: Shape> DeserializeSeed<'de> for Read<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<S::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de, S: Shape> Visitor<'de> for Read<S> {
    type Value = S::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(S::EXPECTED)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<S::Value, E> {
        self.0.text(text)
    }

    fn visit_u64<E: de::Error>(self, mut number: u64) -> Result<S::Value, E> {
        // Lists of numbers are long, so the digits stay on the stack.
        let mut digits = [0; 20];
        let start = digits.len() - 1 - number.checked_ilog10().unwrap_or(0) as usize;
        for digit in digits[start..].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.0.text(str::from_utf8(&digits[start..]).map_err(E::custom)?)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<S::Value, E> {
        self.0.text(&number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<S::Value, E> {
        // A larger number may have lost digits.
        if number.fract() == 0.0 && number.abs() < 1e15 {
            return self.visit_i64(number as i64);
        }
        Err(misplaced::<S, E>(format_args!("the number {number:?}")))
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<S::Value, E> {
        Err(misplaced::<S, E>(value))
    }

    fn visit_unit<E: de::Error>(self) -> Result<S::Value, E> {
        Err(misplaced::<S, E>("null"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<S::Value, A::Error> {
        self.0.list(list)
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<S::Value, A::Error> {
        self.0.object(object)
    }
}

/// A [`Shape`], or `null` for a key that might as well be absent.
pub(crate) struct Optional<S>(pub S);

impl<'de, S: Shape> DeserializeSeed<'de> for Optional<S> {
    type Value = Option<S::Value>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_option(self)
    }
}

impl<'de, S: Shape> Visitor<'de> for Optional<S> {
    type Value = Option<S::Value>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(S::EXPECTED)
    }

    fn visit_none<E: de::Error>(self) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        Read(self.0).deserialize(deserializer).map(Some)
    }
}

/// A string, or a number with every digit as it was written. Use it in place of a [`Read`].
#[derive(Clone, Copy)]
pub(crate) struct Digits;

impl<'de> DeserializeSeed<'de> for Digits {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        let written = <&RawValue>::deserialize(deserializer)?.get();
        if written.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            return Ok(written.to_owned());
        }
        serde_json::from_str(written)
            .map_err(|_| refuse(format_args!("{written:.40} does not belong here"), "write a number"))
    }
}

/// A name, or any other text.
#[derive(Clone, Copy)]
pub(crate) struct Text;

impl Shape for Text {
    type Value = String;
    const EXPECTED: &'static str = "text in double quotes, or a whole number";

    fn text<E: de::Error>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }
}

/// Seats, or a version.
pub(crate) struct Count;

impl Shape for Count {
    type Value = usize;
    const EXPECTED: &'static str = "a whole number, 0 or more";

    fn text<E: de::Error>(self, text: &str) -> Result<usize, E> {
        text.trim().parse().map_err(|_| misplaced::<Self, E>(format_args!("\"{text:.40}\"")))
    }
}

/// A list of values of one shape.
pub(crate) struct ListOf<S>(pub S);

impl<S: Shape + Copy> Shape for ListOf<S> {
    type Value = Vec<S::Value>;
    const EXPECTED: &'static str = "a list in square brackets";

    fn list<'de, A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        items(|| list.next_element_seed(Read(self.0)))
    }
}

/// Every item that `next` takes from a list.
pub(crate) fn items<T, E>(mut next: impl FnMut() -> Result<Option<T>, E>) -> Result<Vec<T>, E> {
    std::iter::from_fn(|| next().transpose()).collect()
}

/// The two items of a list, of which `next` takes one at a time.
pub(crate) fn two<S: Shape, T, E: de::Error>(
    mut next: impl FnMut() -> Result<Option<T>, E>,
) -> Result<(T, T), E> {
    let Some(first) = next()? else { return Err(misplaced::<S, E>("an empty list")) };
    let Some(second) = next()? else { return Err(misplaced::<S, E>("a list of one")) };
    match next()? {
        Some(_) => Err(misplaced::<S, E>("a list of more than two")),
        None => Ok((first, second)),
    }
}
