//! A user's process may do what any program does.

use crate::support::*;

#[test]
fn files_are_complete_once_the_algorithm_is_dropped_also_after_a_failure() {
    let folder = Folder::with(
        "import atexit
place = os.path.dirname(__file__)
log = open(place + '/global', 'a')
atexit.register(lambda: print('bye', file=log))
class A(Algorithm):
    def __init__(self, setting):
        self.log, self.cycle = open(place + '/own', 'a'), self
    def on_release(self, job, machines):
        print(job.id, file=log)
        print(job.id, file=self.log)
        assert job.id < 1",
    );
    folder.algorithm("A").run(&instance("0,1,2"), &setting("1", 1)).unwrap();
    assert_eq!([folder.read("global"), folder.read("own")], ["0\nbye\n", "0\n"]);
    assert!(folder.algorithm("A").run(&instance("0,1,2 1,1,3"), &setting("1", 1)).is_err());
    assert_eq!([folder.read("global"), folder.read("own")], ["0\nbye\n0\n1\nbye\n", "0\n0\n1\n"]);
}

#[test]
fn a_program_may_open_its_input_and_output_by_name_and_sees_the_end_of_its_input() {
    let folder = Folder::with("");
    let script = "echo slackline 1 >/dev/stdout; while read -r word _; do case $word in \
        start) echo ready none no none 1;; release) echo assign 0 0 0;; decide) echo done; esac; \
        done </dev/stdin; echo ended >last";
    let run = folder.script(script).unwrap().run(&instance("0,1,2"), &setting("1", 1));
    assert_eq!(run.unwrap().completed, 1);
    assert_eq!(folder.read("last"), "ended\n");
}

#[test]
fn a_program_that_ignores_the_end_of_its_input_is_killed() {
    let folder = Folder::with("");
    drop(folder.script("echo $$ >pid; echo slackline 1; exec sleep 600").unwrap());
    let mut ask = std::process::Command::new("sh");
    ask.args(["-c", &format!("kill -0 {} 2>/dev/null", folder.read("pid").trim())]);
    assert!(!ask.status().unwrap().success());
}

#[test]
fn an_answer_may_begin_before_a_long_request_has_been_read() {
    let folder = Folder::with("");
    let script = "echo slackline 1; while read -r word job _; do case $word in start) echo ready \
        none no none 1;; release) echo withdraw $job;; decide) echo done; esac; done";
    let jobs = instance(&"0,1000000,2000000 ".repeat(12_000));
    assert_eq!(folder.script(script).unwrap().run(&jobs, &setting("1", 1)).unwrap().completed, 0);
}

#[test]
fn multiprocessing_runs_the_code_as_it_was_loaded_however_it_starts_processes() {
    let folder = Folder::with(
        "import multiprocessing
def size(job):
    from lib.rules import FACTOR
    return FACTOR * job.processing
class A(Algorithm):
    def __init__(self, setting, method='fork'):
        self.context = multiprocessing.get_context(method)
    def on_release(self, job, machines):
        with self.context.Pool(1) as pool:
            if pool.apply(size, [job]) == 6:
                machines.assign(job, 0)",
    );
    folder.write("lib/rules.py", "FACTOR = 2");
    let algorithm = folder.algorithm("A");
    folder.write("mine.py", "");
    std::fs::remove_dir_all(folder.path("lib")).unwrap();
    for method in ["fork", "spawn", "forkserver"] {
        let algorithm = algorithm.clone().with_value("method", method).unwrap();
        assert_eq!(algorithm.run(&instance("0,3,7"), &setting("1", 1)).unwrap().completed, 1);
    }
}
