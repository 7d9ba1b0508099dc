use crate::support::*;

const SACCT: [[&str; 8]; 9] = [
    ["JobID", "JobName", "Partition", "State", "Submit", "Start", "End", "Elapsed"],
    ["501", "a b", "short", "COMPLETED", "@1T08:00:00", "@1T08:00:20", "@1T08:10:20", "00:10:00"],
    [
        "501.batch",
        "batch",
        "",
        "COMPLETED",
        "@1T08:00:20",
        "@1T08:00:20",
        "@1T08:10:20",
        "00:10:00",
    ],
    [
        "504+0",
        "\"né",
        "short",
        "CANCELLED by 1",
        "@1T08:05:00",
        "@1T08:05:01",
        "@1T08:05:43",
        "00:00:42",
    ],
    [
        "12345678_100",
        "fit",
        "long",
        "TIMEOUT",
        "@1T08:01:00",
        "@1T08:02:00",
        "@2T10:02:00",
        "1-02:00:00",
    ],
    [
        "12345678_100.0",
        "python",
        "",
        "FAILED",
        "@1T08:02:00",
        "@1T08:02:00",
        "@2T10:02:00",
        "1-02:00:00",
    ],
    ["503", "fit", "short", "CANCELLED", "@1T08:03:00", "None", "@1T08:04:00", "00:00:00"],
    ["505_[1-9%2]", "plot", "short", "PENDING", "@1T08:06:00", "Unknown", "Unknown", "00:00:00"],
    ["506", "plot", "short", "RUNNING", "@1T08:07:00", "@1T08:07:00", "Unknown", "00:01:06"],
];

fn sacct_cells(columns: &[usize]) -> impl Iterator<Item = Vec<String>> {
    SACCT.iter().map(|row| columns.iter().map(|&at| row[at].replace('@', "2025-03-0")).collect())
}

/// As `sacct` prints it by default: padded to a number of bytes, and cut short with a `+`.
fn aligned(columns: &[usize]) -> String {
    let widths = Vec::from_iter(columns.iter().map(|&at| [12, 10, 10, 10, 19, 19, 19, 10][at]));
    let padded = |(cell, &width): (&String, &usize)| match width.checked_sub(cell.len()) {
        Some(room) => format!("{}{cell} ", " ".repeat(room)),
        None => format!("{}+ ", &cell[..width - 1]),
    };
    let line =
        |cells: Vec<String>| cells.iter().zip(&widths).map(padded).collect::<String>() + "\n";
    let mut lines: Vec<String> = sacct_cells(columns).map(line).collect();
    lines.insert(1, line(widths.iter().map(|&width| "-".repeat(width)).collect()));
    lines.concat()
}

#[test]
fn sacct_parsable_or_aligned_with_any_of_its_columns() {
    let said = ["output of sacct", "steps of a job: 2", "still running: 1", "dropped 5 of 8"];
    for columns in [&[0, 1, 2, 3, 4, 5, 6, 7][..], &[2, 1, 6, 5, 4, 0], &[0, 7, 4, 3, 2]] {
        for end in ["\n", "|\n"] {
            let log: String = sacct_cells(columns).map(|cells| cells.join("|") + end).collect();
            assert_three_jobs(&log, "", &said);
            assert_three_jobs(&log.replace("|fit|", "|x|y|z|"), "", &said);
        }
        assert_three_jobs(&aligned(columns), "", &said);
        assert_three_jobs(
            &format!("$ sacct\n{}", aligned(columns).replace(" \n", "\n")),
            "",
            &said,
        );
        assert_eq!(jobs(read(aligned(columns).repeat(2), "")).len(), 6);
    }
    assert_eq!(jobs(read(aligned(&[0, 2, 3, 4, 7]), "status=completed")), THREE_JOBS[..1]);
}

