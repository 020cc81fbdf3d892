use matchcert::formats::{EmployerSheet, Input};

use crate::reading::{Read, halves, whole};
use crate::{convert, sample};

const STUDENTS: &str = "Name,1st choice,2nd choice\nUma,Elm,Oak\nVic,Oak,\n";
const PROJECTS: &str = "Project,Seats,Choice 1,Choice 2\nOak,2,Vic,Uma\nElm,1,Uma,\n";
const MARKET: &str = "Oak*2: Vic Uma; Elm: Uma | Uma: Elm Oak; Vic: Oak";

fn choices(applicants: &str, employers: &str) -> Read {
    halves(EmployerSheet::Choices, [applicants, employers], |_| ())
}

#[test]
fn forms_are_read_as_they_are_exported() {
    for form in [
        STUDENTS,
        "Timestamp,Email Address,What is your name?,What is your first choice?,What is your second choice?\n\
         1/5/2026 9:00,u@example.org,Uma,Elm,Oak\n1/5/2026 9:04,v@example.org,Vic,Oak,N/A\n",
        "Project choices,Spring 2026\n\nStudent,Preference 2,Preference 1\nUma,oak ,ELM\nVic,-,Oak\n",
        "Name,Projects [1st choice],Projects [2nd choice]\nUma,Elm,Oak\nVic,,Oak\n",
        "Name,Rank the projects [Oak],Rank the projects [Elm]\nUma,2,1\nVic,1,\n",
        "Name,Projects [Oak],Projects [Elm]\nUma,Second choice,1st\nVic,First choice,\n",
        "ID,Start time,Completion time,Email,Name,Your name,Rank the projects\n\
         1,1/5/26 9:00,1/5/26 9:02,anonymous,,Uma,Elm;Oak;\n2,1/5/26 9:04,1/5/26 9:05,anonymous,,Vic,Oak;\n",
        "RecordedDate,Q1,Q2_1,Q2_2\nRecorded Date,Your name,Rank these - Oak,Rank these - Elm\n\
         \"{\"\"ImportId\"\":\"\"date\"\"}\",x,y,z\n2026-01-05,Uma,2,1\n2026-01-05,Vic,1,\n",
        "student,preferences\nUma,Elm,Oak\nVic,Oak\n",
        ",student,choices\n0,Uma,\"['Elm', 'Oak']\"\n1,Vic,['Oak']\n",
        "\"name\" \"pref1\" \"pref2\"\n\"1\" \"Uma\" \"Elm\" \"Oak\"\n\"2\" \"Vic\" \"Oak\" NA\n",
        "name,0,1\nUma,Elm,Oak\nVic,Oak,\n",
        "Student;Project 1;Project 2\nUma;Elm;Oak\nStudent;Project 1;Project 2\nVic;Oak;\n",
        "Teilnehmer;1. Wahl;2. Wahl\nUma;Elm;Oak\nVic;Oak;\n",
        "Uma,Elm,Oak\nVic,Oak\n",
        "Name,Top choice,Second choice (least preferred)\nUma,Elm,Oak\nVic,Oak,–\n",
        "Name,Projects\nUma,Elm;Oak\nVic,Oak\n",
        "Name,Oak,Elm\nUma,2nd choice,1st choice\nVic,1st choice,\n",
        "Name,Rank them (5 = best) [Oak],Rank them (5 = best) [Elm]\nUma,2,5\nVic,4,\n",
        "Name,Rank [Oak],Rank [Elm]\nUma,2,1\nVic,1,Not interested\n",
    ] {
        println!("{form}");
        choices(form, PROJECTS).gives(MARKET).quietly();
    }
}

#[test]
fn the_samples_go_through_the_command() {
    let flags = "--employer-choices instances/formats/projects.csv --coarsen 2";
    let lab = convert(sample("students.csv"), flags).market()["employers"]["Lab"].to_string();
    assert_eq!(
        lab,
        r#"{"capacity":2,"tiers":[["Ann","Zoë"],["Bo","Dee"]],"truth":["Ann","Zoë","Dee","Bo"]}"#
    );
}

