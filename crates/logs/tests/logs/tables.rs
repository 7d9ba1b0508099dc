use crate::support::*;

#[test]
fn tables_under_the_usual_names() {
    for header in [
        "submission_time,execution_time",
        "SubmitTime,RunTime",
        "ARRIVAL;Duration (s)",
        "job_submit_time\tactual_run_time",
        "submitted at|runtime_seconds",
        "time_submit elapsed",
    ] {
        let separator = header.chars().find(|it| ",;\t|".contains(*it)).unwrap_or(' ');
        let rows = "300,42\n0,600\n7,NaN\n60,93600\n9,0\n".replace(',', &separator.to_string());
        assert_three_jobs(&format!("Jobs, week 3\n{header}\n{rows}"), "", &["dropped 2 of 5"]);
    }
}

#[test]
fn a_run_time_wins_over_a_start_and_an_end_unless_keys_name_these() {
    let log = "id,size,walltime,submit,start,end,duration,t\n\
        1.pbs,9,9,0,0,600,1,600\n2.pbs,9,9,60,70,93670,2,93600\n3.pbs,9,9,300,300,342,3,42\n";
    assert_eq!(jobs(read(log, "")), [[0.0, 1.0], [60.0, 2.0], [300.0, 3.0]]);
    assert_three_jobs(log, "runtime_column=T", &["run time from `t`"]);
    assert_three_jobs(log, "start_column=start end_column=end", &["end from `end`"]);
    assert_three_jobs(&log.replace("duration", "x"), "", &["start from `start`"]);
    assert!(is_idle(&read(log, "runtime_column=t end_column=end").unwrap(), "end_column"));
    assert_three_jobs(&log.replace("duration", "run"), "", &["start from `start`"]);
    assert_three_jobs("run,submit,duration\n1,0,600\n1,60,93600\n1,300,42", "", &["`duration`"]);
    assert_warns(read(log.replace("size", "Deadline"), ""), &["`file`"]);
    assert_refused(read(log, "submit_column=when"), &["line 1", "no column `when`", "`walltime`"]);
    assert_refused(read("submit_date,submit_time,run\n1,2,3\n", ""), &["both", "submit_column"]);
}

#[test]
fn dates_clocks_and_units() {
    for rows in [
        "2024-02-28T23:59:00,00:10:00\n2024-02-29,1-02:00:00\n2024-02-29 00:04,42",
        "2024-12-31 23:59:00.25Z,0:10:00\n2025-01-01T01:00:00.25+01:00,26:00:00\n\
         2024-12-31 19:04:00.250-05,0 days 00:00:42.000",
        "2025/03/01 08:00:00 UTC,600\n2025/03/01 08:01:00 +0000,\"1 day, 2:00:00\"\n\
         2025-03-01 08:05:00+00:00,4.2e1",
        "00:00:00,600\n00:01:00,\"93,600.0\"\n00:05:00,42",
    ] {
        assert_three_jobs(&format!("submit,duration\n{rows}"), "", &[]);
    }
    assert_three_jobs("submit_ms,Run time (min)\n0,10\n60000,1560\n3e5,0.7\n", "", &["in seconds"]);
    let serial = read("submit,run\n45717.25,600\n45718,42\n", "").unwrap();
    assert!(serial.warnings[0].contains("spreadsheet"));
    for (rows, words) in [
        ("submit,run_ms\n5,1", "has a unit"),
        ("submit,run\n01/02/2025,1", "one way only"),
        ("submit,run\n2025-02-30T00:00:00,1", "one way only"),
        ("submit,run\n5,10:30", "one way only"),
        ("submit,run\n5,2025-03-01", "is a date"),
        ("submit,run\n5,1\n2025-03-01,1", "mixes dates"),
        ("submit,start,end\n5,5,2025-03-01", "differ in form"),
        ("id,submit,run\na,5,1\nTotal,5,1", "summary"),
    ] {
        assert_refused(read(rows, ""), &["line", words]);
    }
}

#[test]
fn rows_that_never_started_or_ended_are_counted() {
    let log = "time_submit,time_start,time_end\n0,0,600\n60,60,93660\n70,0,90\n80,,\n90,95,\n\
        95,99,98\n300,300,342\n";
    let said = ["dropped 4 of 7", "no positive run time: 2", "before the start: 1", "running: 1"];
    assert_three_jobs(log, "", &said);
}

