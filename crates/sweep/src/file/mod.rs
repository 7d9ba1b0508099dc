//! Reads an experiment file, and validates all of it before any work.

mod axes;
mod document;
mod idle;
mod library;
mod optimum;
mod own_code;
mod parameters;
mod paths;
mod points;
mod presentation;
mod range;
mod slurm;
mod style;
mod syntax;
mod typed;
mod workloads;

use std::time::Duration;

use slackline_external::Code;
use slackline_model::InputError;
use slackline_online::{AUDIT_COLUMNS, Algorithm, Algorithms, Trials};
use slackline_workload::Workload;

use axes::Axes;
pub(crate) use document::read_text;
use document::{Document, Entry};
pub(crate) use library::{Library, Sources};
pub(crate) use points::Detail;
pub(crate) use presentation::{Presentation, differ_in_presentation_only};

use crate::plan::{MAX_ROWS, Plan};

pub(crate) struct Contents {
    pub(crate) plan: Plan,
    pub(crate) workloads: Vec<Workload>,
    /// Those that were known, and those that the file brings.
    pub(crate) algorithms: Algorithms,
    pub(crate) code: Vec<Code>,
    pub(crate) call_limit: Duration,
    pub(crate) slurm: crate::slurm::Settings,
    pub(crate) presentation: Presentation,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<InputError>,
    pub(crate) line_of_limit: Option<usize>,
}

pub(crate) fn parse(text: &str, sources: Sources, detail: Detail) -> Result<Contents, InputError> {
    let document = Document::parse(text)?;
    let top = document.top().with_keys_of("")?;
    let (grid, optimum) = (top.section("grid")?, top.section("optimum")?);
    let slurm = slurm::settings(&top.section("slurm")?)?;
    let (mut library, mut notes) = (Library::new(&top, sources)?, Vec::new());
    let axes = Axes::read(&top, &grid, &optimum, &mut library, &mut notes)?;
    let repetitions = top.optional("repetitions", |it| it.count(1..=MAX_ROWS))?.unwrap_or(1);
    let variants = workloads::read(&top, &mut library, repetitions, &mut notes)?;
    library.require_all_used()?;
    let instances = variants.iter().map(|variant| variant.source.repetitions).sum();
    let detail = detail.for_grid(&axes);

    let audit = top.optional("audit", Entry::flag)?.unwrap_or(false);
    let audit_columns = if audit { audit_columns(&axes) } else { Vec::new() };
    let extras = variants.iter().flat_map(|it| it.workload.extras()).map(|&name| name.into());
    let rivals = variants.iter().filter_map(|variant| variant.source.rival.as_ref());
    let rivals = rivals.filter_map(|rival| library.algorithms.get(&rival.name).ok());
    let mut plan = Plan {
        seed: top.optional("seed", |it| it.whole(0..=u64::MAX))?.unwrap_or(1),
        trials: top.optional("trials", |it| it.count(1..=Trials::MAX))?.unwrap_or(Trials::DEFAULT),
        audit,
        extras: extras.chain(audit_columns.iter().cloned()).collect(),
        audit_columns,
        names_objective: grid.get("objective").is_some(),
        stopping: optimum::stopping(&optimum)?,
        programs: Default::default(),
        code: None,
        traits: axes
            .distinct_algorithms()
            .chain(rivals)
            .map(|it| (it.name().into(), it.into()))
            .collect(),
        sources: variants.iter().map(|variant| variant.source.clone()).collect(),
        points: points::spell_out(&axes, instances, detail, &mut notes)?,
    };
    workloads::validate(&variants, &plan, &library.algorithms)?;
    own_code::mark(&mut plan, &library, sources)?;
    let base = std::path::absolute(sources.base.join(".")).unwrap_or(sources.base.into());
    let presentation = Presentation::read(&top, &plan, &base)?;
    style::require_fonts(&top, sources.base)?;

    let mut warnings = idle::of_workloads(&variants);
    let workloads = Vec::from_iter(variants.into_iter().map(|variant| variant.workload));
    warnings.extend(idle::of_keys(&top, &plan, &workloads, &axes));
    warnings.extend(idle::of_filters(&top, &presentation, &plan, detail));
    Ok(Contents {
        plan,
        workloads,
        call_limit: library.loader.call_limit,
        algorithms: library.algorithms,
        code: library.code,
        slurm,
        presentation,
        notes,
        warnings,
        line_of_limit: optimum::line_of_limit(&optimum),
    })
}

/// Lends `work` the algorithms and workloads that the experiment `text` can name.
pub(crate) fn with_library<T>(
    text: &str,
    sources: Sources,
    work: impl FnOnce(&mut Library) -> Result<T, InputError>,
) -> Result<T, InputError> {
    let document = Document::parse(text)?;
    work(&mut Library::new(&document.top(), sources)?)
}

fn audit_columns(axes: &Axes) -> Vec<String> {
    let mut columns = AUDIT_COLUMNS.to_vec();
    for measure in axes.distinct_algorithms().flat_map(Algorithm::measures) {
        columns.extend(Some(measure.name()).filter(|name| !columns.contains(name)));
    }
    columns.into_iter().map(String::from).collect()
}