#[test]
fn the_other_sheet_shows_which_column_names_the_agents() {
    let form = "ID,First name,Last name,Student number,1st choice\n1,Uma,Roy,2,Oak\n2,Vic,Lee,1,Oak\n";
    choices(form, "Project,Ranking\nOak,\"1, 2\"\n").gives("Oak: 1 2 | 2: Oak; 1: Oak");
    choices(form, "Project,Ranking\nOak,\"Vic Lee, Uma Roy\"\n")
        .gives("Oak: Vic Lee Uma Roy | Uma Roy: Oak; Vic Lee: Oak");
    let projects = "Supervisor,Project title,How many students?,1st choice,2nd choice\nKay,Oak,2,Vic,Uma\nKay,Elm,1,Uma,\n";
    choices(STUDENTS, projects).gives(MARKET);
}

#[test]
fn numbered_projects_in_a_grid_are_no_places() {
    let form = "Name,Rank [Project 1],Rank [Project 2]\nUma,Not interested,1\n";
    let market = "Project 1: Uma; Project 2: Uma | Uma: Project 2";
    choices(form, "Project,Choices\nProject 1,Uma\nProject 2,Uma\n").gives(market);
}

#[test]
fn tiers_hold_several_names_and_an_order_beside_them_is_the_truth() {
    let projects = "Project,Tier 1,Tier 2\nOak,\"Vic, Uma\",\nElm,Uma,Vic\n";
    choices(STUDENTS, projects).gives("Oak: Vic=Uma; Elm: Uma Vic | Uma: Elm Oak; Vic: Oak");
    let both = choices("Name,Tier A,Ranking\nUma,Oak;Elm,Elm;Oak\nVic,Oak,\n", PROJECTS);
    let uma = both.done().value.applicant("Uma").unwrap();
    assert_eq!((uma.tiers, uma.truth), (vec![vec!["Oak", "Elm"]], Some(vec!["Elm", "Oak"])));
    choices("Name,1st choice,2nd choice\nUma,\"Oak, Elm\",\nVic,Oak,\n", PROJECTS)
        .gives("Oak*2: Vic Uma; Elm: Uma | Uma: Oak=Elm; Vic: Oak");
    let ticked = "Name,Select all projects you would take\nUma,\"Oak, Elm\"\nVic,Oak\n";
    choices(ticked, PROJECTS).gives("Oak*2: Vic Uma; Elm: Uma | Uma: Oak=Elm; Vic: Oak");
}

#[test]
fn the_later_of_two_answers_stands() {
    let twice = "Name,1st choice,2nd choice\nUma,Oak,\nVic,Oak,\numa,Elm,Oak\n";
    choices(twice, PROJECTS)
        .gives(MARKET)
        .warns("a.csv: applicant \"Uma\" answered twice, on lines 2 and 4; line 4");
    let newest_first = "Timestamp,Name,Choices\n2026-01-09 8:00,Uma,Elm;Oak\n2026-01-07 8:00,Vic,Oak\n2026-01-05 9:00,Uma,Oak\n";
    choices(newest_first, PROJECTS).gives(MARKET).warns("line 2 is read");
    let namesakes = "Name,Email,1st choice\nUma,a@example.org,Elm\nUma,b@example.org,Oak\nVic,,Oak\n";
    choices(namesakes, PROJECTS).refuses("\"Email\" differs");
}

#[test]
fn what_is_passed_over_is_told() {
    let form = "Name,1st choice,Why is it your first choice?,2nd choice\nUma,Elm,Trees,Oak\nVic,Oak,,Oak\n";
    choices(form, PROJECTS)
        .gives(MARKET)
        .warns("\"Why is it your first choice?\" is ignored")
        .warns("chose \"Oak\" twice");
    choices(&format!("{STUDENTS}Umma,Oak,\nWu,Oak,\nSee notes,,\n"), PROJECTS)
        .warns("nobody lists applicant \"Umma\"; is that a slip for \"Uma\"?")
        .warns("nobody lists these applicants, who stay unmatched: \"Wu\"")
        .warns("chose nobody, and stay unmatched: \"See notes\"");
}

