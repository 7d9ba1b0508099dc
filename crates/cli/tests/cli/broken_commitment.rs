//! From a broken commitment to its cause.

use serde_json::{Value, json};

use crate::support::*;

const RASH: &str = "
from slackline import Algorithm

class Rash(Algorithm):
    commitment = 'admission'
    def on_release(self, job, machines):
        machines.assign(job, machines.count - 1, job.processing)
";

fn with_rash(jobs: &str) -> Folder {
    let folder = Folder::new();
    folder.write("mine.py", RASH).write("jobs.csv", jobs);
    folder
}

#[test]
fn the_schedule_and_the_chart_are_still_written_and_the_late_job_is_explained() {
    let folder = with_rash("id,r,p,d\nlong,0,4,6\na,1,2,9\nb,2,1/2,9\n");
    let finished =
        folder.run("simulate jobs.csv -m 2 --algorithm mine.py:Rash --json --gantt run.svg");
    assert_eq!(finished.status, Some(1));
    for words in ["broken commitment", "deadline 6", "machine 2", "`a` for 2, `b` for 0.5"] {
        assert!(finished.stderr.contains(words), "{}", finished.stderr);
    }
    let mut run: Value = serde_json::from_str(&finished.stdout).unwrap();
    run["failure"].as_object_mut().unwrap().remove("reason").unwrap();
    let late = json!({
        "trial": null, "job": "long", "release": "0", "processing": "4", "deadline": "6",
        "admitted": "0", "machine": 2, "lacking": "1/2", "completion": "13/2",
        "ran_instead": [{"job": "a", "time": "2"}, {"job": "b", "time": "1/2"}],
    });
    assert_eq!((&run["failure"], &run["completed"]), (&late, &Value::Null));
    assert_eq!(run["schedule"].as_array().unwrap().len(), 5);
    assert!(folder.read("run.svg").contains("deadline"));
}

#[test]
fn the_printed_commands_shrink_the_instance_and_replay_the_failure() {
    let folder = with_rash("");
    folder.ok("generate poisson --epsilon 1/2 --set jobs=100 -o jobs.csv");
    let mut finished = folder.run("simulate jobs.csv --algorithm mine.py:Rash --speed 1.1");
    for _ in ["search", "simulate"] {
        let [command] = &finished.commands()[..] else { panic!("{}", finished.stderr) };
        finished = folder.shell(command);
        assert!(finished.status == Some(1) && finished.stderr.contains("broken commitment"));
    }
    assert!(finished.stdout.contains("speed = 1.1"), "{}", finished.stdout);
    assert!(folder.read("jobs.shrunk.csv").lines().count() <= 6);
}
