//! Numbers as spreadsheets write them.

use crate::text::folded;
use crate::{Cost, Error, Result};

const CURRENCY_SIGNS: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// A finite number with a decimal point or a decimal comma.
pub(super) fn number(text: &str) -> Option<f64> {
    let parsed = text.parse().or_else(|_| text.replace(',', ".").replace('\u{2212}', "-").parse());
    parsed.ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn is_number(text: &str) -> bool {
    number(text).is_some()
}

/// An id without the zero fraction that a column of numbers gives it: `1.0` is `1`.
pub(super) fn without_zero_fraction(text: &str) -> &str {
    let is_padded = |&(whole, fraction): &(&str, &str)| {
        // Three zeros may as well be thousands.
        matches!(fraction, "0" | "00") && !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit())
    };
    text.split_once(['.', ',']).filter(is_padded).map_or(text, |(whole, _)| whole)
}

/// A number of seats.
pub(super) fn capacity(text: &str) -> Result<usize> {
    without_zero_fraction(text).parse().map_err(|_| {
        Error::input(
            format!("\"{text:.40}\" is not a capacity"),
            "write the seats in digits alone, 0 or more",
        )
    })
}

/// Refuses a least number of seats to fill, unless it is 0.
pub(super) fn check_lower_quota(text: &str) -> Result<()> {
    if capacity(text)? == 0 {
        return Ok(());
    }
    Err(Error::input(
        format!("the lower quota is {text}, and lower quotas are not supported"),
        "set them to 0, or pass --ignore-lower-quotas",
    ))
}

pub(super) fn is_yes(cell: &str) -> Result<bool> {
    match folded(cell).as_str() {
        "yes" | "y" | "true" | "1" | "x" => Ok(true),
        "no" | "n" | "false" | "0" | "" => Ok(false),
        _ => Err(Error::input(format!("\"{cell:.40}\" is neither yes nor no"), "write one of the two")),
    }
}

/// Whether at least half of the agents with a choice to make have the numbers 1, 2, 3 and so on, apart
/// from zeros. A tie may share a place, as in 1, 1, 3.
pub(super) fn look_like_ranks(lists: &[Vec<f64>]) -> bool {
    let (mut choosing, mut ranking) = (0, 0);
    for list in lists {
        let mut numbers: Vec<f64> = list.iter().copied().filter(|&number| number != 0.0).collect();
        numbers.sort_by(f64::total_cmp);
        if numbers.first() == numbers.last() {
            continue;
        }
        let is_place = |index: usize| {
            numbers[index] == (index + 1) as f64 || index > 0 && numbers[index] == numbers[index - 1]
        };
        choosing += 1;
        ranking += usize::from((0..numbers.len()).all(is_place));
    }
    ranking > 0 && 2 * ranking >= choosing
}

/// Reads the numbers of one file, which must agree on their decimal mark and their currency.
#[derive(Default)]
pub(crate) struct Numbers {
    /// The mark that goes with the file's delimiter.
    usual: char,
    /// The first number with a mark.
    marked: Option<(char, String)>,
    /// Whether some number, unlike `1,234`, shows that the mark does not part thousands.
    settled: bool,
    currency: Option<char>,
}

impl Numbers {
    const FIX: &str = "write every number with the same decimal mark, and none between thousands";

    pub fn new(delimiter: u8) -> Self {
        Self { usual: if delimiter == b';' { ',' } else { '.' }, ..Self::default() }
    }

    pub fn read(&mut self, text: &str, what: &str) -> Result<f64> {
        let value = number(text).ok_or_else(|| {
            Error::input(
                format!("the {what} \"{text:.40}\" is not a number"),
                "write a number such as 2 or 0.5",
            )
        })?;
        if let Some((whole, fraction)) = text.split_once(['.', ',']) {
            let mark = if text.contains(',') { ',' } else { '.' };
            let (first_mark, first) = self.marked.get_or_insert_with(|| (mark, text.to_owned()));
            if mark != *first_mark {
                return Err(Error::input(format!("{first} and {text} have different marks"), Self::FIX));
            }
            self.settled |=
                fraction.len() != 3 || value.abs() < 1.0 || whole.trim_start_matches('-').len() > 3;
        }
        // Adding zero turns -0 into 0, so that the two are tied.
        Ok(value + 0.0)
    }

    /// A cost or a weight, with all of its digits unless it is to be rounded.
    pub fn amount(&mut self, cell: &str, what: &str, decimals: Option<u32>) -> Result<Cost> {
        if let Some(sign) = cell.chars().find(|sign| CURRENCY_SIGNS.contains(sign))
            && let Some(first) = self.currency.replace(sign).filter(|&first| first != sign)
        {
            let cause = format!("there are {what}s in {first} and in {sign}");
            return Err(Error::input(cause, "convert them to one currency"));
        }
        let text = cell.trim_matches(CURRENCY_SIGNS).trim();
        let float = self.read(text, what)?;
        // NumPy writes 0.1 as 1.000000000000000056e-01, which is the same float.
        let is_padded_float = text.contains(['e', 'E']) && text.len() > 20;
        let digits = if is_padded_float { float.to_string() } else { text.replace(',', ".") };
        Cost::rounded(&digits, decimals)
    }

    /// Fails if every mark may as well part thousands.
    pub fn finish(self) -> Result<()> {
        match self.marked {
            Some((mark, first)) if mark != self.usual && !self.settled => {
                let cause = format!("the mark in {first} may part decimals or thousands");
                Err(Error::input(
                    cause,
                    format!("write \"{}\" before decimals, and nothing between thousands", self.usual),
                ))
            }
            _ => Ok(()),
        }
    }
}
