//! A heading as a list of words.

use crate::text::unaccented;

/// The words and numbers of a heading, in lower case: `StudentID_2` is `student`, `id` and `2`.
pub(in crate::formats) fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut before = ' ';
    for c in unaccented(text).chars() {
        if c.is_alphanumeric() {
            let goes_on = before.is_alphanumeric()
                && before.is_numeric() == c.is_numeric()
                && !(before.is_lowercase() && c.is_uppercase());
            match words.last_mut() {
                Some(word) if goes_on => word.extend(c.to_lowercase()),
                _ => words.push(c.to_lowercase().collect()),
            }
        }
        before = c;
    }
    words
}

/// Whether a word is in a vocabulary, whose words are parted by spaces.
pub(in crate::formats) fn is_in(word: &str, vocabulary: &str) -> bool {
    vocabulary.split(' ').any(|known| known == word)
}

/// Whether any of the words is in the vocabulary.
pub(in crate::formats) fn has(words: &[String], vocabulary: &str) -> bool {
    words.iter().any(|word| is_in(word, vocabulary))
}
