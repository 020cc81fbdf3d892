//! JSON that keeps every digit of a number, and both of two equal keys.

use std::fmt;

use itertools::Itertools;
use num_bigint::BigUint;
use num_rational::Ratio;
use num_traits::{CheckedDiv, Pow};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::text::{folded, nearest};
use crate::{Error, Result};

/// The most characters in a weight, and the largest exponent.
const LONGEST_NUMBER: usize = 400;

pub(super) enum Value {
    /// A string, or a number as it was written.
    Text(String),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    pub fn parse(text: &str) -> Result<Self> {
        serde_json::from_str(&numbers_quoted(text.trim_start_matches('\u{feff}'))).map_err(|fault| {
            // The quotes have moved the columns.
            let cause = fault.to_string();
            let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
            Error::input(
                format!("cannot read the JSON: {cause}"),
                "check the quotes, commas and brackets here",
            )
            .at(format!("line {}", fault.line()))
        })
    }

    pub fn text(self, wanted: &str) -> Result<String> {
        if let Value::Text(text) = self { Ok(text) } else { Err(self.misplaced(wanted)) }
    }

    pub fn list(self, wanted: &str) -> Result<Vec<Value>> {
        if let Value::List(items) = self { Ok(items) } else { Err(self.misplaced(wanted)) }
    }

    pub fn entries(self, wanted: &str) -> Result<Vec<(String, Value)>> {
        if let Value::Object(entries) = self { Ok(entries) } else { Err(self.misplaced(wanted)) }
    }

    /// The values of an object that may have these keys, in any letter case, and no others.
    pub fn fields<const N: usize>(self, keys: [&str; N]) -> Result<[Option<Value>; N]> {
        let wanted = format!("an object with the keys {}", keys.iter().format(", "));
        let mut values = [const { None }; N];
        for (written, value) in self.entries(&wanted)? {
            let Some(index) = keys.iter().position(|&key| key == folded(&written)) else {
                let fix = nearest(&written, keys)
                    .map_or(format!("write {wanted}"), |near| format!("did you mean \"{near}\"?"));
                return Err(Error::input(format!("the key \"{written:.40}\" is unknown"), fix));
            };
            if values[index].replace(value).is_some() {
                return Err(Error::input(
                    format!("the key \"{written}\" is repeated"),
                    "keep one of the two",
                ));
            }
        }
        Ok(values)
    }

    /// A whole number, a decimal, or one of those over another.
    pub fn weight(self) -> Result<Ratio<BigUint>> {
        const WANTED: &str = "a weight of 0 or more, such as 2, 0.25 or \"1/3\"";
        let text = self.text(WANTED)?;
        let (numerator, denominator) = text.split_once('/').unwrap_or((&text, "1"));
        let exact = decimal(numerator).zip(decimal(denominator)).and_then(|(x, y)| x.checked_div(&y));
        exact.ok_or_else(|| Value::Text(text).misplaced(WANTED))
    }

    fn misplaced(&self, wanted: &str) -> Error {
        let found = match self {
            Value::Text(text) => format!("\"{text:.40}\""),
            Value::List(_) => "a list".to_owned(),
            Value::Object(_) => "an object".to_owned(),
        };
        Error::input(format!("{found} does not belong here"), format!("write {wanted}"))
    }
}

fn decimal(text: &str) -> Option<Ratio<BigUint>> {
    let (digits, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let (digits, exponent) = (format!("{whole}{decimals}"), exponent.parse::<i32>().ok()?);
    if text.len().max(exponent.unsigned_abs() as usize) > LONGEST_NUMBER
        || !digits.bytes().all(|digit| digit.is_ascii_digit())
    {
        return None;
    }
    let scale = Ratio::from(BigUint::from(10_u8)).pow(exponent - decimals.len() as i32);
    Some(scale * digits.parse::<BigUint>().ok()?)
}

/// `serde_json` would round a number to a float, but leaves a string alone.
fn numbers_quoted(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    let mut in_string = false;
    while let Some(first) = characters.next() {
        if !in_string && matches!(first, '0'..='9' | '-') {
            let rest =
                characters.peeking_take_while(|c| matches!(c, '0'..='9' | '-' | '+' | '.' | 'e' | 'E'));
            quoted.extend(['"', first].into_iter().chain(rest).chain(['"']));
            continue;
        }
        quoted.push(first);
        match first {
            '"' => in_string = !in_string,
            '\\' => quoted.extend(characters.next()),
            _ => {}
        }
    }
    quoted
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(Reader)
    }
}

struct Reader;

impl<'de> Visitor<'de> for Reader {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name, a number, a list or an object")
    }

    fn visit_str<E>(self, text: &str) -> std::result::Result<Value, E> {
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> std::result::Result<Value, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose()).try_collect().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> std::result::Result<Value, A::Error> {
        std::iter::from_fn(|| object.next_entry().transpose()).try_collect().map(Value::Object)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weight(json: &str) -> Option<String> {
        Value::parse(json).and_then(Value::weight).ok().map(|weight| weight.to_string())
    }

    #[test]
    fn weights_are_read_exactly() {
        assert_eq!(weight("0.1").unwrap(), "1/10");
        assert_eq!(weight("25e-2").unwrap(), "1/4");
        assert_eq!(weight("1.5E+3").unwrap(), "1500");
        assert_eq!(weight(r#"" 2 / 6 ""#).unwrap(), "1/3");
        assert_eq!(weight("1.00000000000000000001").unwrap(), "100000000000000000001/100000000000000000000");
    }

    #[test]
    fn other_things_are_no_weights() {
        for json in ["-1", r#""1/0""#, r#""""#, r#"".""#, r#""1_0""#, "1e999999999", "[1]", "true", "1.2.3"] {
            assert_eq!(weight(json), None, "{json}");
        }
    }

    #[test]
    fn digits_inside_strings_are_left_alone() {
        assert_eq!(numbers_quoted(r#"["a\"1", 2, "\\", -3.5]"#), r#"["a\"1", "2", "\\", "-3.5"]"#);
    }
}
