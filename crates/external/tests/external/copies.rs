//! A copy of a user's code does what the original did.

use slackline_external::Loader;
use slackline_workload::Request;

use crate::support::*;

const READS_DATA: &str = "from lib.sizes import SIZE
def f(setting):
    start = int(open(os.path.dirname(__file__) + '/start.txt').read())
    yield start, SIZE, 100 + setting.rng.randrange(10**9)";

#[test]
fn a_copy_has_the_same_checksum_seed_and_data_files_after_an_edit() {
    let folder = Folder::with(READS_DATA);
    folder.write("lib/__init__.py", "# coding: latin-1");
    folder.write("lib/sizes.py", "SIZE = 3");
    folder.write("start.txt", "5");
    let (copies, name) = (folder.path("out/code"), "mine.py:f");
    let made_by = |loader: Loader, name: &str| {
        let workload = loader.family(name).unwrap().configure(&Default::default()).unwrap();
        let (setting, algorithm) = (setting("1", 1), builtin("edf"));
        let generated = workload.generate(&Request::new(&setting, &algorithm, 1, 0)).unwrap();
        (workload.identity().to_owned(), generated.instance.jobs()[0])
    };
    let code = folder.loader().family(name).unwrap().code().clone();
    assert_eq!(
        code.files(),
        ["mine.py", "lib/__init__.py", "lib/sizes.py"].map(|it| folder.path(it))
    );
    code.keep_copy(&copies).unwrap();
    let original = made_by(folder.loader(), name);

    folder.write("lib/sizes.py", "SIZE = 4");
    let (identity, job) = made_by(folder.loader(), name);
    assert_ne!(identity, original.0);
    assert_eq!((job.release, job.processing, job.deadline), (5, 4, original.1.deadline));

    folder.write("mine.py", "");
    assert_eq!(made_by(Loader { copies: Some(&copies), ..folder.loader() }, name), original);
}

#[test]
fn the_checksum_is_the_one_that_stored_results_have() {
    let folder = Folder::with("");
    folder.write("mine.py", "import slackline\nclass A(slackline.Algorithm): pass\n");
    let checksum = "925054fda1376f3cd3eff96575663be0025062558633a0be3ae9dba21caca8ea";
    assert_eq!(folder.loader().python("mine.py:A").unwrap().code().checksum(), checksum);
}
