use matchcert::formats::{EmployerSheet, Precision};

use crate::reading::{Read, halves, whole};

const STUDENTS: &str = "Student,Oak,Elm,Ash\nUma,2,1,3\nVic,1,,2\n";
const PROJECTS: &str = "Student,Oak,Elm,Ash\nUma,2,1,1\nVic,1,,2\n";
const MARKET: &str = "Oak: Vic Uma; Elm: Uma; Ash: Uma Vic | Uma: Elm Oak Ash; Vic: Oak Ash";

fn ranks(applicants: &str, employers: &str) -> Read {
    halves(EmployerSheet::Ranks, [applicants, employers], |_| ())
}

#[test]
fn lower_is_better_in_every_layout() {
    for matrix in [
        STUDENTS,
        "Ranks, best first, spring, 2026\nStudent,Oak,Elm,Ash\nUma,2,1,3\nVic,1,,2\n",
        "\"\",\"Student\",\"Oak\",\"Elm\",\"Ash\"\n\"1\",\"Uma\",2,1,3\n\"2\",\"Vic\",1,NA,2\n",
        "\"Oak\"\t\"Elm\"\t\"Ash\"\n\"Uma\"\t2\t1\t3\n\"Vic\"\t1\tNA\t2\n",
        "Unnamed: 0,name,Oak,Elm,Ash\n0,Uma,2.0,1.0,3.0\n1,Vic,1.0,,2.0\n",
        "Timestamp,Name,Email,Oak,Elm,Ash\n1/5/2026,Uma,u@example.org,2nd,1st,3rd\n1/5/2026,Vic,v@example.org,1st,,2nd\n",
        "Timestamp,Name,Projects [Oak],Projects [Elm],Projects [Ash],Comments\n1/5/2026,Uma,2,1,3,\n1/5/2026,Vic,1,,2,\n",
    ] {
        let read = ranks(matrix, PROJECTS).gives(MARKET).quietly();
        assert_eq!(
            read.done().description,
            "rank matrices, lower is better: 3 employers, 2 applicants, 5 possible interviews"
        );
    }
}

#[test]
fn row_numbers_do_not_become_names_beside_numbered_students() {
    let matrix = ",StudentID,Oak,Elm\n0,7,2,1\n1,8,1,2\n";
    ranks(matrix, matrix).gives("Oak: 8 7; Elm: 7 8 | 7: Elm Oak; 8: Oak Elm");
    ranks("1,2,3\n2,1,3\n3,2,1\n", PROJECTS).refuses("seems to have no names");
}

#[test]
fn steps_and_limits_count_from_the_best_rank() {
    let read = halves(EmployerSheet::Ranks, [STUDENTS, PROJECTS], |options| {
        options.applicant_scale.precision = Precision::Step(2.0);
        options.employer_scale.unacceptable = Some(2.0);
    });
    read.gives("Oak: Vic; Elm: Uma; Ash: Uma | Uma: Oak=Elm Ash; Vic: Oak=Ash");
}

#[test]
fn a_zero_is_never_silently_the_best() {
    let zeros = STUDENTS.replace(",,", ",0,");
    ranks(&STUDENTS.replace(",,", ",99,"), PROJECTS).warns("--unacceptable 99");
    ranks(&zeros, PROJECTS).refuses("--unacceptable 0");
    halves(EmployerSheet::Ranks, [&zeros, PROJECTS], |options| {
        options.applicant_scale.unacceptable = Some(0.0)
    })
    .gives(MARKET);
    ranks("Student,Oak,Elm,Ash\nUma,1,0,2\nVic,0,,1\n", PROJECTS)
        .gives(MARKET)
        .warns("rank 0 is read as the best");
}

#[test]
fn numbers_that_run_the_other_way_are_noticed() {
    let scores = |applicants, employers| halves(EmployerSheet::Scores, [applicants, employers], |_| ());
    scores(STUDENTS, PROJECTS)
        .warns("a.csv: the applicants' scores look like ranks")
        .warns("e.csv: the employers'");
    let marks = "Student,Oak,Elm,Ash\nUma,5,4,2\nVic,3,,5\n";
    scores(marks, marks).quietly();
    ranks(marks, PROJECTS).warns("--employer-scores");
    ranks(&STUDENTS.replace('1', "0.9"), PROJECTS).refuses("--employer-scores");
    let numbered = "student,choice1,choice2\n1,1,2\n2,2,1\n";
    scores(numbered, numbered).refuses("--employer-choices");
    whole("a.csv", STUDENTS).refuses("--employer-ranks");
}

#[test]
fn shared_ids_do_not_hide_a_transposed_matrix() {
    let market = "1: 2 1; 2: 2 1 | 1: 1 2; 2: 1 2";
    for employers in ["project,1,2\n1,2,1\n2,2,1\n", ",1,2\n1,2,1\n2,2,1\n"] {
        ranks("student,1,2\n1,1,2\n2,1,2\n", employers).gives(market).warns("a row for each employer");
    }
    ranks("student,1,2\n1,1,2\n2,1,2\n", "student,1,2\n1,2,2\n2,1,1\n").gives(market).quietly();
}

#[test]
fn seats_and_totals_are_no_agents() {
    let seated = MARKET.replace("Elm:", "Elm*2:");
    ranks(STUDENTS, &format!("{PROJECTS}Capacity,1,2,1\n")).gives(&seated);
    ranks(STUDENTS, "Project,Seats,Uma,Vic\nOak,1,2,1\nElm,2,1,\nAsh,1,1,2\n").gives(&seated);
    ranks("Student,Oak,Elm,Ash,Notes\nUma,2,1,3,Late\nVic,1,,2,\n", PROJECTS)
        .gives(MARKET)
        .warns("\"Notes\" is ignored");
    let named_oddly = ",Code,School\n1,2,1\n";
    ranks(named_oddly, ",Code,School\n1,1,1\n").gives("Code: 1; School: 1 | 1: School Code");
    let totals = format!("{STUDENTS}Total,3,1,5\n");
    ranks(&totals, &totals).warns("\"Total\" is read as an agent");
}
