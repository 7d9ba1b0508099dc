use crate::support::*;

fn three_in_swf() -> String {
    swf(&[(1, 0, 600, 1), (2, 60, 93_600, 0), (3, 70, -1, 5), (4, 300, 42, 5)])
}

#[test]
fn swf_and_gwf_with_and_without_a_row_of_names() {
    let rows = three_in_swf();
    let rest = "procs cpu mem rprocs rtime rmem status user group app queue part prev think";
    let prose = "; Note: submit time, run time, status\n\
        ; the submit time and run time of each job that ran are given below in seconds since then\n";
    assert_three_jobs(&format!("{prose}{rows}"), "", &["as SWF", "field 2", "field 4", "1 of 4"]);
    assert_three_jobs(&format!("job submit wait run {rest}\n{rows}"), "", &["as SWF", "`run`"]);
    assert_three_jobs(&format!("nr abgabe warten dauer {rest}\n{rows}"), "", &["as SWF"]);
    assert_three_jobs(&format!("Job Number Submit Time Wait Time Run Time\n{rows}"), "", &["SWF"]);
    assert_three_jobs(
        &format!("id submit wait run {rest}\n{rows}").replace(' ', ","),
        "",
        &["SWF"],
    );

    let gwf = rows.replace(" -1 -1\n", &format!(" site/a site/b{}\n", " -1".repeat(11)));
    let names = format!("JobID SubmitTime WaitTime RunTime {rest}{}", " More".repeat(11));
    for above in ["# Grid Workloads Archive\n", &format!("# {names}\n#\n"), &format!("{names}\n")] {
        assert_three_jobs(&format!("{above}{gwf}").replace(' ', "\t"), "", &["as GWF"]);
    }
}

#[test]
fn names_win_over_the_places_of_swf() {
    let names = |first: &str| format!("{first}{}\n", " x".repeat(14));
    let rows = swf(&[(0, 1, 600, 1), (60, 2, 93_600, 1), (300, 3, 42, 1)]);
    assert_three_jobs(&(names("submit job wait run") + &rows), "", &["as a table"]);
    assert_three_jobs(&(names("# submit job wait run") + &rows), "", &["as a table"]);
    assert_refused(read(names("submit job wait t") + &rows, ""), &["line 1", "runtime_column"]);
}

#[test]
fn jobs_are_sorted_by_submit_time_and_ties_keep_the_order_of_the_file() {
    let log = swf(&[(1, 9, 1, 1), (2, 5, 4, 1), (3, 0, 3, 1), (4, 5, 2, 1)]);
    assert_mentions(&read(&log, "").unwrap().notes[0], &["sorted by submit time"]);
    assert_eq!(jobs(read(&log, "")), [[0.0, 3.0], [5.0, 4.0], [5.0, 2.0], [9.0, 1.0]]);
    assert_eq!(weights(read(&log, "weight_column=1")), [3.0, 2.0, 4.0, 1.0]);
}

#[test]
fn further_fields_may_hold_lists_with_any_separator() {
    for separator in [",", ";", "|"] {
        let list = format!(" {{{}}} short\n", ["507"; 40].join(separator));
        assert_three_jobs(&three_in_swf().replace('\n', &list), "", &["SWF with further fields"]);
    }
}

#[test]
fn another_table_of_that_width_has_no_statuses_of_swf() {
    let log = swf(&[(0, 1, 600, 2), (60, 1, 93_600, 2), (300, 1, 42, 2)]).replace(' ', ",");
    assert_three_jobs(&log, "submit_column=1 runtime_column=4", &["as a table"]);
}

#[test]
fn the_parts_of_an_execution_are_one_job_with_or_without_a_line_for_the_whole() {
    let parts = [(1, 0, 600, 1), (2, 60, 93_000, 2), (3, 300, 42, 4), (2, -1, 600, 3)];
    assert_three_jobs(&swf(&parts), "", &["parts of a job's execution: 1"]);
    assert_eq!(jobs(read(swf(&parts), "status=completed")), THREE_JOBS[..2]);
    for place in [1, 4] {
        let mut rows = parts.to_vec();
        rows.insert(place, (2, 60, 93_600, 1));
        assert_three_jobs(&swf(&rows), "", &["dropped 2 of 5 rows"]);
    }
}

#[test]
fn failed_jobs_are_kept_unless_the_status_says_otherwise() {
    assert_three_jobs(&three_in_swf(), "status=any", &["2 in all", "status = \"completed\""]);
    assert_eq!(jobs(read(three_in_swf(), "status=completed")), THREE_JOBS[..1]);
    let table = "submit,duration,final_state\n0,1,COMPLETED_SUCCESSFULLY\n1,1,COMPLETED_KILLED\n\
        2,1,Pass\n3,1,CANCELLED by 7\n4,1,OUT_OF_ME+\n5,1,\n";
    let releases = jobs(read(table, "status=completed")).into_iter().map(|job| job[0]);
    assert!(releases.eq([0.0, 2.0, 5.0]));
    let unknown = read(swf(&[(1, 0, 5, -1)]), "status=completed").unwrap();
    assert!(is_idle(&unknown, "status"));
}

#[test]
fn numbers_that_are_no_swf_never_pass_without_a_word() {
    let four = "1 0 600 9\n2 60 93600 12\n3 300 42 30\n";
    assert!(read(four, "").unwrap().warnings[0].contains("4 fields are no SWF"));
    assert_three_jobs(four, "submit_column=2 runtime_column=3", &["field 3"]);
    assert_three_jobs(&four.replace(' ', ","), "submit_column=2 runtime_column=3", &[]);
    assert_three_jobs(&format!("# id submit runtime due\n{four}"), "", &["`runtime`"]);
    assert_refused(read(four.replace(' ', ","), ""), &["line 1", "1 to 4", "submit_column"]);
    assert_refused(read(format!("a b c d\n{four}"), ""), &["line 1", "`a`, `b`", "submit_column"]);
    assert!(read(swf(&[(1, 0, 5, 1), (2, 1, 5, 64)]), "").unwrap().warnings[0].contains("line 2"));
}

#[test]
fn oar_lists_its_fields_in_comments() {
    let log = "; OWF Format: 1.0\n;  0: job_id\n;  1: submission_time\n;  2: start_time\n\
        ;  3: stop_time\n1 0 2 602 9\n2 60 60 93660 9\n3 70 -1000 80 9\n4 300 301 343 9\n";
    assert_three_jobs(log, "", &["OWF", "`stop_time`", "dropped 1 of 4"]);
}
