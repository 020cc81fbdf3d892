//! A decision tree as indented text, and in Graphviz's DOT language.

use itertools::Itertools;

use super::{DecisionTree, InterviewOutcome};
use crate::Pair;
use crate::text::printable;

/// An outcome, and the orders that tell it from the others.
type Branch<'a> = (Vec<String>, &'a InterviewOutcome);

impl DecisionTree {
    /// The tree as indented text, with a line for each branch.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        write_text(self, 0, &mut text);
        text
    }

    /// The tree in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        let mut dot = "digraph policy {\n  rankdir=LR;\n".to_owned();
        write_dot(self, &mut 0, &mut dot);
        dot + "}\n"
    }
}

fn write_text(tree: &DecisionTree, depth: usize, text: &mut String) {
    let (actions, branches) = step(tree);
    *text += &format!("{}\n", actions.join(", then "));
    for (facts, outcome) in branches {
        let indent = "  ".repeat(depth + 1);
        *text += &format!("{indent}if {} ({}): ", facts.join(" and "), outcome.probability);
        write_text(&outcome.next, depth + 1, text);
    }
}

/// Writes the subtree with `last` as its root's number, and leaves there the last number used.
fn write_dot(tree: &DecisionTree, last: &mut usize, dot: &mut String) {
    let ((actions, branches), own) = (step(tree), *last);
    let shape = if branches.is_empty() { "box" } else { "ellipse" };
    *dot += &format!("  n{own} [shape={shape}, label={}];\n", label(&actions));
    for (mut facts, outcome) in branches {
        *last += 1;
        facts.push(format!("({})", outcome.probability));
        *dot += &format!("  n{own} -> n{last} [label={}];\n", label(&facts));
        write_dot(&outcome.next, last, dot);
    }
}

/// Graphviz reads backslashes and HTML entities even inside quotes.
fn label(lines: &[String]) -> String {
    let escaped =
        lines.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    format!("\"{}\"", escaped.format("\\n"))
}

/// What the policy does until its way forks or ends, and the branches there.
fn step(mut tree: &DecisionTree) -> (Vec<String>, Vec<Branch<'_>>) {
    let mut held: Vec<&Pair> = Vec::new();
    let (ending, fork) = loop {
        match tree {
            DecisionTree::Interview { interview, outcomes } => {
                held.push(interview);
                let [only] = &outcomes[..] else { break (None, branches(interview, outcomes)) };
                tree = &only.next;
            }
            DecisionTree::Match { interviews, matching } => {
                held.extend(interviews);
                let pairs = if matching.is_empty() { "nobody".to_owned() } else { matching.iter().join(" ") };
                break (Some(format!("match {pairs}")), Vec::new());
            }
        }
    };
    let interviews = (!held.is_empty()).then(|| format!("interview {}", held.iter().format(" ")));
    (interviews.into_iter().chain(ending).collect(), fork)
}

fn branches<'a>(pair: &Pair, outcomes: &'a [InterviewOutcome]) -> Vec<Branch<'a>> {
    let orders = |outcome: &'a InterviewOutcome| [&outcome.employer_order, &outcome.applicant_order];
    let varies = [0, 1].map(|side| !outcomes.iter().map(|outcome| orders(outcome)[side]).all_equal());
    let facts = |outcome| {
        let agents = itertools::izip!([&pair.employer, &pair.applicant], orders(outcome), varies);
        agents.filter(|&(.., varies)| varies).map(|(name, order, _)| ranks(name, order)).collect()
    };
    outcomes.iter().map(|outcome| (facts(outcome), outcome)).collect()
}

/// `e1 ranks a2 > a1`.
pub(crate) fn ranks(name: &str, order: &[String]) -> String {
    printable(&format!("{name} ranks {}", order.join(" > "))).into_owned()
}
