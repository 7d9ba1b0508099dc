//! Instance files with dates, units and weights.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use slackline_model::{Instance, Objective};

use crate::support::*;

const IN_SECONDS: &str = "r,p,d\n1800,900,5400\n0,5400,14400\n";

fn weights(instance: &Instance) -> Vec<String> {
    let weights = instance.weights(Objective::Weight).unwrap();
    (0..instance.jobs().len()).map(|job| weights.value(weights.of(job)).to_decimal()).collect()
}

#[test]
fn dates_count_in_seconds_from_the_first_release() {
    for file in [
        "r,p (h),d\n2026-12-24 08:30,0.25,2026-12-24 09:30\n2026-12-24 08:00,1.5,2026-12-24 12:00",
        "r;duration_min;d\n24.12.2026 8:30;15;24.12.2026 9:30\n24.12.2026 8:00;90;24.12.2026 12:00",
        "r,p,d\n12/24/26 8:30 AM,0:15:00,12/24/26 9:30 AM\n12/24/26 8:00 AM,1:30:00,12/24/26 12:00 PM",
        "r,p,d\n2026-12-24 08:30,900,2026-12-24 09:30\n2026-12-24 08:00,5400,2026-12-24 12:00",
        "r,p,d\n0:30:00,0:15:00,1:30:00\n0:00:00,1:30:00,4:00:00",
    ] {
        assert_eq!(read(file).unwrap(), read(IN_SECONDS).unwrap(), "{file}");
    }
}

#[test]
fn dates_that_leave_a_doubt_are_refused() {
    for (file, words) in [
        ("r,p,d\n2026-12-24,1.5,2026-12-25", ["line 1", "`(h)`"]),
        ("r,p,d\n2026-12-24,90,2026-12-25", ["line 1", "`(min)`"]),
        ("r,p,d\n2026-12-24,90000,2026-12-25", ["line 1", "`unit`"]),
        ("r,p (s),d\n01/02/2026,1,02/02/2026", ["line 2", "one way only"]),
        ("r,p (s),d\n2026-12-24,1,5", ["deadline", "differs in form"]),
        ("r,p,d\n0,1,2\n2026-12-24,1,2026-12-25", ["line 3", "differs in form"]),
        ("r,p,d\n2026-12-24,2026-12-24,2026-12-25", ["processing", "is a date"]),
        ("r,duration_ms,d\n0,1,2", ["line 1", "different units"]),
    ] {
        assert_mentions(read(file).unwrap_err(), &words);
    }
}

#[test]
fn a_file_may_be_gzipped() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(IN_SECONDS.as_bytes()).unwrap();
    assert_eq!(read(encoder.finish().unwrap()).unwrap(), read(IN_SECONDS).unwrap());
}

#[test]
fn weights_are_read_under_any_of_their_names_and_written_again() {
    for name in ["weight", "W", "w_j", "Value", "revenue (EUR)", "profit"] {
        let instance = read(format!("r;p;d;{name}\n0;1,5;2;1.200\n0;1;2;0\n0;1;2;1/3\n")).unwrap();
        assert_eq!(weights(&instance), ["1200", "0", "1/3"]);
        let mut written = Vec::new();
        instance.write(&mut written).unwrap();
        assert!(written.starts_with(b"id,release,processing,deadline,weight\n"));
        assert_eq!(weights(&read(written).unwrap()), weights(&instance));
    }
}

#[test]
fn bad_weights_matter_only_to_their_objective() {
    for (header, cells, words) in [
        ("weight", "heavy", ["line 3", "`heavy`"]),
        ("weight", "-1", ["line 3", "negative"]),
        ("weight", "", ["line 3", "missing"]),
        ("weight", "\"1,000\"", ["line 3", "ambiguous"]),
        ("weight", "1e37", ["jobs.csv", "33 digits"]),
        ("revenue,profit", "1,2", ["line 1", "`revenue` and `profit`"]),
    ] {
        let instance = read(format!("r,p,d,{header}\n0,1,2,1\n0,1,3,{cells}\n")).unwrap();
        assert_eq!(instance, read("r,p,d\n0,1,2\n0,1,3\n").unwrap());
        assert!(instance.weights(Objective::Jobs).is_ok());
        assert_mentions(instance.weights(Objective::Weight).unwrap_err(), &words);
    }
}
