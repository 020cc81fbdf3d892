//! The tokens of DOT, and their spelling in the part of the language that graphviz-rust reads rightly.
//!
//! Its grammar has no accents, no `{a b}`, no subgraph before an arrow and few HTML labels, and it finds a second
//! vertex in `01` and in `a:p:ne`. So it is given each identifier as `n` and a number, and no ports.

use std::borrow::Cow;

use crate::formats::graph::collector::undirected;
use crate::formats::source::at_line;
use crate::{Error, Result};

/// The parser recurses, so braces nest no deeper.
const DEEPEST: usize = 40;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A keyword in lower case, an arrow or a sign.
    Mark(&'a str),
    Id(Cow<'a, str>),
}

pub(super) struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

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

    pub fn next(&mut self) -> Result<Option<Token<'a>>> {
        self.skip_comments();
        let Some(first) = self.rest.chars().next() else { return Ok(None) };
        let token = match first {
            '"' => Token::Id(self.joined_strings()?),
            '<' => Token::Id(self.html()?.into()),
            '-' if self.rest.starts_with("->") || self.rest.starts_with("--") => Token::Mark(self.take(2)),
            '{' | '}' | '[' | ']' | ';' | ',' | ':' | '=' => Token::Mark(self.take(1)),
            _ => self.word()?,
        };
        Ok(Some(token))
    }

    fn word(&mut self) -> Result<Token<'a>> {
        let is_letter = |c: char| {
            c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !c.is_ascii() && !c.is_whitespace()
        };
        let sign = usize::from(self.rest.starts_with('-'));
        let len = self.rest[sign..].find(|c| !is_letter(c)).unwrap_or(self.rest.len() - sign);
        // Graphviz reads `a-1` as two vertices, which nobody means.
        let after = &self.rest[sign + len..];
        if len == 0 || after.starts_with('-') && !after.starts_with("->") && !after.starts_with("--") {
            let cause = format!("the DOT is broken at {:.20}", self.rest.lines().next().unwrap_or_default());
            return Err(Error::input(cause, "put a name with other signs than _ in double quotes"));
        }
        let word = self.take(sign + len);
        let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
        Ok(keyword.map_or(Token::Id(word.into()), Token::Mark))
    }

    /// `"a" + "b"` is one string.
    fn joined_strings(&mut self) -> Result<Cow<'a, str>> {
        let mut text = self.string()?;
        while self.rest.trim_start().strip_prefix('+').is_some_and(|rest| rest.trim_start().starts_with('"'))
        {
            self.take(self.rest.find('"').unwrap_or_default());
            text.to_mut().push_str(&self.string()?);
        }
        Ok(text)
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let mut is_escaped = false;
        let len = self.rest[1..].find(|c| {
            let closes = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        });
        let len = len.ok_or_else(|| Error::input("a quote is not closed", "close it"))?;
        let text = &self.take(len + 2)[1..=len];
        Ok(if text.contains('\\') {
            text.replace("\\\"", "\"").replace("\\\n", "").into()
        } else {
            text.into()
        })
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0;
        let end = self.rest.find(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth == 0
        });
        let end = end.ok_or_else(|| Error::input("an HTML label is not closed", "close each < with a >"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}

/// The text for the parser, line for line, and the identifiers that it numbers, each with its line.
pub(super) struct Respelled<'a> {
    pub text: String,
    pub ids: Vec<(Cow<'a, str>, usize)>,
}

/// A vertex that stands for none. The parser takes a subgraph as a tail only within a chain.
pub(super) const NO_VERTEX: &str = "_";

pub(super) fn respell(text: &str) -> Result<Respelled<'_>> {
    let (mut tokens, mut out) = (Tokens::new(text), Respelled { text: String::new(), ids: Vec::new() });
    let (mut line, mut depth) = (1, 0_usize);
    let (mut follows_arrow, mut follows_colon, mut awaits_body) = (false, false, true);
    while let Some(token) = tokens.next().map_err(|error| at_line(tokens.line)(error))? {
        out.text.extend(std::iter::repeat_n('\n', tokens.line - line));
        line = tokens.line;
        // A port only says where an edge touches its vertex.
        let is_port = std::mem::replace(&mut follows_colon, token == Token::Mark(":"));
        let mark = match token {
            Token::Mark(":") => continue,
            Token::Id(_) if is_port => continue,
            Token::Mark(mark) => mark,
            Token::Id(id) => {
                out.text.extend([" n", itoa::Buffer::new().format(out.ids.len())]);
                out.ids.push((id, line));
                follows_arrow = false;
                continue;
            }
        };
        let is_bare_subgraph = mark == "{" && !awaits_body;
        if (is_bare_subgraph || mark == "subgraph") && !follows_arrow {
            out.text.extend([" ", NO_VERTEX, " ->"]);
        }
        out.text.extend([if is_bare_subgraph { " subgraph " } else { " " }, mark]);
        (follows_arrow, awaits_body) = (mark == "->", mark == "subgraph" || awaits_body && mark != "{");
        depth = (depth + usize::from(mark == "{")).saturating_sub(usize::from(mark == "}"));
        if mark == "--" {
            return Err(at_line(line)(undirected("an edge \"--\"", "write digraph, and -> for each arc")));
        } else if depth > DEEPEST {
            let cause = format!("subgraphs are nested more than {DEEPEST} deep");
            return Err(at_line(line)(Error::input(cause, "that is the limit; flatten them")));
        }
    }
    Ok(out)
}
