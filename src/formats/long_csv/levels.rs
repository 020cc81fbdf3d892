//! The numbers in the columns `tier` and `rank`, which may be letters or words.

use crate::formats::headings::spelled_place;
use crate::formats::numbers::{Numbers, is_number};
use crate::text::folded;
use crate::{Error, Result};

/// School grades end here, and may skip a letter.
const LAST_GRADE: u32 = 'f' as u32 - 'a' as u32;

#[derive(Default)]
pub(super) struct Levels {
    numbers: Numbers,
    /// A bit for each letter that is a tier.
    letters: u32,
    has_numbered_tier: bool,
}

impl Levels {
    pub fn new(delimiter: u8) -> Self {
        Self { numbers: Numbers::new(delimiter), ..Self::default() }
    }

    pub fn rank(&mut self, text: &str) -> Result<f64> {
        self.number(text, "rank")
    }

    /// `A` is the best lettered tier, and `A-` comes between it and `B+`.
    pub fn tier(&mut self, text: &str) -> Result<f64> {
        let level = match letter(text) {
            Some((letter, shade)) => {
                self.letters |= 1 << letter;
                f64::from(letter) + shade
            }
            None => {
                self.has_numbered_tier = true;
                self.number(text, "tier")?
            }
        };
        if self.has_numbered_tier && self.letters != 0 {
            return Err(Error::input(
                "some tiers are letters and some are numbers",
                "use one kind throughout",
            ));
        }
        Ok(level)
    }

    /// Refuses letters that may be initials, as in H, M and L, or have an S above the A.
    pub fn finish(self) -> Result<()> {
        let last = self.letters.checked_ilog2().unwrap_or(0);
        if last > LAST_GRADE && self.letters.count_ones() != last + 1 {
            let letter = char::from(b'A' + last as u8);
            let cause = format!("the tier \"{letter}\" may not be meant in alphabetical order");
            return Err(Error::input(cause, "write the tiers as A, B, C or as 1, 2, 3, best first"));
        }
        self.numbers.finish()
    }

    fn number(&mut self, text: &str, what: &str) -> Result<f64> {
        match spelled_place(text) {
            Some(place) if !is_number(text) => Ok(f64::from(place)),
            _ => self.numbers.read(text, what),
        }
    }
}

/// The place in the alphabet of `B`, `B+` or `Tier B`, and what its sign adds.
fn letter(text: &str) -> Option<(u32, f64)> {
    if !text.starts_with(char::is_alphabetic) {
        return None;
    }
    let text = folded(text);
    let (letter, shade) = match *text.strip_prefix("tier").unwrap_or(&text).trim().as_bytes() {
        [letter] => (letter, 0.0),
        [letter, b'+' | b'*'] => (letter, -0.25),
        [letter, b'-'] => (letter, 0.25),
        _ => return None,
    };
    letter.is_ascii_lowercase().then(|| (u32::from(letter - b'a'), shade))
}
