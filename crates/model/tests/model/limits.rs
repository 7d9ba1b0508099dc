use std::io::{self, Read};

use slackline_model::limits::*;
use slackline_model::{Instance, Job, Rational, text};

use crate::support::*;

#[test]
fn exponents_and_digits_beyond_exact_time_are_refused_at_once() {
    let many_digits = "1".repeat(40);
    let long = format!("0.{}", "0".repeat(MAX_NUMBER_LENGTH));
    for number in [
        "1e999999999",
        "1e-999999999",
        "1e99999999999999999999999999999999999999999",
        &many_digits,
        &long,
    ] {
        assert_mentions(number.parse::<Rational>().unwrap_err(), &["beyond exact time"]);
        assert_mentions(
            read(format!("r,p,d\n0,1,{number}\n")).unwrap_err(),
            &["line 2", "beyond exact time"],
        );
    }
}

#[test]
fn the_latest_time_is_two_to_the_112() {
    assert_eq!(read(format!("r,p,d\n0,1,{MAX_TICKS}\n")).unwrap().jobs()[0].deadline, 1 << 112);
    assert_mentions(
        read(format!("r,p,d\n0,1,{}\n", MAX_TICKS + 1)).unwrap_err(),
        &["line 2", "beyond exact time"],
    );
}

#[test]
fn a_common_denominator_that_outgrows_exact_time_names_its_line() {
    assert_mentions(
        read("r,p,d\n0,1,1e20\n0,1e-20,1\n").unwrap_err(),
        &["line 3", "common denominator"],
    );
}

#[test]
fn an_endless_line_is_refused() {
    let endless = b"r,p,d\n".chain(io::repeat(b'1'));
    assert_mentions(text::read(endless).unwrap_err(), &["line 2", "longer than 1 MiB"]);
    assert!(text::read(io::repeat(b'1').take(MAX_LINE_BYTES as u64)).is_ok());
}

#[test]
fn an_endless_file_is_refused() {
    assert_mentions(text::read(io::repeat(b'\n')).unwrap_err(), &["more than 1 GiB"]);
}

#[test]
fn too_many_jobs_are_refused() {
    let jobs = vec![Job { release: 0, processing: 0, deadline: 0 }; MAX_JOBS + 1];
    assert_mentions(Instance::new(jobs, 1).unwrap_err(), &["more than 20000000 jobs"]);
}

#[test]
fn machines_go_from_one_to_ten_thousand() {
    assert_eq!(
        [0, 1, MAX_MACHINES, MAX_MACHINES + 1].map(|m| require_machines(m).is_ok()),
        [false, true, true, false]
    );
}
