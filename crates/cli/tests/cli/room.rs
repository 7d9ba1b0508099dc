use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::*;

/// The cases come from an independent, literal model of the rule.
#[test]
fn every_admission_of_the_cases_matches() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/room");
    let folder = Folder::new();
    for case in 1..=6 {
        let read = |extension| fs::read(cases.join(format!("case-{case}.{extension}"))).unwrap();
        let expected: Value = serde_json::from_slice(&read("json")).unwrap();
        let flags = ["algorithm", "machines", "epsilon", "delta"]
            .into_iter()
            .filter(|flag| !expected[flag].is_null())
            .map(|flag| format!(" --{flag} {}", expected[flag].to_string().trim_matches('"')));
        let line = format!("simulate case.csv --json{}", flags.collect::<String>());
        let run = folder.write("case.csv", read("csv")).json(&line);
        let admissions = |of: &Value| -> Vec<_> {
            let fields = |it: &Value| ["job", "machine", "time"].map(|field| it[field].clone());
            of["admissions"].as_array().unwrap().iter().map(fields).collect()
        };
        assert_eq!(admissions(&run), admissions(&expected), "case {case}");
    }
}
