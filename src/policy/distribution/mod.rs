//! Weights for each agent's orders, or for whole profiles, as a file gives them.

mod table;
mod value;

use num_bigint::BigUint;
use num_rational::Ratio;

use crate::market::{Side, described};
use crate::text::folded;
use crate::{Error, Result};
pub(super) use table::Table;
use value::Value;

const VERSION: u64 = 1;

/// How likely each profile is. Weights are relative, and whatever is left out has weight zero.
#[derive(Clone, Debug)]
pub struct Distribution(Form);

#[derive(Clone, Debug)]
enum Form {
    /// Independent agents. One that is not named has all its orders equally likely.
    Agents(Vec<Named<Vec<Weighted<Order>>>>),
    Profiles(Vec<Weighted<Vec<Named<Order>>>>),
}

type Order = Vec<String>;
type Weighted<T> = (T, Ratio<BigUint>);

/// What the file says of one agent.
#[derive(Clone, Debug)]
struct Named<T> {
    side: Side,
    name: String,
    value: T,
}

impl Distribution {
    /// Reads weights for the orders of independent agents, or for whole `profiles`.
    ///
    /// ```
    /// use matchcert::{Distribution, Market, PolicyOptions, optimal_policy};
    ///
    /// let market = Market::from_json(r#"{
    ///     "employers": {"e1": [["a1", "a2"]], "e2": [["a1", "a2"]]},
    ///     "applicants": {"a1": ["e1", "e2"], "a2": ["e2", "e1"]}
    /// }"#)?;
    /// let mut options = PolicyOptions::default();
    /// options.distribution = Some(Distribution::from_json(r#"{"employers": {"e1": [
    ///     {"order": ["a1", "a2"], "weight": 0.9},
    ///     {"order": ["a2", "a1"], "weight": "1/10"}
    /// ]}}"#)?);
    /// assert_eq!(optimal_policy(&market, &options)?.expected_interviews.to_string(), "11/5");
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the JSON is broken or of a newer version, a key is unknown, or a weight is not a number of
    /// 0 or more. Names are checked when the distribution meets a market.
    pub fn from_json(text: &str) -> Result<Self> {
        let mut entries =
            Value::parse(text)?.entries("an object with employers and applicants, or profiles")?;
        // A newer version would explain any unknown key, so it is looked at first.
        for (_, version) in entries.extract_if(.., |(key, _)| folded(key) == "version") {
            check_version(&version.text("the version, 1")?)?;
        }
        let keys = ["employers", "applicants", "profiles", "version", "name", "comment"];
        match Value::Object(entries).fields(keys)? {
            [None, None, Some(profiles), ..] => Ok(Self(Form::Profiles(rows(profiles, "profile", profile)?))),
            [employers, applicants, None, ..] => {
                let orders = |orders| rows(orders, "order", weighted_order);
                Ok(Self(Form::Agents(agents([employers, applicants], orders)?)))
            }
            _ => Err(Error::input(
                "there are weights both for whole profiles and for single agents",
                "keep either \"profiles\", or \"employers\" and \"applicants\"",
            )),
        }
    }
}

fn check_version(written: &str) -> Result<()> {
    match written.parse() {
        Ok(VERSION) => Ok(()),
        Ok(newer) if newer > VERSION => Err(Error::input(
            format!("the distribution has format version {newer}, which is newer than version {VERSION}"),
            "install a newer matchcert",
        )),
        _ => Err(Error::input(format!("there is no version {written:.40}"), format!("write {VERSION}"))),
    }
}

/// How errors name the row at `index`.
fn row_name(noun: &str, index: usize) -> String {
    format!("{noun} {}", index + 1)
}

fn rows<T>(list: Value, noun: &str, read: impl Fn(Value) -> Result<T>) -> Result<Vec<T>> {
    let rows = list.list(&format!("a list with an object for each {noun} and its \"weight\""))?;
    let located = |(index, row)| read(row).map_err(|error: Error| error.at(row_name(noun, index)));
    rows.into_iter().enumerate().map(located).collect()
}

fn agents<T>(sides: [Option<Value>; 2], read: impl Fn(Value) -> Result<T>) -> Result<Vec<Named<T>>> {
    let mut agents = Vec::new();
    for (side, object) in Side::BOTH.into_iter().zip(sides) {
        let Some(object) = object else { continue };
        for (name, value) in object.entries(&format!("an object with a key for each {}", side.noun()))? {
            let value = read(value).map_err(|error| error.at(described(side, &name)))?;
            agents.push(Named { side, name, value });
        }
    }
    Ok(agents)
}

fn weighted_order(row: Value) -> Result<Weighted<Order>> {
    let [names, weight] = row.fields(["order", "weight"])?;
    Ok((order(required(names, "order")?)?, required(weight, "weight")?.weight()?))
}

fn profile(row: Value) -> Result<Weighted<Vec<Named<Order>>>> {
    let [employers, applicants, weight] = row.fields(["employers", "applicants", "weight"])?;
    Ok((agents([employers, applicants], order)?, required(weight, "weight")?.weight()?))
}

fn order(names: Value) -> Result<Order> {
    names.list("a list of names, best first")?.into_iter().map(|name| name.text("a name")).collect()
}

fn required(value: Option<Value>, key: &str) -> Result<Value> {
    value.ok_or_else(|| Error::input(format!("the key \"{key}\" is missing"), "add it"))
}
