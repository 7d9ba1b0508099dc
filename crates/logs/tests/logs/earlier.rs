//! Which logs an earlier release misread. The others keep their identity.

use crate::support::*;

#[track_caller]
fn assert_corrected(log: impl AsRef<[u8]>, keys: &str, reader: u8, words: &str) {
    let correction = read(log, keys).unwrap().correction.expect("it counts as read right");
    assert_eq!(correction.reader, reader, "{}", correction.how);
    assert_mentions(&correction.how, &[words]);
}

#[test]
fn by_the_first_release() {
    assert_corrected("1 0 0 100\n2 9 0 1\n3 5 0 1\n", "", 2, "file order");
    assert_corrected(swf(&[(1, 0, 5, 1), (1, 0, 5, 3)]), "", 2, "parts");
    assert_corrected("# id submit run due\n1 0 5 9\n", "", 2, "fields 2 and 4");
}

#[test]
fn by_the_second_release() {
    for (name, keys, words) in [
        ("sacct-pipe-in-name.txt", "", "moved the cells"),
        ("sacct-aligned-noheader.txt", "submit_column=2 runtime_column=5", "steps"),
        ("sacct-aligned-cut-before-dot.txt", "", "steps"),
        ("batch-task-with-header.csv", "submit_column=1 start_column=1 end_column=2", "waiting"),
        ("batsim-ret.json", "status=completed", "return codes"),
        ("batsim-walltime-equal.json", "status=completed", "walltime"),
        ("batsim-walltime-below.json", "", "walltime"),
        ("lsb.acct", "", "LSF"),
    ] {
        assert_corrected(case(name), keys, 3, words);
    }
    let dates = "a,2025-03-01 08:00:00,2025-03-01 08:10:00\n";
    assert_corrected(dates, "submit_column=2 start_column=2 end_column=3", 3, "first row");
}

#[test]
fn by_neither() {
    for (name, keys) in [
        ("swf-node-list.swf", ""),
        ("duration-includes-wait.csv", ""),
        ("status-named-outcome.csv", "status=completed"),
        ("batsim-ret.json", ""),
        ("batsim-walltime-equal.json", ""),
        ("batsim-walltime-below.json", "status=completed"),
    ] {
        assert!(read(case(name), keys).unwrap().correction.is_none(), "{name}");
    }
    let in_constraints =
        case_text("sacct-pipe-in-name.txt").replace("|pup", "").replace("avx2", "a|b");
    assert!(read(in_constraints, "").unwrap().correction.is_none());
}
