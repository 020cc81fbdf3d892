//! Exact decimal costs, and the whole numbers that the solvers count them in.

use std::cmp::Ordering;
use std::fmt::{self, Display};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// The most that all costs may add up to, in units of the finest decimal place among them. Up to
/// here a total is exact as a JSON number, and the search's integers cannot overflow.
pub(crate) const LARGEST_TOTAL: u64 = 1_000_000_000_000;
const MOST_DECIMALS: u32 = 12;

/// A decimal number of 0 or more, kept exactly.
///
/// ```
/// let cost: matchcert::Cost = "2.50".parse()?;
/// assert_eq!((cost.to_string(), cost.to_f64()), ("2.5".to_owned(), 2.5));
/// assert!(cost > 2.into());
/// # Ok::<(), matchcert::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cost {
    /// The value is `digits / 10^decimals`, with no more decimals than it needs.
    digits: u64,
    decimals: u32,
}

impl Cost {
    fn new(mut digits: u64, mut decimals: u32) -> Self {
        while decimals > 0 && digits.is_multiple_of(10) {
            (digits, decimals) = (digits / 10, decimals - 1);
        }
        Self { digits, decimals }
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.digits as f64 / 10_u64.pow(self.decimals) as f64
    }

    /// In units of `10^-decimals`, rounded down.
    fn in_units(self, decimals: u32) -> u128 {
        u128::from(self.digits) * 10_u128.pow(decimals) / 10_u128.pow(self.decimals)
    }
}

impl From<u64> for Cost {
    fn from(whole: u64) -> Self {
        Self::new(whole, 0)
    }
}

impl FromStr for Cost {
    type Err = Error;

    /// Reads `12`, `0.25` or `1.5e3`.
    fn from_str(text: &str) -> Result<Self> {
        Self::rounded(text, None)
    }
}

impl Cost {
    /// Reads a decimal, and rounds it to so many `places` if they are given. A half goes up.
    ///
    /// # Errors
    /// If the text is no decimal of 0 or more, or has too many digits.
    pub fn rounded(text: &str, places: Option<u32>) -> Result<Self> {
        let refused = |cause: &str, fix: &str| Error::input(format!("\"{}\" {cause}", text.trim()), fix);
        let Some((is_negative, digits, exponent)) = split_decimal(text.trim()) else {
            return Err(refused("is not a number", "write a decimal of 0 or more, such as 12 or 0.25"));
        };
        let (digits, exponent) = match places.map(i64::from) {
            Some(places) if !is_negative && exponent < -places => {
                (without_last(&digits, (-places - exponent) as usize), -places)
            }
            _ => (digits, exponent),
        };
        let significant = digits.trim_end_matches('0');
        let exponent = exponent + (digits.len() - significant.len()) as i64;
        if significant.is_empty() {
            return Ok(Self::default());
        }
        if is_negative {
            return Err(refused("is negative", "write a decimal of 0 or more"));
        }
        let decimals = u32::try_from((-exponent).max(0)).ok().filter(|&decimals| decimals <= MOST_DECIMALS);
        let zeros = u32::try_from(exponent.max(0)).ok().and_then(|zeros| 10_u64.checked_pow(zeros));
        let value =
            significant.parse::<u64>().ok().zip(zeros).and_then(|(digits, zeros)| digits.checked_mul(zeros));
        match (value, decimals) {
            (Some(digits), Some(decimals)) => Ok(Self::new(digits, decimals)),
            _ => Err(refused(
                "has too many digits to be kept exactly",
                "round it, as --decimals N does, or use a larger unit",
            )),
        }
    }
}

/// The nearest whole number to these digits with the last `count` behind the point.
fn without_last(digits: &str, count: usize) -> String {
    let Some(kept) = digits.len().checked_sub(count) else { return String::new() };
    let carry = u128::from(digits.as_bytes()[kept] >= b'5');
    // Digits that are too many even for this are refused afterwards.
    format!("0{}", &digits[..kept])
        .parse()
        .map_or(u128::MAX, |whole: u128| whole.saturating_add(carry))
        .to_string()
}

/// The sign, the digits without their point, and the power of ten that they are multiplied by.
fn split_decimal(text: &str) -> Option<(bool, String, i64)> {
    let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = number.strip_prefix(['+', '-', '−']).unwrap_or(number);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then_some((number.starts_with(['-', '−']), digits, exponent))
}

