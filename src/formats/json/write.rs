//! Writing a market as JSON, one agent to a line.

use std::io::{self, Write};

use super::VERSION;
use crate::Market;
use crate::market::{Agent, BySide, Side, Slot};
use crate::text::printable;

impl Market {
    /// The market as JSON, which [`Market::from_json`] reads back the same.
    ///
    /// ```
    /// use matchcert::Market;
    ///
    /// let market = Market::from_json(r#"{"employers": {"lab": ["ann"]}, "applicants": {"ann": []}}"#)?;
    /// assert!(market.to_json().contains(r#""lab": {"tiers": [["ann"]], "truth": ["ann"]}"#));
    /// # Ok::<(), matchcert::Error>(())
    /// ```
    pub fn to_json(&self) -> String {
        let mut json = Vec::new();
        write_json(self, &mut json).expect("a vector takes any bytes");
        String::from_utf8(json).expect("JSON is UTF-8")
    }
}

pub(crate) fn write_json(market: &Market, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n  \"version\": {VERSION}")?;
    for (key, text) in [("name", &market.name), ("comment", &market.comment)] {
        if let Some(text) = text {
            write!(out, ",\n  \"{key}\": {}", quoted(text))?;
        }
    }
    let names: BySide<Vec<String>> =
        BySide::from_fn(|side| market.side(side).iter().map(|agent| quoted(&agent.name)).collect());
    for side in Side::BOTH {
        write!(out, ",\n  \"{}s\": {{", side.noun())?;
        for (index, agent) in market.side(side).iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            write!(out, "{comma}\n    {}: {}", names[side][index], object(agent, &names[side.other()]))?;
        }
        write!(out, "{}}}", if names[side].is_empty() { "" } else { "\n  " })?;
    }
    writeln!(out, "\n}}")
}

fn object(agent: &Agent, candidates: &[String]) -> String {
    let name = |json: &mut String, slot: Slot| json.push_str(&candidates[agent.list[slot].agent.index()]);
    let mut json = match agent.capacity {
        1 => "{\"tiers\": ".to_owned(),
        seats => format!("{{\"capacity\": {seats}, \"tiers\": "),
    };
    push_list(&mut json, agent.prior.tiers(), |json, tier| push_list(json, tier, name));
    if !agent.prior.is_tiers() {
        json.push_str(", \"above\": ");
        push_list(&mut json, agent.prior.comparisons(), |json, &(x, y)| push_list(json, [x, y], name));
    }
    if let Some(truth) = &agent.truth {
        json.push_str(", \"truth\": ");
        push_list(&mut json, truth.iter().copied(), name);
    }
    json + "}"
}

fn push_list<T>(json: &mut String, items: impl IntoIterator<Item = T>, push: impl Fn(&mut String, T)) {
    json.push('[');
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            json.push_str(", ");
        }
        push(json, item);
    }
    json.push(']');
}

/// A JSON string. JSON allows some characters that can drive a terminal; they are escaped too.
fn quoted(text: &str) -> String {
    let mut json = String::with_capacity(text.len() + 2);
    for c in serde_json::Value::from(text).to_string().chars() {
        if printable(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8() {
            json.push(c);
        } else {
            json.push_str(&format!("\\u{:04x}", u32::from(c)));
        }
    }
    json
}
