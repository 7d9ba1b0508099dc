use crate::support::*;

#[test]
fn batsim_delays_and_sequences_of_them() {
    let log = r#"{"nb_res": 4, "jobs": [
        {"id": "w0!2", "subtime": 6e1, "walltime": 93600, "res": 2, "profile": "days"},
        {"id": 1, "subtime": 0.0, "walltime": -1, "res": 1, "profile": 600},
        {"id": 3, "subtime": 300, "res": 1, "profile": "brief"}],
      "profiles": {
        "600": {"type": "delay", "delay": 600}, "brief": {"type": "DelayProfile", "delay": 42.0},
        "days": {"type": "composed", "repeat": 78, "seq": ["600", "600"]},
        "unused": {"type": "parallel_homogeneous", "cpu": 1e9, "com": 0}}}"#;
    assert_three_jobs(log, "", &["Batsim", "1 in all"]);
    assert_eq!(jobs(read(log.replace("42.0", "0.1"), "status=completed"))[1], [300.0, 0.1]);
    for (profile, words) in [("unused", "platform"), ("absent", "missing"), ("days", "itself")] {
        let changed = log.replace(r#"["600", "#, &format!("[\"{profile}\", "));
        assert_refused(read(changed, ""), &["job `w0!2`", profile, words]);
    }
    assert_refused(read(&log[..150], ""), &["line 3", "cut short"]);
}

#[test]
fn a_sequence_ends_with_the_first_part_that_fails() {
    let log = r#"{"jobs": [{"subtime": 0, "res": 8, "profile": "all"}], "profiles": {
        "good": {"type": "delay", "delay": 5}, "bad": {"type": "delay", "delay": 2, "ret": 1},
        "all": {"type": "composed", "repeat": 3, "seq": ["good", "bad", "good"]}}}"#;
    assert_eq!(jobs(read(log, "")), [[0.0, 7.0]]);
    assert!(jobs(read(log, "status=completed")).is_empty());
    assert_eq!(weights(read(log, "weight_column=res")), [8.0]);
    assert_refused(read(log, "weight_column=rse"), &["weight_column", "res, subtime"]);
}

#[test]
fn json_on_one_long_line_loads() {
    let job = r#"{"id": 1, "subtime": 0, "walltime": 9000, "res": 1, "profile": "p"}"#;
    let profiles = r#""profiles": {"p": {"type": "delay", "delay": 5}}"#;
    let log = format!(r#"{{"jobs": [{}], {profiles}}}"#, [job; 20_000].join(", "));
    assert!(log.len() > 1 << 20);
    assert_eq!(jobs(read(log, "")).len(), 20_000);
}

#[test]
fn sacct_of_older_versions_has_plain_states() {
    let log = case_text("sacct.json").replace("[\n     \"FAILED\"\n    ]", "\"FAILED\"");
    assert!(log.contains("\"current\": \"FAILED\""));
    assert_eq!(jobs(read(log, "status=completed")), [[0.0, 600.0], [60.0, 7200.0]]);
}

#[test]
fn other_json_is_refused_with_the_way_on() {
    for log in [r#"{"jobs": [{"job_id": 1}]}"#, r#"[{"submit": 1}]"#, "{\"a\": 1}\n{\"a\": 2}\n"] {
        assert_refused(read(log, ""), &["no Batsim workload", "CSV", "sacct --"]);
    }
}
