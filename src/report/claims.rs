//! What a certificate file says about itself, besides its interviews and matching.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::formats::{Input, Table};
use crate::text::folded;
use crate::{Cost, Error, Goal, Progress, Result, Status, Terms};

/// The keys of a certificate file, apart from letter case and outer spaces.
#[derive(Default)]
pub(super) struct Stated(Value);

/// What the checker cannot confirm: that no certificate is smaller, and how the search went.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Claims {
    status: Option<Status>,
    size: Option<usize>,
    lower_bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Cost>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost_lower_bound: Option<Cost>,
    guaranteed_minimum: bool,
    progress: Vec<Progress>,
}

impl Stated {
    /// A file that is no JSON object states nothing. One that cannot be read gets its error elsewhere.
    pub fn read(file: &Input) -> Self {
        let table = Table::read(file);
        let text = table.as_ref().map_or("", Table::text);
        let object: Map<String, Value> = serde_json::from_str(text).unwrap_or_default();
        Self(object.into_iter().map(|(key, value)| (folded(&key), value)).collect())
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.get(key).is_some()
    }

    /// The file's goal and diligence, where `goal` and `diligent` leave them open.
    pub fn terms(&self, goal: Option<Goal>, diligent: Option<bool>) -> Result<Terms> {
        let goal_in = |value: &Value| Goal::from_str(value.as_str()?.trim(), true).ok();
        let goal = goal.map_or_else(|| self.get("goal", goal_in, "--goal"), Ok)?;
        let diligent =
            diligent.map_or_else(|| self.get("diligent", Value::as_bool, "--diligent or --plain"), Ok)?;
        Ok(Terms { goal, diligent })
    }

    fn get<T: Default>(&self, key: &str, read: impl Fn(&Value) -> Option<T>, flag: &str) -> Result<T> {
        match &self.0[key] {
            Value::Null => Ok(T::default()),
            value => read(value).ok_or_else(|| {
                Error::input(format!("\"{key}\" cannot be {value}"), format!("correct it, or pass {flag}"))
            }),
        }
    }

    /// The claims, if they apply to a checked answer of these terms, size and cost.
    pub fn claims_or_warn(
        &self,
        terms: Terms,
        size: usize,
        cost: Option<Cost>,
        warnings: &mut Vec<String>,
    ) -> Claims {
        self.claims(terms, size, cost).unwrap_or_else(|cause| {
            warnings.push(format!("its status and bounds are left out, since {cause}"));
            Claims::default()
        })
    }

    fn claims(&self, terms: Terms, size: usize, cost: Option<Cost>) -> std::result::Result<Claims, String> {
        if self.0.is_null() {
            return Ok(Claims::default());
        }
        let claims = Claims::deserialize(&self.0).map_err(|fault| format!("they cannot be read: {fault}"))?;
        let claims_any = claims.status.is_some()
            || claims.lower_bound.is_some()
            || claims.guaranteed_minimum
            || !claims.progress.is_empty();
        if !claims_any {
            Ok(claims)
        } else if self.terms(None, None).ok() != Some(terms) {
            Err("they are for another goal or diligence".to_owned())
        } else if claims.size.is_some_and(|stated| stated != size) || claims.lower_bound > Some(size) {
            Err(format!("they do not fit the certificate's size, which is {size}"))
        } else if self.has("arcs") && claims.cost != cost {
            Err("they are for other weights; pass --weighted only if that run had it".to_owned())
        } else if claims.cost != cost || claims.cost_lower_bound > cost {
            Err("they are for other costs or held interviews; pass the --costs and --held of that run"
                .to_owned())
        } else {
            Ok(claims)
        }
    }
}
