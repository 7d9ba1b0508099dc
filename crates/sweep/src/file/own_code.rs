//! Ties the results of a user's own algorithms and families to the program that made them.
//!
//! Such code changes under the same name, and its old numbers must not pass for new ones.

use std::{env, fs};

use slackline_model::InputError;
use slackline_workload::Families;

use super::library::{Library, Sources};
use crate::error::reading;
use crate::key::Key;
use crate::plan::Plan;

/// Puts a checksum into the keys of all that is not built in: its own, or this program's.
pub(super) fn mark(plan: &mut Plan, library: &Library, sources: Sources) -> Result<(), InputError> {
    let builtin_families = Families::builtin();
    let mut this_program = ThisProgram(None);
    for name in plan.traits.keys() {
        let (base, mut program) = library.origin_of(name);
        if sources.algorithms.is_registered(base) {
            program += this_program.checksum()?;
        }
        plan.programs.extend((!program.is_empty()).then(|| (name.clone(), program)));
    }
    for source in &mut plan.sources {
        let family = &source.workload.family;
        if !builtin_families.knows(family) && sources.families.knows(family) {
            source.identity += &format!(" program={}", this_program.checksum()?);
        }
        if let Some(rival) = &source.rival {
            let program = plan.programs.get(&rival.name).map_or("", String::as_str);
            let values = rival.parameters.iter().filter(|it| !it.is_default);
            let values: String = values.map(|it| format!(" {}={:?}", it.name, it.value)).collect();
            source.identity +=
                &format!("{}{program}{values}", if program.is_empty() { "" } else { " rival=" });
        }
    }
    let code = library.code.iter().flat_map(|code| [code.name(), code.checksum()]);
    let code = Vec::from_iter(code.map(str::as_bytes));
    plan.code = (!code.is_empty()).then(|| Key::of(&code).to_string()[..16].into());
    Ok(())
}

/// It is large, so it is read only if something was compiled into it, and once.
struct ThisProgram(Option<String>);

impl ThisProgram {
    fn checksum(&mut self) -> Result<&str, InputError> {
        if self.0.is_none() {
            let program = env::current_exe().and_then(fs::read);
            self.0 =
                Some(Key::of(&[&program.map_err(reading("this program".as_ref()))?]).to_string());
        }
        Ok(self.0.as_deref().unwrap_or_default())
    }
}
