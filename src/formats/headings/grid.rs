//! The grid questions of a form, which take a column for each item: `Rank the projects [Oak]`.

use itertools::Itertools;

use super::ordinals::is_choice_word;
use super::words::{has, words};
use crate::formats::table::Row;

#[derive(Clone)]
pub(in crate::formats) struct Grid {
    pub question: String,
    /// Each column, and the item that it asks about.
    pub items: Vec<(usize, String)>,
}

impl Grid {
    /// The question with several items that a header has. Of several, the one that asks for an order.
    pub fn of(header: &Row) -> Option<Self> {
        let parts = header.filled().filter_map(|(column, heading)| {
            let (question, item) = question_and_item(heading)?;
            Some((question.trim(), (column, item.trim().to_owned())))
        });
        let grids = parts.into_group_map().into_iter().filter(|(_, items)| items.len() > 1);
        let grids: Vec<Self> =
            grids.map(|(question, items)| Self { question: question.to_owned(), items }).collect();
        if grids.len() == 1 {
            return grids.into_iter().next();
        }
        grids.into_iter().filter(Self::asks_for_order).exactly_one().ok()
    }

    pub fn has(&self, column: usize) -> bool {
        self.items.binary_search_by_key(&column, |&(column, _)| column).is_ok()
    }

    /// Whether the question's words ask for places, with 1 as the best, and not for marks.
    pub fn asks_for_order(&self) -> bool {
        let words = words(&self.question);
        (words.iter().any(|word| is_choice_word(word)) || has(&words, "order choices preferences"))
            && !has(&words, "rate rating score scores points stars")
            && !says_one_is_worst(&words)
    }
}

/// Google Forms and LimeSurvey put the item in square brackets, and Qualtrics behind a dash.
fn question_and_item(heading: &str) -> Option<(&str, &str)> {
    match heading.strip_suffix(']') {
        Some(open) => open.split_once(" [").or_else(|| open.split_once('[')),
        None => heading.split_once(" - "),
    }
}

/// Whether a legend such as "1 = least" or "5 is best" turns the scale round.
fn says_one_is_worst(words: &[String]) -> bool {
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let legend =
        words.into_iter().filter(|word| !matches!(*word, "is" | "being" | "for" | "as" | "the" | "your"));
    legend.tuple_windows().any(|(number, meaning)| match number.parse::<u32>() {
        Ok(1) => matches!(meaning, "worst" | "least" | "lowest" | "low" | "last"),
        Ok(_) => matches!(meaning, "best" | "most" | "highest" | "high" | "top" | "favourite" | "favorite"),
        Err(_) => false,
    })
}