#[test]
fn a_doubtful_sheet_is_refused() {
    for (form, message) in [
        (
            "Name,1st choice\nUma,Elk\nVic,Oak\n",
            "a.csv: line 2, applicant \"Uma\", column \"1st choice\": there is no employer \"Elk\"\n  fix: did you mean \"Elm\"?",
        ),
        (
            "Name,1st choice\nUma,Elm\n",
            "e.csv: line 2, employer \"Oak\", column \"Choice 1\": there is no applicant \"Vic\"",
        ),
        ("Name,1st choice,3rd choice\nUma,Elm,Oak\nVic,Oak,\n", "does not follow on from"),
        ("Name,1st choice,Other choices\nUma,Elm,Oak\nVic,Oak,\n", "seems to hold choices too"),
        ("Name,1st choice,2nd choice\nUma,Elm,Oak,Ash\n", "the row has 4 cells"),
        ("Name,1st choice\n,Elm\nUma,Elm\nVic,Oak\n", "line 2: the name is missing"),
        ("Name,Rate the projects [Oak],Rate the projects [Elm]\nUma,2,5\nVic,4,\n", "applicants.scores=B:C"),
        ("Name,Oak,Elm\nUma,2,1\nVic,1,\n", "applicants.ranks=B:C"),
        ("student,preference\nUma,Elm\nUma,Oak\nVic,Oak\nVic,Elm\n", "a row for each choice"),
        ("Name,1st choice,Last choice\nUma,Elm,Oak\nVic,Oak,\n", "seems to hold choices too"),
        ("Name,Choice,Choice.1\nUma,Elm,Oak\nVic,Oak,\n", "seems to hold choices too"),
        ("Name,Your preference [Oak],Your preference [Elm]\nUma,1,5\nVic,1,\n", "do not show that 1 is best"),
        ("Name,Couple,1st choice\nUma,Vic,Elm\nVic,Uma,Oak\n", "couples are not supported"),
        ("Who,Best,Next\nUma,Elm,Oak\nVic,Oak,\n", "no heading shows that the best comes first"),
    ] {
        choices(form, PROJECTS).refuses(message);
    }
    choices(PROJECTS, STUDENTS).refuses("only employers have seats");
    choices("Project,Choices\nOak,Uma\n", "Student,Choices\nUma,Oak\n")
        .refuses("this is the employers' sheet");
    whole("a.json", r#"{"Uma": ["Elm"]}"#).refuses("--employer-choices");
    whole("a.csv", STUDENTS).refuses("--employer-choices");
}

#[test]
fn seats_that_cannot_be_honoured_are_refused() {
    let projects = |columns, oak| format!("Project,{columns},Ranking\nOak,{oak},Vic;Uma\nElm,0,1,Uma\n");
    choices(STUDENTS, &projects("Min,Max", "0,2")).gives(MARKET);
    choices(STUDENTS, &projects("Min,Max", "1,2")).refuses("lower quotas are not supported");
    choices(STUDENTS, &projects("Min,Max", "0,")).refuses("the seats are missing");
    choices(STUDENTS, &projects("Supervisor capacity,Seats", "3,2")).refuses("supervisors' capacities");
}

#[test]
fn dictionaries_may_come_in_three_files() {
    let files =
        [r#"{"Uma": ["Elm", "Oak"], "Vic": ["Oak", "Elm"]}"#, r#"{"Oak": ["Vic", "Uma"], "Elm": ["Uma"]}"#];
    let read = halves(EmployerSheet::Choices, files, |options| {
        options.capacities = Some(Input::bytes("c.json", r#"{"Oak": 2, "Elm": 1}"#));
        options.mutual_only = true;
    });
    read.gives(MARKET);
    choices(files[0], r#"{"Oak": ["Viv"], "Elm": []}"#)
        .refuses("e.csv: employer \"Oak\": there is no applicant");
}

#[test]
fn coarsening_hides_the_truth_and_leaves_ties_alone() {
    let cut = |size| {
        halves(EmployerSheet::Choices, [STUDENTS, "Project,Choices\nOak,Vic;Uma\nElm,Vic=Uma\n"], |options| {
            options.coarsen = Some(size)
        })
    };
    let read = cut(2)
        .gives("Oak: Uma=Vic; Elm: Vic=Uma | Uma: Oak=Elm; Vic: Oak")
        .warns("keep their own tiers: \"Elm\"");
    assert_eq!(read.done().value.employer("Oak").unwrap().truth, Some(vec!["Vic", "Uma"]));
    cut(0).refuses("1 or more");
}
