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

const BEST: &str = "best better most more highest high top favourite favorite";
const WORST: &str = "worst worse least less lowest low last";
/// Words of a question that may ask for marks.
const MARKS: &str = "rate rating score scores points stars strength higher larger bigger greater";

/// Whether a question asks for places, and nothing in it puts in doubt that 1 is the best.
pub(in crate::formats) fn asks_for_order(question: &str) -> bool {
    let words = words(question);
    let praises_number = |two: &[String]| {
        two[0].parse().is_ok_and(|number: u32| number > 1) && is_in(&two[1], BEST)
            || is_in(&two[0], "high highest largest biggest") && is_in(&two[1], "number numbers value")
    };
    (words.iter().any(|word| is_choice_word(word)) || has(&words, "order choices preferences"))
        && !has(&words, MARKS)
        && !words.windows(2).any(praises_number)
        && !starts_from_worst(&words)
}

/// What a legend such as "1 = least", "best is 5" or "lower is better" says.
pub(in crate::formats) fn higher_is_better(question: &str) -> Option<bool> {
    let is_filler = |word: &String| {
        is_in(word, "the your a number numbers value values score scores rank ranks preferred")
    };
    let mut words = words(&question.replace('=', " is "));
    words.retain(|word| !is_filler(word));
    let verdict = |amount: &str, meaning: &str, is_linked: bool| {
        let is_high = match amount.parse::<u32>() {
            // In "the top 3 most liked", the number counts candidates.
            Ok(number) => (is_linked || number == 1).then_some(number > 1)?,
            Err(_) if is_in(amount, "higher larger bigger greater") => true,
            Err(_) => is_in(amount, "lower smaller").then_some(false)?,
        };
        (is_in(meaning, BEST) || is_in(meaning, WORST)).then(|| is_high == is_in(meaning, BEST))
    };
    let verdicts = (0..words.len()).filter_map(|at| match &words[at..] {
        [one, link, other, ..] if is_in(link, "is are being for as means") => {
            verdict(one, other, true).or(verdict(other, one, true))
        }
        // In "best = 1, worst = 5", the 1 is spoken for.
        [amount, meaning, ..] if at == 0 || words[at - 1] != "is" => verdict(amount, meaning, false),
        _ => None,
    });
    verdicts.dedup().exactly_one().ok()
}

/// Whether a question speaks of the worst before the best, of the worst alone, or of the best as last.
pub(in crate::formats) fn starts_from_worst(words: &[String]) -> bool {
    let place = |vocabulary| words.iter().position(|word| is_in(word, vocabulary));
    let best = place("best most first top highest high favourite favorite 1");
    let is_at_least = |worst: usize| worst > 0 && words[worst - 1] == "at";
    let ends_with_best = place("last end").is_some_and(|last| best.is_some_and(|best| best < last))
        && !has(words, "worst least lowest first to 1");
    ends_with_best
        || has(words, "ascending increasing reverse reversed")
        || place("worst least last lowest low bottom")
            .is_some_and(|worst| !is_at_least(worst) && best.is_none_or(|best| worst < best))
}
