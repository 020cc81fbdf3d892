//! Places in an order, as people write them: `2`, `2nd`, `second choice`, `Rank 2`.

use super::words::{is_in, words};

const ORDINALS: &str = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth \
                        thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth";
/// The first five in Spanish, Portuguese, Italian, French, German and Dutch.
const FOREIGN_ORDINALS: [&str; 5] = [
    "primera primer primeira prima premier premiere erste erster eerste",
    "segunda segundo seconda deuxieme zweite zweiter tweede",
    "tercera tercer terceira terza troisieme dritte dritter derde",
    "cuarta cuarto quarta quatrieme vierte vierter vierde",
    "quinta quinto cinquieme funfte funfter vijfde",
];
const CARDINALS: &str = "one two three four five six seven eight nine ten";
const LETTERS: &str = "a b c d e f g h i j";
const SUFFIXES: &str = "st nd rd th er ere e eme";

/// Words for one place in an order of preference.
const CHOICE: &str = "choice preference pref preferred rank ranked ranking priority pick favourite favorite wish wahl wunsch choix";

/// Where a word stands in a vocabulary, from 1.
fn place_in(word: &str, vocabulary: &str) -> Option<u32> {
    vocabulary.split(' ').zip(1..).find(|&(known, _)| known == word).map(|(_, place)| place)
}

pub(super) fn is_choice_word(word: &str) -> bool {
    // A slip in the heading must not cost everyone their last choice.
    let is_slip_for =
        |right: &str| word.len().abs_diff(right.len()) < 2 && strsim::osa_distance(word, right) == 1;
    is_in(word, CHOICE)
        || !word.ends_with('s') && word != "reference" && (is_slip_for("choice") || is_slip_for("preference"))
}

/// The ordinal that starts here, and how many words it takes.
fn ordinal(words: &[String]) -> Option<(u32, usize)> {
    let first = words.first()?;
    let foreign =
        || (1..).zip(FOREIGN_ORDINALS).find(|(_, known)| is_in(first, known)).map(|(place, _)| place);
    if let Some(place) = place_in(first, ORDINALS).or_else(foreign) {
        return Some((place, 1));
    }
    let has_suffix = words.get(1).is_some_and(|suffix| is_in(suffix, SUFFIXES));
    first.parse().ok().filter(|_| has_suffix).map(|place| (place, 2))
}

/// Which choice a question asks for. Its own number, as in `4. Your 1st choice`, does not count.
pub(super) fn choice_number(words: &[String]) -> Option<u32> {
    let at = words.iter().position(|word| is_choice_word(word))?;
    let ordinals: Vec<u32> = (0..words.len()).filter_map(|start| Some(ordinal(&words[start..])?.0)).collect();
    let number_before = || match &words[..at] {
        [only] if is_in(only, "top most") => Some(1),
        before => before.last()?.parse().ok(),
    };
    match ordinals[..] {
        [place] => Some(place),
        [] => number_after(words, at).or_else(number_before),
        _ => None,
    }
}

/// The number that follows a word: `2`, `no. 2`, or at the end of the heading `two` or `B`.
pub(super) fn number_after(words: &[String], at: usize) -> Option<u32> {
    let digits = || words[at + 1..].iter().find(|word| !is_in(word, "no nr number"))?.parse().ok();
    let spelled = |word| place_in(word, CARDINALS).or_else(|| place_in(word, LETTERS));
    match &words[at + 1..] {
        [word] => digits().or_else(|| spelled(word)),
        [word, ..] if words[at] == "tier" => digits().or_else(|| spelled(word)),
        _ => digits(),
    }
}

/// The one number or ordinal among these words, and the other words.
pub(super) fn number_and_rest(words: &[String]) -> Option<(u32, Vec<&str>)> {
    let (start, (number, len)) = (0..words.len()).find_map(|start| {
        let bare = || Some((words[start].parse().ok()?, 1));
        Some((start, ordinal(&words[start..]).or_else(bare)?))
    })?;
    Some((number, words[..start].iter().chain(&words[start + len..]).map(String::as_str).collect()))
}

/// The numbers and ordinals of a heading, and the other words.
pub(in crate::formats) fn numbers_and_stem(heading: &str) -> (Vec<u32>, Vec<String>) {
    let (mut numbers, mut stem) = (Vec::new(), words(heading));
    while let Some((number, rest)) = number_and_rest(&stem) {
        numbers.push(number);
        stem = rest.into_iter().map(str::to_owned).collect();
    }
    (numbers, stem)
}

/// The place that a cell spells out: `2nd`, `Second choice`, `Tier 2` or `1 (best)`, but not a bare number.
pub(in crate::formats) fn spelled_place(cell: &str) -> Option<u32> {
    if cell.starts_with(['-', '\u{2212}']) || !cell.contains(char::is_alphabetic) {
        return None;
    }
    let words = words(cell);
    let (place, rest) = number_and_rest(&words)?;
    let is_filler = |word: &&str| is_choice_word(word) || matches!(*word, "tier" | "t" | "place");
    let is_best = place == 1 && matches!(rest[..], ["best" | "top" | "highest"] | ["most", "preferred"]);
    let is_worst = place > 1 && matches!(rest[..], ["worst" | "lowest"] | ["least", "preferred"]);
    (rest.iter().all(is_filler) || is_best || is_worst).then_some(place)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_gives_the_number_of_its_choice() {
        for question in
            ["2nd choice", "Choice2", "SecondChoice", "7. Your second preference?", "2. Wahl", "Q5 pref_2"]
        {
            assert_eq!(choice_number(&words(question)), Some(2), "{question}");
        }
        for question in ["First name", "Top 3 choices", "1st, 2nd and 3rd choice"] {
            assert_eq!(choice_number(&words(question)), None, "{question}");
        }
    }

    #[test]
    fn a_scale_that_runs_the_other_way_is_no_place() {
        assert_eq!(["3rd", "Rank 3", "3 (worst)"].map(spelled_place), [Some(3); 3]);
        assert_eq!(["5 (best)", "1 - lowest", "4 stars", "Rank 1.5"].map(spelled_place), [None; 4]);
    }
}
