//! The filled cells of a sheet, with a merged cell's text in each place that it stands for.

use std::iter::repeat_n;
use std::ops::Range;

use calamine::Dimensions;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::damaged;
use super::limits::{MAX_CELLS, too_large, too_many_cells};
use crate::Result;
use crate::formats::source::MAX_BYTES;

/// A row and a column, counted from 0.
pub(super) type Position = (u32, u32);

#[derive(Default)]
pub(super) struct Cells {
    text: String,
    /// Row by row, each with its part of the text.
    filled: Vec<(Position, Range<u32>)>,
}

impl Cells {
    /// Adds a cell. They must come row by row, from left to right.
    pub fn push(&mut self, position: Position, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        } else if self.filled.last().is_some_and(|(last, _)| position <= *last) {
            return Err(damaged("its cells are out of order"));
        } else if self.filled.len() as u64 >= MAX_CELLS {
            return Err(too_many_cells());
        } else if (self.text.len() + text.len()) as u64 > MAX_BYTES {
            return Err(too_large());
        }
        let start = self.text.len() as u32;
        self.text += text;
        self.filled.push((position, start..self.text.len() as u32));
        Ok(())
    }

    fn index_of(&self, position: Position) -> Option<usize> {
        self.filled.binary_search_by_key(&position, |(own, _)| *own).ok()
    }

    /// Repeats each merged cell in the rows and columns that it covers. Those that hold nothing else only make it
    /// taller or wider, and stay empty. So does the rest of a title, which is alone in its row.
    pub fn spread(&mut self, merged: &[Dimensions]) -> Result<()> {
        let covered = self.covered(merged)?;
        if covered.is_empty() {
            return Ok(());
        }
        // A spreadsheet may keep what a cell held before it was covered, but never shows it.
        let hidden: FxHashSet<Position> = covered.iter().map(|&(place, _)| place).collect();
        self.filled.retain(|(position, _)| !hidden.contains(position));
        let columns: FxHashSet<u32> = self.filled.iter().map(|((_, column), _)| *column).collect();
        let mut cells_in_row = self.filled.iter().map(|((row, _), _)| *row).counts();
        for ((row, _), _) in covered.iter().filter(|(place, corner)| place.1 == corner.1) {
            cells_in_row.entry(*row).and_modify(|count| *count += 1);
        }
        let copy = |&((row, column), corner): &(Position, Position)| {
            let is_meant = columns.contains(&column) && *cells_in_row.get(&row)? > 1;
            Some(((row, column), self.filled[self.index_of(corner).filter(|_| is_meant)?].1.clone()))
        };
        let copies = covered.iter().filter_map(copy).collect_vec();
        self.filled.extend(copies);
        self.filled.sort_by_key(|(position, _)| *position);
        match self.filled.iter().tuple_windows().any(|(one, next)| one.0 == next.0) {
            true => Err(damaged("its merged cells overlap")),
            false => Ok(()),
        }
    }

    /// Each place in the table that a merged cell covers, with the corner that holds the text.
    fn covered(&self, merged: &[Dimensions]) -> Result<Vec<(Position, Position)>> {
        let bottom = self.filled.last().map_or(0, |((row, _), _)| *row);
        let right = self.filled.iter().map(|((_, column), _)| *column).max().unwrap_or(0);
        let mut covered = Vec::new();
        for &Dimensions { start, end } in merged.iter().filter(|area| area.start.1 <= area.end.1.min(right)) {
            let places = (start.0..=end.0.min(bottom)).cartesian_product(start.1..=end.1.min(right));
            if covered.len().saturating_add(places.size_hint().0) as u64 > MAX_CELLS {
                return Err(too_many_cells());
            }
            covered.extend(places.skip(1).map(|place| (place, start)));
        }
        Ok(covered)
    }

    pub fn to_csv(&self) -> Result<String> {
        let (mut csv, mut spanned, (mut last_row, mut last_column)) = (String::new(), 0, (0, 0));
        for &((row, column), ref part) in &self.filled {
            let text = &self.text[part.start as usize..part.end as usize];
            let (line_ends, commas) =
                (row - last_row, if row == last_row { column - last_column } else { column });
            spanned += u64::from(line_ends) + u64::from(commas);
            if spanned > MAX_CELLS {
                return Err(too_many_cells());
            } else if (csv.len() + text.len()) as u64 > MAX_BYTES {
                return Err(too_large());
            }
            (last_row, last_column) = (row, column);
            csv.extend(repeat_n('\n', line_ends as usize).chain(repeat_n(',', commas as usize)));
            // Other readers cut at spaces and semicolons too, so anything but a plain word is quoted.
            if text.chars().all(|c| c.is_alphanumeric() || matches!(c, '.' | '-' | '_')) {
                csv.push_str(text);
            } else {
                let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('"', "\"\"");
                csv.extend(["\"", &text, "\""]);
            }
        }
        Ok(csv + "\n")
    }
}
