use super::*;

fn true_ones(text: &str) -> Vec<Literal> {
    let solved = Solved::parse(text, 2).unwrap_or_else(|error| panic!("{text}: {error}"));
    (1..10).filter(|&variable| solved.is_true(variable)).collect()
}

fn refusal(text: &str) -> String {
    Solved::parse(text, 2).err().unwrap_or_else(|| panic!("{text} is read")).to_string()
}

#[test]
fn every_solver_says_the_same() {
    for text in [
        "c x2 = no\nc an infeasible core\ns SATISFIABLE\nv 1 -2\nc between\nv 3 0\n",
        "s OPTIMUM FOUND\nv x1 -x2 x3\n",
        "s UNKNOWN\nv x1 ~x2 x3\n",
        "v 10\nv 1\n",
        "SAT\n1 -2 3 0\n",
        "[1, -2, 3]",
        "# Objective value = 1\nx1 1\nx2 -0\nx3 0.9999999\nt0 2.5\n",
        "objective value: 1\nx1   1 \t(obj:1)\nt0 2 \t(obj:0)\nx3   1 \t(obj:0)\n",
        "Stopped on time - objective value 1\n 0 x1 1 1\n** 2 x3 1 0\n",
        "# Columns 3\nx1 1\nx2 0\nx3 1\n# Dual solution values\nInfeasible\n# Columns 3\nx1 0\nx2 0.5\n",
        "<variable name=\"x1\" index=\"0\" value=\"1\"/>\n<variable name=\"x3\" index=\"0\" value=\"1\"/>",
        "Status: INTEGER NON-OPTIMAL\n  1 x1  *  1  0  1\n  2 x2  *  0  0  1\n  3 x3  *  1  0  1\n",
        "Index Status Lower Upper Primal Dual Name\n0 UB 0 1 1 0 x1\n1 LB 0 1 0 1 x2\n2 0 inf 1 x3\n",
        "Actual values of the variables:\nx1 1\nx3 1\nObjective function limits:\nx2 -1e30 1e30\nDual value\nx2 1\n",
        "name,solution\nx1,1\nx2,0\nx3,1\n",
        r#"{"SolutionInfo": {"Status": 9}, "Vars": [{"VarName": "x1", "X": "1"}, {"VarName": "x3", "X": 1}]}"#,
        r#"{"CPLEXSolution": {"variables": [{"name": "x1", "value": "1"}, {"name": "x3", "value": "1"}]}}"#,
        r#"{"x1": 1.0, "x2": false, "x3": true, "t0": 5}"#,
    ] {
        assert_eq!(true_ones(text), [1, 3], "{text}");
    }
}

#[test]
fn nothing_of_an_earlier_solution_is_kept() {
    for text in [
        "o 2\nv 111\no 1\ns OPTIMUM FOUND\nv 101\n",
        "v 111\nv 101\n",
        "v 2 3 4 0\nv 1 3 0\n",
        "o 2\nv x2\nv x3\no 1\nv x1\nv x3\n",
        "v -x1 x2 x3\nv x1 -x2 x3\n",
        "Objective 2\n# Columns -2\nx2 1 1\nx3 1 2\nObjective 1\n# Columns -2\nx1 1 0\nx3 1 2\n",
        "objective value: 2\nx2 0.5 (obj:1)\nx3 1 (obj:0)\nobjective value: 1\nx1 1 (obj:1)\nx3 1 (obj:0)\n",
        "x1 1\nx2 1\nx3 1\nx1 1\nx2 0\nx3 1\n",
        "<header objectiveValue=\"1\"/>\n<v name=\"x1\" value=\"1\"/>\n<v name=\"x3\" value=\"1\"/>\n\
         <header objectiveValue=\"2\"/>\n<v name=\"x2\" value=\"1\"/>\n<v name=\"x3\" value=\"1\"/>\n",
    ] {
        assert_eq!(true_ones(text), [1, 3], "{text}");
        assert_eq!(Solved::parse(text, 2).unwrap().count, 2, "{text}");
    }
}

#[test]
fn a_solver_without_a_solution_is_believed() {
    for text in [
        "s UNSATISFIABLE\n",
        "s UNSATISFIABLE\nv 1 3 0\n",
        "UNSAT\n",
        "s UNKNOWN\n",
        "Integer infeasible - objective value 1\n 0 x1 1 1\n 2 x3 1 0\n",
        "Stopped on time (no integer solution - continuous used) - objective value 1\n 0 x1 1 1\n",
        "Status:     INTEGER UNDEFINED\n 1 x1 * 0 0 1\n",
        "Model status\nInfeasible\n\n# Primal solution values\nNone\n",
        "Index Status Lower Upper Primal Dual Name\n0 0 1 0.5 x1\nModel status: Infeasible\n",
        "solution status: infeasible\nno solution available\n",
        "\nThis problem is infeasible\n",
        "c Status: INTEGER EMPTY\ns mip 1 1 n 0\nj 1 0\n",
        r#"{"SolutionInfo": {"Status": 3}}"#,
    ] {
        assert!(refusal(text).starts_with("the solver found no solution"), "{text}");
    }
}

#[test]
fn only_a_proved_optimum_is_a_claim() {
    let claims = |status: &str| Solved::parse(&format!("{status}\nx1 1\n"), 2).unwrap().claims_minimum();
    assert!(claims("Status: INTEGER OPTIMAL") && claims("solution status: optimal solution found"));
    assert!(!claims("Status: INTEGER NON-OPTIMAL") && !claims("solution status: time limit reached"));
}

#[test]
fn what_is_no_assignment_is_refused_at_its_line() {
    for (text, start) in [
        ("x1 1\nx2 0.5\n", "line 2: x2 is 0.5"),
        ("x1 1\nx2 nan\n", "line 2: x2 is NaN"),
        ("x1 1\nx2 1\nx2 0\n", "line 3: x2 is both"),
        ("v 1 2 -1 0\n", "line 1: x1 is both"),
        ("v 1\nv two\n", "line 2: \"two\" is not a literal"),
        ("1 1\n2 0\n3 1\n", "this holds no solution"),
    ] {
        assert!(refusal(text).starts_with(start), "{text}: {}", refusal(text));
    }
}
