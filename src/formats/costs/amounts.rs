//! Costs as spreadsheets write them.

use crate::formats::numbers::Numbers;
use crate::formats::table::is_blank;
use crate::{Cost, Error, Result};

const CURRENCY_SIGNS: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// Reads the costs of one sheet, which must agree on their decimal mark and their currency.
pub(super) struct Amounts {
    numbers: Numbers,
    currency: Option<char>,
}

impl Amounts {
    pub fn new(delimiter: u8) -> Self {
        Self { numbers: Numbers::new(delimiter), currency: None }
    }

    pub fn read(&mut self, cell: &str) -> Result<Cost> {
        if is_blank(cell) {
            let fix = "write one, with 0 for a free interview; a pair without a row costs 1";
            return Err(Error::input("the cost is missing", fix));
        }
        if let Some(sign) = cell.chars().find(|sign| CURRENCY_SIGNS.contains(sign)) {
            let first = *self.currency.get_or_insert(sign);
            if sign != first {
                let cause = format!("there are costs in {first} and in {sign}");
                return Err(Error::input(cause, "convert them to one currency"));
            }
        }
        let number = cell.trim_matches(CURRENCY_SIGNS).trim();
        // The float is only a check of the marks; the cost keeps the digits.
        self.numbers.read(number, "cost")?;
        number.replace(',', ".").parse()
    }

    pub fn finish(self) -> Result<()> {
        self.numbers.finish()
    }
}
