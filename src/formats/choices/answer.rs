//! From one agent's row to its lists and its seats.

use rustc_hash::FxHashSet;

use super::cell::{self, Fault};
use super::layout::Order;
use super::sheet::Sheet;
use crate::formats::headings::Grid;
use crate::formats::headings::Heading;
use crate::formats::headings::spelled_place;
use crate::formats::numbers::{capacity, check_lower_quota, without_zero_fraction};
use crate::formats::sides::COUPLES;
use crate::formats::table::Row;
use crate::market::{AgentId, Directory, Side};
use crate::text::folded;
use crate::{Error, Result};

/// Answers in a grid that leave a candidate out.
const DECLINED: [&str; 5] = ["not interested", "unacceptable", "not acceptable", "not ranked", "unranked"];

type Tiers = Vec<Vec<AgentId>>;

/// What one row says.
pub(super) struct Answer {
    pub tiers: Tiers,
    /// The order, where the sheet has one beside its tiers.
    pub truth: Option<Vec<AgentId>>,
    pub seats: Option<usize>,
    /// Candidates who were chosen again, and keep only their better place.
    pub repeated: Vec<AgentId>,
}

pub(super) struct Reader<'a> {
    pub sheet: &'a Sheet,
    pub candidates: &'a Directory,
    pub ignore_lower_quotas: bool,
}

impl Reader<'_> {
    pub fn answer(&self, row: &Row) -> Result<Answer> {
        let mut tiers = Vec::new();
        for &column in &self.sheet.layout.tiers {
            tiers.push(self.located(column, cell::tier(row.cell(column), self.candidates))?);
        }
        let mut repeated = Vec::new();
        let tiers = without_repeats(tiers, &mut repeated);
        let order = without_repeats(self.order(row)?, &mut repeated);
        self.check_suspects(row)?;
        self.check_single(row)?;
        let seats = self.seats(row)?;
        if tiers.is_empty() {
            return Ok(Answer { tiers: order, truth: None, seats, repeated });
        }
        if order.iter().any(|tier| tier.len() > 1) {
            return Err(Error::input(
                "the order beside the tiers has a tie",
                "it is the truth, so break the tie",
            ));
        }
        let truth = (!order.is_empty()).then(|| order.concat());
        Ok(Answer { tiers, truth, seats, repeated })
    }

    fn order(&self, row: &Row) -> Result<Tiers> {
        let layout = &self.sheet.layout;
        let mut order = Vec::new();
        match &layout.order {
            Order::Columns(columns) => {
                for &column in columns {
                    let choice = self.located(column, cell::tier(row.cell(column), self.candidates))?;
                    order.push(choice);
                }
            }
            &Order::List(first) => {
                let end = if layout.runs_on() { row.len() } else { first + 1 };
                for column in first..end {
                    order.extend(self.located(column, cell::list(row.cell(column), self.candidates))?);
                }
            }
            Order::Grid(grid) => order = self.places(grid, row)?,
            Order::Unstated => {}
        }
        Ok(order)
    }

    /// The candidates of a grid by their places. Equal places are a tie.
    fn places(&self, grid: &Grid, row: &Row) -> Result<Tiers> {
        let mut placed = Vec::new();
        for (column, item) in &grid.items {
            let is_declined = |text: &&str| DECLINED.contains(&folded(text).as_str());
            let Some(text) = row.value(*column).filter(|text| !is_declined(text)) else { continue };
            let place = without_zero_fraction(text).parse().ok().or_else(|| spelled_place(text));
            let Some(place @ 1..) = place else {
                let fix =
                    "write 1 or \"1st\" for the best, and leave the cell empty for one who is unacceptable";
                return Err(
                    self.in_column(*column, Error::input(format!("\"{text:.40}\" is not a place"), fix))
                );
            };
            placed.extend(self.located(*column, cell::one(item, self.candidates))?.map(|id| (place, id)));
        }
        placed.sort_by_key(|&(place, _)| place);
        Ok(placed.chunk_by(|x, y| x.0 == y.0).map(|tie| tie.iter().map(|&(_, id)| id).collect()).collect())
    }

    /// Refuses to pass over a column that is headed like choices and names candidates.
    fn check_suspects(&self, row: &Row) -> Result<()> {
        for &column in &self.sheet.layout.suspects {
            if cell::list(row.cell(column), self.candidates).is_ok_and(|list| !list.is_empty()) {
                let fix = "head it like the other choices, or as \"notes\" to leave it out";
                return Err(
                    self.in_column(column, Error::input("this column seems to hold choices too", fix))
                );
            }
        }
        Ok(())
    }

    /// Refuses an applicant who asks to be matched as one of a couple.
    fn check_single(&self, row: &Row) -> Result<()> {
        let says_yes = |cell: &str| !matches!(folded(cell).as_str(), "no" | "n" | "false" | "0");
        match self
            .sheet
            .layout
            .columns(Heading::Couple)
            .find(|&column| row.value(column).is_some_and(says_yes))
        {
            Some(column) => Err(self.in_column(column, Error::input(COUPLES.0, COUPLES.1))),
            None => Ok(()),
        }
    }

    fn seats(&self, row: &Row) -> Result<Option<usize>> {
        let layout = &self.sheet.layout;
        if !self.ignore_lower_quotas && self.sheet.side == Side::Employer {
            for lower in layout.columns(Heading::LowerQuota).filter_map(|column| row.value(column)) {
                check_lower_quota(lower)?;
            }
        }
        let Some(column) = layout.seats else { return Ok(None) };
        let seats = match (row.value(column).map(capacity), self.sheet.side) {
            (Some(seats), Side::Employer) => seats.map(Some),
            (None, Side::Employer) => Err(Error::input("the seats are missing", "give them in every row")),
            (Some(Ok(2..)), Side::Applicant) => Err(Error::input(
                "only employers have seats",
                "name the applicants' sheet first, and the employers' sheet after --employer-choices",
            )),
            (_, Side::Applicant) => Ok(None),
        };
        seats.map_err(|error| self.in_column(column, error))
    }

    fn located<T>(&self, column: usize, read: std::result::Result<T, Fault>) -> Result<T> {
        read.map_err(|fault| self.in_column(column, fault.error(self.sheet.side.other(), self.candidates)))
    }

    fn in_column(&self, column: usize, error: Error) -> Error {
        match self.sheet.layout.header.cell(column) {
            "" => error.at(format!("column {}", column + 1)),
            heading => error.at(format!("column \"{heading:.60}\"")),
        }
    }
}

/// Keeps each candidate's best place, and no empty tier.
fn without_repeats(mut tiers: Tiers, repeated: &mut Vec<AgentId>) -> Tiers {
    let mut seen = FxHashSet::default();
    for tier in &mut tiers {
        repeated.extend(tier.extract_if(.., |&mut id| !seen.insert(id)));
    }
    tiers.retain(|tier| !tier.is_empty());
    tiers
}
