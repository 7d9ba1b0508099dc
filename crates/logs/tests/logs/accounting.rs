//! The records that schedulers write beside those of ordinary jobs.

use crate::support::*;

/// The case with one more line: its first that has `mark`, as `changes` leave it.
fn with_changed(name: &str, mark: &str, changes: &[(&str, &str)]) -> String {
    let log = case_text(name);
    let line = log.lines().find(|line| line.contains(mark)).unwrap().to_owned();
    let change = |line: String, (old, new): &(&str, &str)| {
        assert!(line.contains(old), "{old}");
        line.replace(old, new)
    };
    format!("{log}{}\n", changes.iter().fold(line, change))
}

#[track_caller]
fn assert_dropped(log: String, why: &str) {
    assert_mentions(&read(log, "").unwrap().notes[0], &[why, "3 remain"]);
}

#[track_caller]
fn assert_twice(log: String) {
    let jobs = jobs(read(log, "status=completed"));
    assert_eq!(jobs, [[0.0, 600.0], [0.0, 600.0], [60.0, 7200.0]]);
}

#[test]
fn pbs_arrays_reruns_and_jobs_that_never_ran() {
    let log = |changes| with_changed("pbs-accounting.log", ";E;7101", changes);
    assert_dropped(log(&[("7101.", "7101[].")]), "summaries of an array");
    assert_dropped(log(&[(";E;", ";R;")]), "run again");
    assert_dropped(log(&[("start=1770627620", "start=0")]), "never started");
    assert_dropped(log(&[("start=1770627620", "")]), "never started");
    assert_twice(log(&[("7101.", "7101[4]."), ("jobname=kelp", "jobname=a;b end=5")]));
    assert_eq!(weights(read(log(&[]), "weight_column=session")), [7191.0, 7191.0, 7192.0, 7193.0]);
    assert_eq!(jobs(read(log(&[]), "runtime_column=resources_used.cput"))[0], [0.0, 597.0]);
    assert_refused(read(log(&[(" end=", "\n")]), ""), &["line 12", "cut short"]);
    let queued = "02/09/2026 09:00:00;Q;7101.harbour;queue=tide\n";
    assert_refused(read(queued, ""), &["PBS", "no job's end"]);
}

#[test]
fn grid_engine_tasks_of_parallel_jobs_and_changes_of_unit() {
    let log = |changes| with_changed("grid-engine-accounting.log", "kelp", changes);
    let colons = ("h_rt=10800", "h_rt=3:00:00,s_rt=2:00:00");
    let (task, failure) = ((":0.0:NONE:", ":0.0:1.isle4:"), (":0:0:600:", ":25:0:600:"));
    assert_dropped(log(&[(":1770627600:", ":0:")]), "steps of a job");
    assert_dropped(with_changed("grid-engine-accounting.log", "kelp", &[colons, task]), "steps");
    assert_dropped(with_changed("grid-engine-accounting.log", "kelp", &[failure]), "run again");
    assert_dropped(log(&[("1770627600:1770627620:1770628220", "0:0:0")]), "never started");
    let commented = with_changed("grid-engine-accounting.log", "kelp", &[colons]);
    assert_twice(format!("# Version: 8.1.9\n#\n{commented}"));
    assert_twice(log(&[("600:1770627620:1770628220", "600000:1770627620500:1770628220500")]));
    assert_eq!(weights(read(log(&[]), "weight_column=slots")), [1.0; 4]);
    assert_refused(read(log(&[("kelp", "ke:lp")]), ""), &["line 4", "no record"]);
}

