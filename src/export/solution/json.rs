//! Solutions in JSON: Gurobi's, CPLEX's, or an object from names to values.

use serde_json::Value;

use super::{FIX, Solved, Status, binary_value, variable_named};
use crate::formats::json::top_keys;
use crate::{Error, Result};

pub(in crate::export) fn is_solution(text: &str) -> bool {
    let keys = top_keys(text);
    let is_solvers = |key: &String| {
        matches!(key.as_str(), "solutioninfo" | "vars" | "cplexsolution") || variable_named(key).is_some()
    };
    keys.iter().any(is_solvers) && !keys.iter().any(|key| key == "interviews")
}

pub(super) fn read(text: &str) -> Result<Solved> {
    let file: Value = serde_json::from_str(text).map_err(|fault| {
        Error::input(format!("the JSON is broken: {fault}"), "have the solver write it again")
    })?;
    let (mut solved, entries) = if let Some(cplex) = file.get("CPLEXSolution") {
        let words = cplex["header"]["solutionStatusString"].as_str().unwrap_or_default();
        let status = Status::of_line(&format!("status {words}")).unwrap_or(Status::Open);
        (Solved::new("CPLEX's JSON", status), listed(&cplex["variables"], "name", "value")?)
    } else if file.get("SolutionInfo").or(file.get("Vars")).is_some() {
        let status = gurobi_status(&file["SolutionInfo"]);
        (Solved::new("Gurobi's JSON", status), listed(&file["Vars"], "VarName", "X")?)
    } else {
        let entries = file.as_object().into_iter().flatten().map(|(name, value)| (name.as_str(), value));
        (Solved::new("named values in JSON", Status::Open), entries.collect())
    };
    solved.status.check()?;
    for (name, value) in entries {
        if let Some(variable) = variable_named(name) {
            solved.values.insert(variable, binary_value(variable, number(value))?);
        }
    }
    Ok(solved)
}

/// The names and values in a list of objects.
fn listed<'a>(list: &'a Value, name: &str, value: &str) -> Result<Vec<(&'a str, &'a Value)>> {
    let mut entries = Vec::new();
    for item in list.as_array().into_iter().flatten() {
        let Some(written) = item[name].as_str() else {
            let fix = "write the solution with names; in Gurobi, set no VTag, or set JSONSolDetail to 1";
            return Err(Error::input(format!("a variable has no \"{name}\""), fix));
        };
        entries.push((written, &item[value]));
    }
    if entries.is_empty() && !list.is_null() && !list.is_array() {
        return Err(Error::input("the variables are not a list", FIX));
    }
    Ok(entries)
}

fn gurobi_status(info: &Value) -> Status {
    match number(&info["Status"]) {
        Some(2.0) => Status::Optimal,
        Some(3.0) => Status::Infeasible("Status 3, infeasible".to_owned()),
        Some(4.0) => Status::Infeasible("Status 4, infeasible or unbounded".to_owned()),
        _ if number(&info["SolCount"]) == Some(0.0) => Status::Unsolved("SolCount 0".to_owned()),
        _ => Status::Open,
    }
}

/// Some versions put numbers in quotes.
fn number(value: &Value) -> Option<f64> {
    match value {
        Value::String(text) => text.trim().parse().ok(),
        Value::Bool(value) => Some(f64::from(*value)),
        _ => value.as_f64(),
    }
}
