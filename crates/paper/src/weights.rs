//! What the paper's introduction says of jobs with weights. It gives only orders of growth, so the
//! algorithms of `docs/weights.md` stand in, and are held to Slackline's own constants.

use slackline_model::Objective;
use slackline_report::number::{counted, measure, percent, span};
use slackline_report::{Table, Verdict};
use slackline_workload::FORCED_RATIO;

use crate::evidence::{Evidence, Run, grouped, largest, worst_ratio};
use crate::judging::Judging;
use crate::topic::{Source, Topic, experiment, text_of};

pub(crate) const TOPIC: Topic = Topic {
    source: Source::Introduction,
    claims: &[greedy, doubling, ransom, toll],
    experiments: &[
        experiment!("utilisation"),
        experiment!("ransom", "paper/"),
        experiment!("weights"),
    ],
    inputs: &[("three-jobs.csv", text_of!("paper/three-jobs.csv"))],
};

/// A ratio counts as growing like its bound if it comes this close to it at every ε.
const TIGHT: f64 = 0.99;

fn runs_of<'a>(evidence: &Evidence<'a>, algorithm: &str, objective: Objective) -> Vec<Run<'a>> {
    evidence.select_for(objective, |run| run.point.algorithm == algorithm)
}

fn share(run: &Run) -> f64 {
    run.ratio().low / run.point.sharp_bound.unwrap_or(f64::NAN)
}

/// The worst run at each ε, from the least ε up.
fn worst_by_epsilon<'a>(runs: &[Run<'a>]) -> Vec<Run<'a>> {
    let groups = grouped(runs, |run| &run.point.epsilon).into_values();
    groups.filter_map(|runs| largest(&runs, |run| run.ratio().low)).collect()
}

/// Adds to the finding how the worst ratio changes with ε. One ε decides nothing.
fn follow_epsilon(verdict: &mut Verdict, worst: &[Run]) {
    verdict.require(worst.len() > 1);
    if let [least, .., most] = worst {
        verdict.finding += &format!(
            " From ε = {} to {} the worst ratio goes from {} to {}.",
            most.point.epsilon.to_decimal(),
            least.point.epsilon.to_decimal(),
            span(most.ratio()),
            span(least.ratio())
        );
    }
}

fn greedy(evidence: &Evidence) -> Verdict {
    let statement = "With w = p on one machine, a greedy algorithm that commits upon arrival has \
        the ratio Θ(1/ε). Here `greedy` is held to 1 + 1/ε, and must reach it.";
    let mut verdict = Verdict::open("Utilisation with commitment", statement, &["utilisation"]);
    let runs = runs_of(evidence, "greedy", Objective::Size);
    verdict.hold_to_own_bound(&runs, "greedy-for-utilisation");
    let (single, parallel): (Vec<Run>, _) = runs.iter().partition(|run| run.point.machines == 1);
    let worst = worst_by_epsilon(&single);
    follow_epsilon(&mut verdict, &worst);
    verdict.require(worst.iter().all(|run| share(run) >= TIGHT));
    verdict.remarks.push("That no algorithm with commitment does better is not tested.".into());
    verdict.remarks.extend(largest(&parallel, |run| run.ratio().low).map(|run| {
        format!(
            "For m machines the paper cites an algorithm whose ratio grows like the m-th root of \
             1/ε, which Slackline does not have. `greedy` is held to 2 + 1/ε there, and has the \
             ratio {} at ε = {} and m = {}.",
            span(run.ratio()),
            run.point.epsilon.to_decimal(),
            run.point.machines
        )
    }));
    verdict
}

