//! Which lines of a Glasgow file belong to which side.

use super::header::Header;
use super::line::{Line, is_gap, is_whole};
use crate::formats::roster::check_agents;
use crate::formats::source::at_line;
use crate::market::{BySide, Side};
use crate::text::counted;
use crate::{Error, Result};

const MOST_TITLE_LINES: usize = 5;

pub(super) struct Layout<'a> {
    pub lines: BySide<Vec<Line<'a>>>,
    /// Whether the header shows that the employers have capacities.
    pub has_capacities: bool,
}

/// The lines that are neither empty nor comments, from the first that is only numbers.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.lines().zip(1..).map(|(text, number)| Line { text: text.trim_matches(is_gap), number });
    let content = lines.filter(|line| !line.text.is_empty() && !line.text.starts_with(['#', '%']));
    let is_title = |(index, line): &(usize, Line)| *index < MOST_TITLE_LINES && !line.words().all(is_whole);
    content.enumerate().skip_while(is_title).map(|(_, line)| line)
}

/// Whether the text starts with a header, and has the lines for it unless it is plainly one.
pub(in crate::formats) fn is_recognised(text: &str) -> bool {
    let mut rest = lines(text).peekable();
    Header::take(&mut rest).is_some_and(|header| {
        header.check_supported().is_ok()
            || rest.count() as u128 > header.applicants.saturating_add(header.employers)
    })
}

/// Whether the header is followed by a tie or a colon. A file with neither may as well be a graph.
pub(in crate::formats) fn is_evident(text: &str) -> bool {
    let mut rest = lines(text).peekable();
    let is_marked = |line: Line| {
        let mut words = line.text.split_whitespace();
        line.is_numbered()
            && (words.next().is_some_and(|id| id.ends_with(':')) || words.any(|word| word.starts_with('(')))
    };
    Header::take(&mut rest).is_some() && rest.any(is_marked)
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str, warnings: &mut Vec<String>) -> Result<Self> {
        let mut rest = lines(text).peekable();
        let at_header = at_line(rest.peek().map_or(1, |line| line.number));
        let header = Header::take(&mut rest).ok_or_else(|| {
            let fix =
                "start with the numbers of applicants and employers: \"2 2\", or 0, 2 and 2 on three lines";
            at_header(Error::input("the header is not that of a market with two sides", fix))
        })?;
        header.check_supported().map_err(&at_header)?;
        let applicants = check_agents(header.applicants).map_err(&at_header)?;
        let employers = check_agents(header.employers).map_err(&at_header)?;
        let claim = format!(
            "the header counts {} and {}",
            counted(applicants, "applicant"),
            counted(employers, "employer")
        );
        let mut lines: BySide<Vec<Line>> = BySide::default();
        lines[Side::Applicant] = rest.by_ref().take(applicants).collect();
        lines[Side::Employer] = rest.by_ref().take(employers).collect();
        let agents = || lines[Side::Applicant].iter().chain(&lines[Side::Employer]);
        // Where ids are numbers, free text must not pass for an agent with an empty list.
        let numbered = agents().next().is_some_and(Line::is_numbered);
        let found = agents().take_while(|line| !numbered || line.is_numbered()).count();
        if found < applicants + employers {
            return Err(at_header(Error::input(
                format!("{claim}, but is followed by {}", counted(found, "agent")),
                "correct the header, or give every agent a line, even with an empty list",
            )));
        }
        let is_candidate =
            |word: &str| lines[Side::Applicant].iter().any(|line| line.words().next() == Some(word));
        let is_like_agent =
            |line: &Line| line.words().all(is_whole) || !numbered && line.words().skip(1).any(is_candidate);
        if let Some(extra) = rest.next().filter(is_like_agent) {
            if agents().last().is_none_or(|last| last.number + 1 == extra.number) {
                let fix = "correct the header; if this is free text, put an empty line before it";
                return Err(at_line(extra.number)(Error::input(format!("{claim}, but there are more"), fix)));
            }
            warnings.push(format!("line {} is read as free text, since {claim}", extra.number));
        }
        Ok(Self { lines, has_capacities: header.has_capacities })
    }
}