#[test]
fn sacct_without_what_is_needed_gets_the_command_to_run() {
    assert_refused(read(aligned(&[0, 1, 2, 3]), ""), &["line 1", "submit time", "sacct --"]);
    for columns in [&[4, 5, 6][..], &[0, 4, 7]] {
        assert!(read(aligned(columns), "").unwrap().warnings[0].contains("--allocations"));
    }
    let cut = "JobID|Submit|Start|End\n1|2025-03-01T08:00:00|2025-03-01T08:00:00";
    assert_refused(read(cut, ""), &["line 2", "cut short"]);
}

fn parsable(columns: &[usize], delimiter: &str) -> String {
    sacct_cells(columns).map(|cells| cells.join(delimiter) + "\n").collect()
}

#[test]
fn any_delimiter_with_or_without_a_header() {
    for delimiter in ["^", "^|^", "@@", "§", "|"] {
        let log = parsable(&[0, 3, 4, 5, 6, 7], delimiter);
        assert_three_jobs(&log, "", &["output of sacct", "steps of a job: 2"]);
        let keys = format!("separator={delimiter} submit_column=3 runtime_column=6");
        assert_three_jobs(log.split_once('\n').unwrap().1, &keys, &["still running: 1"]);
    }
}

#[test]
fn delimiters_in_several_texts_are_placed_by_the_columns_between_them() {
    let log = "JobID|Constraints|Submit|JobName|NCPUS|ElapsedRaw|State|SubmitLine\n\
        1|a|b|2025-03-01T08:00:00|x|y|16|600|COMPLETED|sbatch -C a|b\n\
        2||2025-03-01T08:01:00|x|16|93600|FAILED|sbatch --wrap 'a | b\nc'\n\
        3|a|2025-03-01T08:05:00|x\ny\nz|16|42|COMPLETED|sbatch\n";
    assert_three_jobs(log, "", &["dropped 0 of 3"]);
    let open = "JobID|Submit|JobName|ElapsedRaw|Comment\n1|2025-03-01T08:00:00|a|5|6|b\n";
    assert_refused(read(open, ""), &["line 2", "extra `|`"]);
    let cut = "JobID|JobName|Submit|ElapsedRaw\n1|a\n2|b|2025-03-01T08:00:00|5\n";
    assert_refused(read(cut, ""), &["line 2", "cut short", "newline"]);
}

#[test]
fn tasks_whose_own_ids_are_cut_are_no_steps() {
    let log = case_text("sacct-aligned-cut-before-dot.txt");
    let row = |start: &str| {
        format!(
            "88007100_10+ 2026-02-09T09:05:00 {start} 2026-02-09T09:06:45   00:00:45  COMPLETED\n"
        )
    };
    let step = row("2026-02-09T09:06:00").replace("09:05:00", "09:06:00");
    let log = read(format!("{log}{}{step}", row("2026-02-09T09:06:00")), "").unwrap();
    assert_mentions(&log.notes[0], &["steps of a job: 7", "4 remain"]);
    assert_eq!(log.warnings, [""; 0]);
}

#[test]
fn jobs_from_before_the_start_time_are_noticed_and_can_be_dropped() {
    let mut log = "JobID|Submit|Start|End\n".to_owned();
    for day in 1..4 {
        log +=
            &format!("{day}|2025-02-0{day}T08:00:00|2025-02-0{day}T08:00:00|2025-03-02T00:00:00\n");
    }
    for hour in 1..9 {
        let moment = format!("2025-03-01T0{hour}");
        log += &format!("1{hour}|{moment}:00:00|{moment}:00:00|{moment}:10:00\n");
    }
    assert_warns(read(&log, ""), &["first 4 jobs", "--starttime", "`since`"]);
    let since = read(&log, "since=2025-03-01").unwrap();
    assert_mentions(&since.notes[0], &["before `since`: 3", "8 remain"]);
    assert_eq!(since.warnings, [""; 0]);
    assert_eq!(jobs(Ok(since))[..2], [[0.0, 600.0], [3600.0, 600.0]]);
}