#[test]
fn lsf_lists_of_hosts_and_quotes_in_texts() {
    let log = |changes| with_changed("lsb.acct", "kelp", changes);
    assert_twice(log(&[(r#"0 1 "isle4" 64"#, r#"2 "a" "b" 3 "16*c" "d"  "e" 192"#)]));
    assert_twice(log(&[(r#""tide" """#, r#""tide" "select[a==""b c""] 5""#)]));
    assert_twice(log(&[("/home/wren", "/home\nwren")]));
    assert_dropped(log(&[(" 1770627620 ", " 0 ")]), "never started");
    assert_dropped(log(&[("JOB_FINISH", "JOB_RESIZE")]), "dropped 0 of 3");
    assert_refused(read(log(&[("0 1 \"isle4\"", "0 999")]), ""), &["line 4", "cut short"]);
    assert_eq!(weights(read(log(&[]), "weight_column=numProcessors")), [1.0; 4]);
}

#[test]
fn jobcomp_names_with_anything_in_them_and_requeued_jobs() {
    let log = |changes| with_changed("jobcomp.txt", "kelp", changes);
    assert_twice(log(&[("Name=kelp", "Name=a b EndTime=5\nc")]));
    assert_dropped(log(&[("COMPLETED", "REQUEUED")]), "run again");
    assert_dropped(log(&[("StartTime=2026-02-09T09:00:20", "StartTime=Unknown")]), "never started");
    assert_refused(read(log(&[("SubmitTime", "x")]), ""), &["line 4", "`SubmitTime`"]);
    let old = case_text("jobcomp.txt").replace("SubmitTime", "x");
    assert_refused(read(&old, ""), &["old versions", "submit_column = \"StartTime\""]);
    assert_eq!(jobs(read(old, "submit_column=StartTime"))[1], [70.0, 7200.0]);
    assert_eq!(weights(read(log(&[]), "weight_column=ProcCnt")), [16.0; 4]);
}

#[test]
fn a_recorded_run_time_is_held_against_the_start_and_the_end() {
    let pbs = |walltime| case_text("pbs-accounting.log").replace("walltime=02:00:00", walltime);
    assert_eq!(read(pbs("walltime=7190"), "").unwrap().warnings, [""; 0]);
    let suspended = pbs("walltime=01:00:00");
    let words = ["`resources_used.walltime`", "1 of 3 rows", "`start_column`", "`end_column`"];
    assert_warns(read(&suspended, ""), &words);
    assert_eq!(jobs(read(&suspended, ""))[1], [60.0, 7200.0]);
    assert_eq!(jobs(read(&suspended, "runtime_column=resources_used.walltime"))[1], [60.0, 3600.0]);
    assert_eq!(read(&suspended, "start_column=start end_column=end").unwrap().warnings, [""; 0]);
    let grid_engine = case_text("grid-engine-accounting-ms.log").replace(":7200:", ":3600:");
    assert_warns(read(grid_engine, ""), &["`ru_wallclock`", "line 3"]);
}

#[test]
fn jobs_that_are_there_twice_get_a_warning() {
    for name in ["pbs-accounting.log", "jobcomp.txt", "sacct-caret.txt"] {
        assert_warns(read(case_text(name).repeat(2), ""), &["3 in all", "overlap"]);
    }
}

#[test]
fn grid_engine_in_json_counts_microseconds() {
    let record = |[submit, start, end]: [u64; 3], more: &str| {
        let [submit, start, end] = [submit, start, end].map(|it| (1_770_627_600 + it) * 1_000_000);
        format!(
            "{{\"job_number\":7,\"start_time\":{start},\"end_time\":{end},\"qname\":\"tide.q\",\
             \"slots\":4,\"submission_time\":{submit},\"failed\":0,{more}}}\n"
        )
    };
    let log = [
        record([300, 305, 347], "\"exit_status\":1"),
        record([0, 20, 620], "\"exit_status\":0,\"usage\":{\"rusage\":{\"ru_wallclock\":600}}"),
        record([60, 90, 95], "\"exit_status\":0,\"pe_task_id\":\"1.isle4\""),
        record([60, 90, 93_690], "\"exit_status\":0"),
    ];
    assert_three_jobs(&log.concat(), "", &["Grid Engine", "steps of a job: 1", "1 in all"]);
    assert_eq!(weights(read(log.concat(), "weight_column=slots")), [4.0; 3]);
}

#[test]
fn an_open_quote_does_not_swallow_the_rest_of_the_log() {
    let log = case_text("lsb.acct") + "\"JOB_FINISH\" \"10.1\" 5 \"\n" + &"text\n".repeat(500_000);
    assert_refused(read(log, ""), &["line 4", "cut short"]);
}

#[test]
fn a_log_whose_first_record_is_cut_is_still_recognised() {
    for name in ["pbs-accounting.log", "grid-engine-accounting.log", "lsb.acct", "jobcomp.txt"] {
        assert_refused(read(&case(name)[30..], ""), &["line 1", "no record of"]);
    }
}

#[test]
fn the_key_unit_changes_nothing() {
    let log = read(case("grid-engine-accounting-ms.log"), "unit=ms").unwrap();
    assert!(is_idle(&log, "unit") && log.warnings.is_empty());
    assert_eq!(jobs(Ok(log))[1], [60.0, 7200.0]);
}
