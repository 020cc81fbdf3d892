//! The most and the fewest interviews of single agents: a row for each, or a JSON dictionary.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::json::{Node, read_versioned};
use super::layout::{Layout, Role, Sheet, fields};
use super::numbers::number;
use super::rankings::side_in;
use super::table::Row;
use super::{Column, Input, Reading, Table};
use crate::market::{BySide, Market, Side, described};
use crate::text::counted;
use crate::{Error, Result};

const CAPS: &str = r#"{"employers": {"lab": 12}, "applicants": {"ann": {"cap": 6, "at_least": 2}}}"#;

/// The caps and floors of single agents, by name. They go before those of a whole side.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Caps {
    /// Those of employers.
    pub employers: BTreeMap<String, AgentCap>,
    /// Those of applicants.
    pub applicants: BTreeMap<String, AgentCap>,
}

/// How many interviews one agent has in the whole season.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AgentCap {
    /// The most.
    pub cap: Option<usize>,
    /// The fewest.
    pub at_least: Option<usize>,
}

impl Caps {
    pub(crate) fn side(&self, side: Side) -> &BTreeMap<String, AgentCap> {
        BySide([&self.employers, &self.applicants])[side]
    }

    /// Without a side, the name must be on only one.
    fn add(&mut self, market: &Market, side: Option<Side>, name: &str, cap: AgentCap) -> Result<()> {
        let has = |&side: &Side| market.directories()[side].get(name).is_some();
        let side =
            match side.map_or_else(|| Side::BOTH.into_iter().filter(has).collect(), |side| vec![side])[..] {
                [side] => side,
                [] => return Err(market.unknown_agent(name)),
                _ => {
                    return Err(Error::input(
                        format!("both sides have an agent \"{name}\""),
                        "give its side too",
                    ));
                }
            };
        let name = &market.agent(side, market.find(side, name)?).name;
        match BySide([&mut self.employers, &mut self.applicants])[side].insert(name.clone(), cap) {
            Some(earlier) if earlier != cap => {
                Err(Error::input(format!("{} is given twice", described(side, name)), "keep one of the two"))
            }
            _ => Ok(()),
        }
    }

    fn add_row(&mut self, market: &Market, layout: &Layout, row: &Row) -> Result<()> {
        let count = |role| {
            let parsed = |cell: &str| {
                let cause = format!("\"{cell:.40}\" is not a number of interviews");
                let count = number(cell).filter(|count| *count >= 0.0 && count.fract() == 0.0);
                count
                    .map(|count| count as usize)
                    .ok_or_else(|| Error::input(cause, "write a whole number, or nothing"))
            };
            layout.value(row, role).map(parsed).transpose()
        };
        let side = layout.value(row, Role::Side).map(side_in).transpose()?;
        let columns = [
            (Role::Agent, side),
            (Role::Employer, Some(Side::Employer)),
            (Role::Applicant, Some(Side::Applicant)),
        ];
        let named = columns.into_iter().map(|(role, side)| (layout.cell(row, role), side));
        let Ok((name, side)) = named.filter(|(name, _)| !name.is_empty()).exactly_one() else {
            return Err(Error::input("the row does not name one agent", "give each agent a row of its own"));
        };
        self.add(market, side, name, AgentCap { cap: count(Role::Cap)?, at_least: count(Role::AtLeast)? })
    }

    fn add_object(&mut self, market: &Market, side: Option<Side>, agents: Node) -> Result<()> {
        for (key, value) in agents.entries(CAPS)? {
            let name = key.text()?;
            if side.is_none() && value.is_object() && matches!(&*name, "employers" | "applicants") {
                self.add_object(market, Some(side_in(&name)?), value)?;
            } else if side.is_some() || name != "version" {
                let counts = if value.is_object() {
                    value.fields(CAPS, ["cap", "at_least"])?
                } else {
                    [value.given(), None]
                };
                let [cap, at_least] = counts.map(|count| count.map(Node::count).transpose());
                let cap = AgentCap { cap: cap?, at_least: at_least? };
                self.add(market, side, &name, cap).map_err(|error| key.located(error))?;
            }
        }
        Ok(())
    }
}

/// Reads a sheet with the columns `agent` and `cap` or `at_least`, and perhaps `side`; or the same as JSON.
///
/// ```
/// use matchcert::formats::{Input, read_caps};
///
/// let market = matchcert::Market::read("instances/figure-4.json")?;
/// let caps = read_caps(&Input::bytes("caps.csv", "agent,cap,at_least\ne1,2,\na3,,1\n"), &market, &[])?.value;
/// assert_eq!((caps.employers["e1"].cap, caps.applicants["a3"].at_least), (Some(2), Some(1)));
/// # Ok::<(), matchcert::Error>(())
/// ```
///
/// # Errors
/// If a name is unknown, on both sides or repeated, or a number is not whole.
pub fn read_caps(input: &Input, market: &Market, columns: &[Column]) -> Result<Reading<Caps>> {
    let columns = Column::among(columns, &[Sheet::Caps])?;
    let is_wanted = |sheet: &Table| fields::is_headed(sheet, Sheet::Caps);
    Reading::of(input, is_wanted, |table, notes| {
        let mut caps = Caps::default();
        if table.is_json() {
            Column::check_none(&columns)?;
            caps.add_object(market, None, read_versioned(table.text())?.top())?;
        } else {
            let is_name = |side, name: &str| market.directories()[side].get(name).is_some();
            let mut layout = fields::find(table, Sheet::Caps, &columns, &is_name)?;
            layout.read_rows(table, |layout, row| caps.add_row(market, layout, row).map(|()| true))?;
            layout.tell(notes);
        }
        let all = || caps.employers.values().chain(caps.applicants.values());
        let (most, fewest) = (all().flat_map(|it| it.cap).count(), all().flat_map(|it| it.at_least).count());
        let description =
            format!("{} and {} of single agents", counted(most, "cap"), counted(fewest, "floor"));
        Ok((caps, description))
    })
}
