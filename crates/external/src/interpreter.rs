//! Chooses the Python that runs users' code.

use std::env;
use std::path::{self, Path, PathBuf};

/// The user's choice, the active environment, the one that holds this program, or any.
///
/// The path is absolute if there is such a program, so that it names the same one for a copy of
/// this program, and under another search path.
pub fn interpreter() -> PathBuf {
    let variable = |name| env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let own = || Some(env::current_exe().ok()?.parent()?.parent()?.to_path_buf());
    let conda = variable("CONDA_PREFIX");
    // Many shells activate conda's base by themselves, so that says little of the user's wish.
    let chosen_conda =
        conda.clone().filter(|_| variable("CONDA_DEFAULT_ENV") != Some("base".into()));
    let environments = [variable("VIRTUAL_ENV"), chosen_conda, own(), conda];
    let program = variable("SLACKLINE_PYTHON")
        .or_else(|| environments.into_iter().flatten().find_map(python_of))
        .unwrap_or("python3".into());
    let found = match program.parent() == Some(Path::new("")) {
        true => on_search_path(&program),
        false => Some(program.clone()),
    };
    found.and_then(|found| path::absolute(found).ok()).unwrap_or(program)
}

/// The interpreter of a virtual environment, or of one of conda's.
fn python_of(folder: PathBuf) -> Option<PathBuf> {
    let is_environment = ["pyvenv.cfg", "conda-meta"].iter().any(|it| folder.join(it).exists());
    Some(folder.join("bin/python")).filter(|python| is_environment && python.is_file())
}

fn on_search_path(program: &Path) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|it| it.join(program)).find(|it| it.is_file())
}