impl Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (unit, width) = (10_u64.pow(self.decimals), self.decimals as usize);
        match width {
            0 => self.digits.fmt(f),
            _ => f.pad(&format!("{}.{:0width$}", self.digits / unit, self.digits % unit)),
        }
    }
}

impl Ord for Cost {
    fn cmp(&self, other: &Self) -> Ordering {
        self.in_units(MOST_DECIMALS).cmp(&other.in_units(MOST_DECIMALS))
    }
}

impl PartialOrd for Cost {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A number. Up to fifteen digits, the shortest text for the nearest float is the decimal itself.
impl Serialize for Cost {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self.decimals {
            0 => serializer.serialize_u64(self.digits),
            _ => serializer.serialize_f64(self.to_f64()),
        }
    }
}

impl<'de> Deserialize<'de> for Cost {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let number = serde_json::Number::deserialize(deserializer)?;
        number.to_string().parse().map_err(|error: Error| serde::de::Error::custom(error.problem()))
    }
}

/// The power of ten that makes some costs whole numbers of *units*. By default a unit is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct CostScale {
    decimals: u32,
}

impl CostScale {
    /// The scale of these costs, and each of them in its units.
    pub fn of(costs: &[Cost]) -> Result<(Self, Vec<u64>)> {
        let scale = Self { decimals: costs.iter().map(|cost| cost.decimals).max().unwrap_or(0) };
        let units: Vec<u64> = costs.iter().map(|&cost| scale.units_within(cost)).collect();
        if units.iter().fold(0, |total: u64, &units| total.saturating_add(units)) > LARGEST_TOTAL {
            let (largest, step) = (scale.cost(LARGEST_TOTAL), scale.cost(1));
            let cause =
                format!("the costs add up to more than {largest}, the largest total in steps of {step}");
            return Err(Error::input(cause, "round them to fewer digits, or use a larger unit"));
        }
        Ok((scale, units))
    }

    pub fn cost(self, units: u64) -> Cost {
        Cost::new(units, self.decimals)
    }

    /// The most units that cost no more than `cost`.
    pub fn units_within(self, cost: Cost) -> u64 {
        cost.in_units(self.decimals).try_into().unwrap_or(u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(text: &str) -> Cost {
        text.parse().unwrap()
    }

    #[test]
    fn a_decimal_is_kept_exactly_however_it_is_written() {
        for (written, shown) in [
            ("1.50", "1.5"),
            (" +.05", "0.05"),
            ("7.", "7"),
            ("1.5E3", "1500"),
            ("25e-4", "0.0025"),
            ("-0.0", "0"),
            ("0e99", "0"),
        ] {
            assert_eq!(cost(written).to_string(), shown);
            assert_eq!(serde_json::to_string(&cost(written)).unwrap(), shown);
            assert_eq!(serde_json::from_str::<Cost>(shown).unwrap(), cost(written));
        }
    }

    #[test]
    fn what_cannot_be_kept_is_refused() {
        for (text, cause) in [
            ("-1", "negative"),
            ("", "not a number"),
            ("NaN", "not a number"),
            ("1,5", "not a number"),
            ("1.2.3", "not a number"),
            ("1e30", "digits"),
            ("0.30000000000000004", "digits"),
            ("1e-2000000000", "digits"),
        ] {
            assert!(text.parse::<Cost>().unwrap_err().problem().contains(cause), "{text}");
        }
    }

    #[test]
    fn costs_are_scaled_by_their_finest_place_up_to_the_largest_total() {
        let (scale, units) = CostScale::of(&["0.1", "0.25", "3"].map(cost)).unwrap();
        assert_eq!(
            (units, scale.cost(335), scale.units_within(cost("0.349"))),
            (vec![10, 25, 300], cost("3.35"), 34)
        );
        assert!(CostScale::of(&["9999999999.99", "0.01"].map(cost)).is_ok());
        let error = CostScale::of(&["9999999999.99", "0.02"].map(cost)).unwrap_err();
        assert_eq!(
            error.problem(),
            "the costs add up to more than 10000000000, the largest total in steps of 0.01"
        );
    }
}
