//! The tokens of DOT.

use std::borrow::Cow;

use crate::formats::source::at_line;
use crate::{Error, Result};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A keyword in lower case, an arrow or a sign.
    Mark(&'a str),
    Id(Cow<'a, str>),
}

/// Each token with the line that it starts on.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Result<(Token<'_>, usize)>> {
    let mut scanner = Scanner { rest: text, line: 1 };
    std::iter::from_fn(move || {
        scanner.skip_comments();
        let (first, line) = (scanner.rest.chars().next()?, scanner.line);
        let token = match first {
            '"' | '<' => scanner.joined_strings().map(Token::Id),
            '-' if scanner.rest[1..].starts_with(['>', '-']) => Ok(Token::Mark(scanner.take(2))),
            '{' | '}' | '[' | ']' | ';' | ',' | ':' | '=' => Ok(Token::Mark(scanner.take(1))),
            _ => scanner.word(),
        };
        Some(token.map(|token| (token, line)).map_err(at_line(line)))
    })
}

struct Scanner<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Scanner<'a> {
    fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        (self.rest, self.line) = (rest, self.line + taken.matches('\n').count());
        taken
    }

    fn skip_comments(&mut self) {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let end = if self.rest.starts_with("/*") {
                self.rest[2..].find("*/").map(|at| at + 4)
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest.find('\n')
            } else {
                return;
            };
            self.take(end.unwrap_or(self.rest.len()));
        }
    }

    /// Every character past ASCII is a letter, spaces too. But those around a word, which text pasted from
    /// a web page has, are no part of it.
    fn word(&mut self) -> Result<Token<'a>> {
        let is_letter = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !c.is_ascii();
        let sign = usize::from(self.rest.starts_with('-'));
        let after = self.rest[sign..].trim_start_matches(is_letter);
        let word = self.rest[..self.rest.len() - after.len()].trim_end();
        // Graphviz reads `a-1` as two vertices, which nobody means.
        if word.len() == sign || after.strip_prefix('-').is_some_and(|rest| !rest.starts_with(['>', '-'])) {
            let cause = format!("the DOT is broken at {:.20}", self.rest.lines().next().unwrap_or_default());
            return Err(Error::input(cause, "put a name with other signs than _ in double quotes"));
        }
        let opening = word.split_whitespace().next().unwrap_or(word);
        let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(opening));
        self.take(keyword.unwrap_or(word).len());
        Ok(keyword.map_or(Token::Id(word.into()), Token::Mark))
    }

    /// `"a" + "b"` is one string.
    fn joined_strings(&mut self) -> Result<Cow<'a, str>> {
        let mut text = Cow::from("");
        loop {
            text += if self.rest.starts_with('<') { self.html()? } else { self.string()? };
            self.skip_comments();
            if !self.rest.starts_with('+') {
                return Ok(text);
            }
            self.take(1);
            self.skip_comments();
        }
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let mut is_escaped = false;
        let closes = |c| {
            let closes = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        };
        let len = self.rest.strip_prefix('"').and_then(|rest| rest.find(closes));
        let len = len.ok_or_else(|| Error::input("a string lacks a quote", "put one at each end"))?;
        let text = &self.take(len + 2)[1..=len];
        Ok(text.replace("\\\"", "\"").replace("\\\n", "").into())
    }

    fn html(&mut self) -> Result<Cow<'a, str>> {
        let mut depth = 0;
        let end = self.rest.find(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth == 0
        });
        let end = end.ok_or_else(|| Error::input("an HTML label is not closed", "close each < with a >"))?;
        Ok(self.take(end + 1)[1..end].into())
    }
}
