//! The checker as a program.

use std::fs;
use std::process::Command;

const JOBS: &str =
    "id,release,processing,deadline,weight\n\"a,\n1\",0,1/2,0.5,0.25\nb,0,1/3,0.5,1\n";
const PROOF: &str = "slackline certificate 1\nmachines 1 migration no objective weight\n\
                     jobs 2 ticks 6 units 4\nlower 4 upper 4\nschedule 1 1\n1 0 0 2\n\
                     part 2 0 1\nprices 1 3 1 0\ncount 4\nend\n";

fn run(jobs: &str, proof: &str) -> (i32, String) {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("jobs.csv"), jobs).unwrap();
    fs::write(dir.path().join("jobs.proof"), proof).unwrap();
    let mut program = Command::new(env!("CARGO_BIN_EXE_slackline-verify"));
    let output = program.args(["jobs.csv", "jobs.proof"]).current_dir(&dir).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn its_status_tells_a_proof_from_a_bad_one_and_from_a_bad_instance() {
    let certified = "certified: 1 ≤ OPT ≤ 1; m = 1, without migration, objective weight\n";
    assert_eq!(run(JOBS, PROOF), (0, certified.into()));
    let (status, text) = run(&JOBS.replace("0,1/2,", "0,1/6,"), PROOF);
    assert!(status == 1 && text.contains("the rule `count` fails in line 9"), "{text}");
    let (status, text) = run(&JOBS.replace("0,1/2,", "0,1/7,"), PROOF);
    assert!(status == 1 && text.contains("the rule `instance` fails"), "{text}");
    let (status, text) = run(&JOBS.replace("b,0,", "b,"), PROOF);
    assert!(status == 2 && text.contains("jobs.csv: row 3"), "{text}");
}
