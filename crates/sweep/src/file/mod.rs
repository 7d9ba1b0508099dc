//! Reads an experiment file, and validates all of it before any work.

mod axes;
mod document;
mod external;
mod figures;
mod idle;
mod optimum;
mod own_code;
mod paths;
mod points;
mod range;
mod slurm;
mod syntax;
mod workloads;

use std::path::Path;

use slackline_external::External;
use slackline_model::InputError;
use slackline_online::{AUDIT_COLUMNS, Algorithm, Algorithms};
use slackline_results::FigureSpec;
use slackline_workload::{Families, Workload};

use axes::Axes;
use document::{Document, Entry, Table};
pub(crate) use external::algorithms_of;
pub(crate) use figures::{differ_in_figures_only, figures};
pub(crate) use points::Detail;

use crate::plan::{MAX_ROWS, Plan};

/// The keys at the top of the file and in each table that has fixed ones.
const KEYS: [(&str, &[&str]); 4] = [
    (
        "",
        &[
            "seed",
            "repetitions",
            "algorithms",
            "algorithm",
            "call_limit",
            "audit",
            "grid",
            "optimum",
            "workload",
            "figure",
            "slurm",
        ],
    ),
    ("grid", &["epsilon", "delta", "delta_fraction", "machines", "beta", "gamma"]),
    ("optimum", &["solver", "time_limit", "work_limit", "gap", "migration"]),
    (
        "slurm",
        &["partition", "account", "time", "memory", "cores", "tasks", "max_running", "options"],
    ),
];

pub(crate) struct Contents {
    pub(crate) plan: Plan,
    pub(crate) workloads: Vec<Workload>,
    /// Those that were known, and the `externals`.
    pub(crate) algorithms: Algorithms,
    pub(crate) externals: Vec<External>,
    pub(crate) slurm: crate::slurm::Settings,
    pub(crate) figures: Vec<FigureSpec>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<InputError>,
    pub(crate) line_of_limit: Option<usize>,
}

/// Paths in `text` are relative to `base`. `copies` holds the code of its algorithms as submitted.
pub(crate) fn parse(
    text: &str,
    base: &Path,
    copies: Option<&Path>,
    algorithms: &Algorithms,
    families: &Families,
    detail: Detail,
) -> Result<Contents, InputError> {
    let document = Document::parse(text)?;
    let top = document.top().with_keys_of("")?;
    let (grid, optimum) = (top.section("grid")?, top.section("optimum")?);
    let slurm = slurm::settings(&top.section("slurm")?)?;
    let mut notes = Vec::new();
    let (algorithms, externals) = external::read(&top, base, copies, algorithms)?;
    let axes = Axes::read(&top, &grid, &optimum, &algorithms, &mut notes)?;
    let repetitions = top.optional("repetitions", |it| it.count(1..=MAX_ROWS))?.unwrap_or(1);
    let variants = workloads::read(&top, base, families, repetitions, &mut notes)?;
    let instances = variants.iter().map(|variant| variant.source.repetitions).sum();
    let detail = detail.for_grid(&axes);
    let points = points::spell_out(&axes, instances, detail, &mut notes)?;
    workloads::validate(&variants, &points, &algorithms)?;

    let mut warnings = idle::of_workloads(&variants);
    let (sources, workloads): (_, Vec<Workload>) =
        variants.into_iter().map(|variant| (variant.source, variant.workload)).unzip();
    let audit = top.optional("audit", Entry::flag)?.unwrap_or(false);
    let audited = if audit { AUDIT_COLUMNS } else { &[] };
    let extras = workloads.iter().flat_map(Workload::extras).chain(audited);
    let mut plan = Plan {
        seed: top.optional("seed", |it| it.whole(0..=u64::MAX))?.unwrap_or(1),
        audit,
        stopping: optimum::stopping(&optimum)?,
        programs: Default::default(),
        extras: extras.map(|&name| name.into()).collect(),
        sources,
        points,
    };
    own_code::mark(&mut plan, axes.algorithms.iter().copied().map(Algorithm::name), &externals)?;
    let figures = figures::read(&top, &plan)?;
    let line_of_limit = optimum::line_of_limit(&optimum);
    warnings.extend(idle::of_keys(&top, &plan, &workloads, &axes));
    warnings.extend(idle::of_filters(&top, &figures, &plan, detail));
    Ok(Contents {
        plan,
        workloads,
        algorithms,
        externals,
        slurm,
        figures,
        notes,
        warnings,
        line_of_limit,
    })
}