#[test]
fn dates_in_any_order_that_the_whole_table_settles() {
    for [first, second, third] in [
        ["12/31/2025 11:59 PM", "1/1/2026 12:00 AM", "1/1/2026 12:04:00am"],
        ["31/12/2025 23:59", "01/01/2026", "01/01/2026 0:04"],
        ["12/31/25 23:59", "1/1/26 0:00", "1/1/26 0:04"],
        ["31-Dec-25 23:59", "1 January 2026", "\"Jan 1, 2026 1:04 +01:00\""],
        ["Wed Dec 31 23:59:00 2025", "Thu Jan  1 00:00:00 2026", "2026/1/1 0:04"],
        ["01.02.2026 23:59", "02.02.2026 00:00", "02.02.2026 00:04"],
    ] {
        let log = format!("submit,run\n{third},42\n{second},93600\n{first},600\n");
        assert_three_jobs(&log, "", &["taken as seconds"]);
    }
    let open = "submit,run\n01/02/2026 23:59,600\n02/02/2026 0:00,93600\n02/02/2026 0:04,42\n";
    assert_refused(read(open, ""), &["line 2", "one way only", "`dmy` or `mdy`"]);
    assert_three_jobs(open, "date_format=dmy", &[]);
    assert_three_jobs(open, "date_format=%d/%m/%Y~%H:%M", &[]);
    assert_refused(read(open, "date_format=%Y%m%d"), &["line 2", "does not fit"]);
    let mixed = "submit,run\n13/01/2026,1\n01/13/2026,1\n";
    assert_refused(read(mixed, ""), &["line 3", "`dmy`", "line 2"]);
    let digits = "submit,run\n202602012359,600\n202602020000,93600\n202602020004,42\n";
    assert_three_jobs(digits, "date_format=%Y%m%d%H%M", &[]);
}

#[test]
fn the_key_unit_is_for_numbers_whose_column_names_none() {
    assert_three_jobs("submit,run\n0,10\n1,1560\n5,0.7\n", "unit=min", &["in seconds"]);
    assert_three_jobs("submit,run_s\n0,600\n1,93600\n5,42\n", "unit=min", &[]);
    let own = "submit_min,run_min\n0,10\n1,1560\n5,0.7\n";
    assert_eq!(jobs(read(own, ""))[1], [1.0, 1560.0]);
    assert_three_jobs(own, "unit=s", &[]);
    assert!(is_idle(&read("submit,run\n2025-03-01,00:10:00\n", "unit=h").unwrap(), "unit"));
    assert_refused(read("submit_ms,run_ms\n2025-03-01,5\n", ""), &["line 2", "`unit`"]);
}

#[test]
fn numbers_name_the_columns_whatever_the_first_row_holds() {
    let rows = "a b c,2025-03-01 08:00:00,2025-03-01 08:10:00\n\
        b,2025-03-01 08:01:00,2025-03-02 10:01:00\nc,None,None\n\
        d,2025-03-01 08:05:00,2025-03-01 08:05:42\n";
    let keys = "submit_column=2 start_column=2 end_column=3";
    for separator in [",", ";", "\t", "|"] {
        let rows = rows.replace(',', separator);
        assert_three_jobs(&rows, keys, &["dropped 1 of 4"]);
        assert_three_jobs(&(["wer", "von", "bis\n"].join(separator) + &rows), keys, &["`von`"]);
        assert_refused(read(rows, ""), &["line 1", "header is missing", "1 to 3"]);
    }
}

#[test]
fn the_user_can_say_what_the_separator_and_the_header_are() {
    let keys = "submit_column=1 runtime_column=2";
    let rows = "0:600\n60:93600\n300:42\n";
    assert_three_jobs(&format!("submit:run\n{rows}"), "separator=:", &[]);
    assert_three_jobs(rows, &format!("{keys} separator=:"), &[]);
    assert_three_jobs(
        &format!("0,1\n{rows}").replace(':', ","),
        &format!("{keys} header=true"),
        &[],
    );
    let unknown_first = format!("x,None\n{rows}").replace("x,", "None,").replace(':', ",");
    assert_three_jobs(&unknown_first, &format!("{keys} header=false"), &["dropped 1 of 4"]);
    assert_refused(read(rows, "separator=x"), &["`x`", "`tab`"]);
}

#[test]
fn a_row_with_a_cell_too_many_or_too_few_never_passes_in_silence() {
    let log = |row: &str| format!("submit,name,cpus,run,note\n0,a,4,600,\n{row}\n300,c,4,42,\n");
    assert_warns(read(log("60,4,93600,7"), ""), &["line 3", "4 cells"]);
    assert_warns(
        read(log("60,a,b,4,93600,").replace(",b,4,", ",8,4,"), ""),
        &["line 3", "6 cells"],
    );
    assert_refused(read(log("60,a,8,4,93600,x"), ""), &["line 3", "6 cells"]);
    assert_three_jobs("submit,run\n0,600,\n60,93600,\n300,42,\n", "", &[]);
}