fn doubling(evidence: &Evidence) -> Verdict {
    let statement = "With w = p and no commitment, there is a constant ratio whatever the slack. \
        Here `doubling` is held to 4, on one machine.";
    let mut verdict = Verdict::open("Utilisation without commitment", statement, &["utilisation"]);
    let runs = runs_of(evidence, "doubling", Objective::Size);
    verdict.hold_to_own_bound(&runs, "doubling");
    follow_epsilon(&mut verdict, &worst_by_epsilon(&runs));

    // The control: inputs on which even commitment stays below the constant would test nothing.
    let mut control = runs_of(evidence, "greedy", Objective::Size);
    control.retain(|it| runs.iter().any(|run| run.measured.instance == it.measured.instance));
    let constant = runs.first().and_then(|run| run.point.sharp_bound).unwrap_or(f64::NAN);
    verdict.require(worst_ratio(&control).low > constant);
    if !control.is_empty() {
        let worst = span(worst_ratio(&control));
        verdict.finding +=
            &format!(" On the same inputs `greedy`, which commits, reaches {worst}.");
    }
    verdict
}

fn model(run: &Run) -> &'static str {
    match run.point.delta {
        _ if run.point.algorithm == "greedy" => "upon arrival",
        Some(_) => "δ-commitment",
        None => "upon admission",
    }
}

fn ransom(evidence: &Evidence) -> Verdict {
    let statement = "With general weights, no commitment model allows a bounded ratio. Here \
        `ransom` must force each ratio R that it is asked for.";
    let mut verdict = Verdict::open("Weights with commitment", statement, &["ransom"]);
    let games = evidence.select_for(Objective::Weight, |run| run.row.workload.family == "ransom");
    let games = verdict.having(&games, &[FORCED_RATIO]);
    verdict.remarks.push(
        "The game is Slackline’s own, and its proof has had no peer review. It needs ε < 1/m with \
         commitment upon admission, and ε < δ + 1/m with δ-commitment. Nothing is tested for \
         larger slack, for which the paper itself cites a bounded ratio with δ-commitment."
            .into(),
    );
    let forced = |run: &Run| run.measure(FORCED_RATIO).unwrap_or(f64::NAN);
    let Some(highest) = largest(&games, forced) else {
        return verdict;
    };
    let won = Vec::from_iter(games.iter().copied().filter(|run| run.ratio().low >= forced(run)));
    verdict.decide(won.clone(), games.iter().copied().filter(|run| run.ratio().high < forced(run)));
    let least = games.iter().map(|run| run.ratio().low / forced(run)).fold(f64::NAN, f64::min);
    verdict.closeness = Some(format!("forces at least {} of the ratio asked for", percent(least)));
    verdict.finding = format!(
        "`ransom` forced its ratio in {} of {} against {}, with R up to {} and at most {}.",
        won.len(),
        counted(games.len(), "game"),
        counted(grouped(&games, |run| &run.point.algorithm).len(), "algorithm"),
        measure(forced(&highest)),
        counted(games.iter().map(|run| run.measured.jobs).max().unwrap_or(0), "job"),
    );
    verdict.require(grouped(&won, model).len() == 3);
    let groups = grouped(&games, |run| (model(run), &*run.point.algorithm)).into_iter();
    let rows = groups.map(|((model, algorithm), runs)| {
        vec![model.into(), algorithm.into(), runs.len().into(), worst_ratio(&runs).into()]
    });
    let (caption, titles) =
        ("The games of ransom.", ["commits", "algorithm", "games", "worst ratio"]);
    verdict.table = Some(Table::new("ransom-games", caption, &titles, rows.collect()));
    verdict
}

fn toll(evidence: &Evidence) -> Verdict {
    let statement = "With general weights and no commitment, there is a ratio of O(1/ε²). Here \
        `toll` is held to the lower 9/ε + 46, on any number of machines.";
    let mut verdict = Verdict::open("Weights without commitment", statement, &["weights"]);
    let runs = [Objective::Weight, Objective::Size].map(|it| runs_of(evidence, "toll", it));
    verdict.hold_to_own_bound(&runs.concat(), "toll");
    follow_epsilon(&mut verdict, &worst_by_epsilon(&runs[0]));
    verdict
}
