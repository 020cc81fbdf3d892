//! One file of rankings, as its rows.

use super::row::{Entry, RowStatus};
use crate::certificate::Season;
use crate::formats::layout::{Column, Role, Sheet, fields};
use crate::formats::numbers::Numbers;
use crate::formats::reading::Notes;
use crate::formats::source::at_line;
use crate::formats::table::Table;
use crate::market::Side;
use crate::{Error, Rankings, Result};

#[derive(Default)]
pub(super) struct Form {
    /// The name in messages.
    pub file: String,
    pub entries: Vec<Entry>,
    /// Of the columns that someone has added.
    pub headings: Vec<String>,
    /// A sheet of one's own has none, nor has a form of version 0.1.0.
    pub season: Option<Season>,
    /// What the file says, if it is JSON.
    pub json: Option<Rankings>,
}

impl Form {
    pub fn of_sheet(table: &Table, stated: &[Column], notes: &mut Notes) -> Result<Self> {
        let mut layout = fields::find(table, Sheet::Rankings, stated, &|_, _| false)?;
        let parting = |name| RowStatus::named(name).filter(|status| status.parts_them()).map(|it| (name, it));
        if let Some((name, status)) = layout.header.texts().find_map(parting) {
            let fix = format!(
                "write \"{}\" in the column rank of those rows, and remove this column",
                status.word()
            );
            let error = Error::input(format!("the column \"{name}\" is unknown"), fix);
            return Err(at_line(layout.header.line)(error));
        }
        let (added, mut numbers) = (layout.added(), Numbers::new(table.delimiter));
        let headings = added.iter().map(|&column| layout.labels[column].text.clone()).collect();
        let (mut entries, mut seasons) = (Vec::new(), Vec::new());
        layout.read_rows(table, |layout, row| {
            let added = added.iter().map(|&column| row.cell(column).to_owned()).collect();
            entries.push(Entry { added, ..Entry::of(layout, row, &mut numbers)? });
            let season = layout.value(row, Role::SeasonRules).map(str::parse::<Season>).transpose()?;
            if let Some(season) = season.filter(|season| seasons.last() != Some(season)) {
                check_same_rules(seasons.last(), &season)?;
                seasons.push(season);
            }
            notes.example = notes.example.take().or_else(|| layout.placing(row));
            Ok(true)
        })?;
        layout.tell(notes);
        numbers.finish()?;
        let is_overruled = |entry: &&Entry| entry.status == RowStatus::Unacceptable && entry.rank.is_some();
        if let Some(Entry { line, candidate, .. }) = entries.iter().find(is_overruled) {
            notes.warn(format!(
                "line {line}: \"{candidate}\" has a rank, but stays unacceptable until the status is cleared"
            ));
        }
        let season = seasons.into_iter().max_by_key(|season| season.round);
        Ok(Self { file: table.file.clone(), entries, headings, season, json: None })
    }

    pub fn of_json(table: &Table) -> Result<Self> {
        let (rankings, mut entries) = (Rankings::from_json(table.text())?, Vec::new());
        for side in Side::BOTH {
            for (agent, ranking) in rankings.side(side) {
                let ranked = |(candidate, rank): (&String, u32)| Entry {
                    rank: Some(rank.into()),
                    ..Entry::new(side, agent, candidate, RowStatus::Met)
                };
                entries.extend(ranking.iter().zip(1..).map(ranked));
            }
            let gone = rankings.withdrawn.side(side).iter();
            entries.extend(gone.map(|agent| Entry::new(side, agent, "", RowStatus::Withdrawn)));
        }
        let withdrawn =
            rankings.withdrawn.pairs.iter().map(|pair| (pair.clone(), Side::Employer, RowStatus::Withdrawn));
        let unacceptable =
            rankings.unacceptable.iter().map(|it| (it.pair(), it.side(), RowStatus::Unacceptable));
        for (pair, side, status) in withdrawn.chain(unacceptable) {
            entries.push(Entry::new(side, pair.name(side), pair.name(side.other()), status));
        }
        Ok(Self { file: table.file.clone(), entries, json: Some(rankings), ..Self::default() })
    }
}

/// The forms of one round were written together, so a difference is somebody's edit.
pub(super) fn check_same_rules(earlier: Option<&Season>, later: &Season) -> Result<()> {
    match earlier.filter(|earlier| earlier.round == later.round && earlier.rules != later.rules) {
        Some(earlier) => Err(Error::input(
            format!("the season's rules are \"{later}\" here, but \"{earlier}\" elsewhere"),
            "put the column season_rules back as it was written, and pass the forms of one season only",
        )),
        None => Ok(()),
    }
}