#[test]
fn columns_that_contradict_each_other_get_a_warning() {
    let log = "submit,start,end,duration\n0,1,601,600\n60,70,93670,93601\n300,310,352,52\n";
    assert_warns(read(log, ""), &["1 of 3 rows", "line 4", "`start_column`", "`end_column`"]);
    assert_eq!(read(log, "runtime_column=duration").unwrap().warnings, [""; 0]);
    assert_warns(read("submit,start,end\n50,10,20\n", ""), &["`start` is before `submit`"]);
    assert_three_jobs("submit,start,run\n0,soon,600\n60,,93600\n300,x,42\n", "", &[]);
}

#[test]
fn weights_are_read_for_the_jobs_that_are_kept() {
    let log = "submit,run,cpus\n9,5,1.5\n3,0,x\n0,7,16\n";
    assert_eq!(weights(read(log, "weight_column=cpus")), [16.0, 1.5]);
    assert_refused(read(log.replace("16", "-1"), "weight_column=3"), &["line 4", "negative"]);
    assert_refused(read(log, "weight_column=cores"), &["weight_column", "`cpus`"]);
}

#[test]
fn a_row_that_lacks_a_cell_shows_among_padded_rows() {
    let log = "submit,name,run,cpus,\n0,a,600,4,\n60,93600,4,\n300,c,42,4,\n";
    assert_warns(read(log, ""), &["line 3", "4 cells"]);
}

#[test]
fn a_date_that_reads_alike_in_every_order_needs_none() {
    let log = "submit,run\n03/03/2026 0:00,600\n03/03/2026 0:01,93600\n03/03/2026 0:05,42\n";
    assert_three_jobs(log, "", &[]);
}

#[test]
fn a_start_in_1970_never_came() {
    let log = "submit,start,end\n2025-03-01,1970-01-01 01:00,2025-03-02\n\
        2025-03-01,2025-03-01,2025-03-02\n";
    assert_eq!(jobs(read(log, "")), [[0.0, 86_400.0]]);
}

#[test]
fn numbers_that_look_like_dates_get_a_warning() {
    let digits = "submit,run\n20260201235900,600\n20260202000000,93600\n20260202000400,42\n";
    assert_warns(read(digits, ""), &["date_format = \"%Y%m%d%H%M%S\""]);
    assert_three_jobs(digits, "date_format=%Y%m%d%H%M%S", &[]);
    let finer = "submit,run_s\n1770627600000,600\n1770627660000,93600\n";
    assert_warns(read(finer, ""), &["ms since 1970", "unit = \"ms\""]);
    assert_eq!(jobs(read(finer, "unit=ms"))[1], [1_770_627_660.0, 93_600.0]);
    for (log, keys) in [(finer, "unit=ms"), (&finer.replace("000,", ","), "")] {
        assert_eq!(read(log, keys).unwrap().warnings, [""; 0]);
    }
}

#[test]
fn zero_is_a_success_among_exit_codes() {
    for (name, codes) in [("exit_status", ["0", "0.0", "-11"]), ("ExitCode", ["0:0", "0:0", "0:9"])]
    {
        let [a, b, c] = codes;
        let log = format!("submit,run,{name}\n0,600,{a}\n60,93600,{b}\n300,42,{c}\n");
        let log = read(log, &format!("status=completed status_column={name}")).unwrap();
        assert_eq!(log.warnings, [""; 0]);
        assert_eq!(jobs(Ok(log)), THREE_JOBS[..2]);
    }
}

#[test]
fn statuses_that_are_guessed_are_listed_where_they_matter() {
    let log = "submit,run,state\n0,600,3\n60,93600,6\n300,42,Evicted\n";
    assert_three_jobs(log, "", &[]);
    assert_warns(read(log, "status=completed"), &["`state`", "drops `Evicted` and keeps `3`, `6`"]);
}

#[test]
fn jobs_wait_only_in_a_log_in_which_others_have_run() {
    let log = "submit,run,state\n0,600,pending\n60,93600,pending\n300,42,pending\n";
    assert_three_jobs(log, "", &[]);
    let mixed = log.replace("42,pending", "42,done");
    assert_eq!(jobs(read(&mixed, "")), THREE_JOBS[2..]);
    assert_three_jobs(&mixed, "status_column=none", &[]);
}

#[test]
fn a_first_job_that_never_ran_is_no_header() {
    let rows = "b,Terminated,0,600\nc,Terminated,60,93660\nd,Failed,300,342\n";
    for first in ["a,Running,5,", "a,Waiting,,"] {
        let keys = "submit_column=3 start_column=3 end_column=4";
        assert_three_jobs(&format!("{first}\n{rows}"), keys, &["1 in all"]);
    }
}
