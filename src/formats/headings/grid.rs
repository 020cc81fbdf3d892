//! The questions of a form, which take a column for each item: `Rank the projects [Oak]`.

use itertools::Itertools;

use super::ordinals::is_choice_word;
use super::words::{has, is_in, words};

/// Google Forms and LimeSurvey put the item in square brackets, and Qualtrics behind a dash.
pub(in crate::formats) fn question_and_item(heading: &str) -> Option<(&str, &str)> {
    match heading.strip_suffix(']') {
        Some(open) => open.split_once(" [").or_else(|| open.split_once('[')),
        None => heading.split_once(" - "),
    }
}

/// Whether a question asks for places, and nothing in it puts in doubt that 1 is the best.
pub(in crate::formats) fn asks_for_order(question: &str) -> bool {
    let words = words(question);
    (words.iter().any(|word| is_choice_word(word)) || has(&words, "order choices preferences"))
        && !has(&words, "rate rating score scores points stars higher larger bigger greater")
        && !starts_from_worst(&words)
}

/// What a legend such as "1 = least", "5 is best" or "lower is better" says.
pub(in crate::formats) fn higher_is_better(question: &str) -> Option<bool> {
    let fillers = "is are being for as the your a means number numbers value values score scores rank ranks";
    let words = words(question).into_iter().filter(|word| !is_in(word, fillers));
    let verdicts = words.tuple_windows().filter_map(|(amount, meaning)| {
        let is_high = match amount.parse::<u32>() {
            Ok(number) => number > 1,
            Err(_) if is_in(&amount, "higher larger bigger greater") => true,
            Err(_) => is_in(&amount, "lower smaller").then_some(false)?,
        };
        let is_good = is_in(&meaning, "best better most more highest high top favourite favorite");
        (is_good || is_in(&meaning, "worst worse least less lowest low last")).then_some(is_high == is_good)
    });
    verdicts.dedup().exactly_one().ok()
}

/// Whether a question speaks of the worst before the best, of the worst alone, or of the best as last.
pub(in crate::formats) fn starts_from_worst(words: &[String]) -> bool {
    let place = |vocabulary| words.iter().position(|word| is_in(word, vocabulary));
    let best = place("best most first top highest favourite favorite 1");
    let is_at_least = |worst: usize| worst > 0 && words[worst - 1] == "at";
    let ends_with_best = place("last end bottom").is_some_and(|last| best.is_some_and(|best| best < last))
        && !has(words, "worst least lowest first to 1");
    ends_with_best
        || has(words, "ascending increasing reverse reversed")
        || place("worst least last lowest")
            .is_some_and(|worst| !is_at_least(worst) && best.is_none_or(|best| worst < best))
}
