use std::fs;
use std::ops::Range;

use slackline_model::{
    Admission, Instance, Intervals, Job, Objective, Piece, Rational, Schedule, Ticks,
};
use slackline_report::{Gantt, GanttFile};

use crate::support::{Svg, assert_says};

fn chart(
    instance: &Instance,
    schedule: &Schedule,
    optimum: &Schedule,
    window: Option<Range<Rational>>,
) -> String {
    let dir = tempfile::tempdir().unwrap();
    let file = GanttFile::new(&dir.path().join("run.svg")).unwrap();
    let (algorithm, setting) = ("blocking", "ε = 1");
    let optimum_upper = (instance.jobs().len() as i128).into();
    Gantt {
        instance,
        run_instance: instance,
        objective: Objective::Jobs,
        late: None,
        machines: 1,
        algorithm,
        setting,
        schedule,
        optimum,
        optimum_upper,
        window,
    }
    .write(&file)
    .unwrap();
    fs::read_to_string(file.path()).unwrap()
}

fn pieces(list: &[(usize, Ticks, Ticks)]) -> Schedule {
    Schedule::new(
        1,
        list.iter().map(|&(job, start, end)| Piece { job, machine: 0, start, end }).collect(),
    )
}

/// The times that the bars of one colour cover, read off the time axis. The legend's is left out.
fn bars(svg: &Svg, colour: &str) -> Vec<[i64; 2]> {
    let labels = svg
        .named("text")
        .filter_map(|text| Some((text.number("x"), text.text.parse::<f64>().ok()?)));
    let [(from, early), .., (to, late)] = labels.collect::<Vec<_>>()[..] else { panic!("no axis") };
    let time = |x: f64| (early + (x - from) / (to - from) * (late - early)).round() as i64;
    let bars = svg.named("rect").filter(|bar| bar.has("fill", colour)).skip(1);
    bars.map(|bar| [bar.number("x"), bar.number("x") + bar.number("width")].map(time)).collect()
}

#[test]
fn intervals_blocking_periods_and_processing_are_drawn_at_their_times() {
    let instance =
        Instance::parse("id,r,p,d\nparent,0,100,200\nchild,10,2,14\nlost,20,2,24", "jobs").unwrap();
    let mut schedule = pieces(&[(0, 0, 10), (1, 10, 12), (0, 12, 102)]);
    schedule.admissions =
        [(0, 0), (1, 10)].map(|(job, time)| Admission { job, machine: 0, time }).into();
    schedule.intervals = vec![
        Intervals { parent: None, end: 150, blocking: Vec::new() },
        Intervals { parent: Some(0), end: 13, blocking: vec![13..30, 35..77] },
    ];
    let optimum = pieces(&[(1, 10, 12), (2, 20, 22), (0, 30, 130)]);

    let text = chart(&instance, &schedule, &optimum, Some(5.into()..45.into()));
    assert_says(
        &text,
        &["blocking completes 2 of 3 jobs", "The optimum completes 3", "rejected", "lost"],
    );
    let svg = Svg::parse(&text);
    let [processing, interval, blocking, gained] =
        ["#0072B2", "#338EC1", "#EEC059", "#E18E4C"].map(|colour| bars(&svg, colour));
    assert_eq!(processing, [[5, 10], [12, 45], [10, 12], [10, 12], [30, 45]]);
    assert_eq!(interval, [[5, 45], [10, 13]]);
    assert_eq!(blocking, [[13, 30], [35, 45]]);
    assert_eq!(gained, [[20, 22]]);
}

#[test]
fn many_jobs_make_a_small_chart_that_does_not_call_an_unproven_schedule_optimal() {
    let jobs =
        (0..20_000).map(|job| Job { release: job, processing: 2, deadline: job + 4 }).collect();
    let every_other: Vec<_> =
        (0..20_000).step_by(2).map(|job| (job, job as Ticks, job as Ticks + 2)).collect();
    let schedule = pieces(&every_other);
    let text = chart(&Instance::new(jobs, 1).unwrap(), &schedule, &schedule, None);
    assert!(text.len() < 200_000, "{} bytes", text.len());
    assert_says(
        &text,
        &[
            "found completes 10,000; the optimum, at most 20,000",
            "releases of rejected jobs",
            "merged",
        ],
    );
}

#[test]
fn an_instance_without_jobs_has_an_empty_chart() {
    let text = chart(&Instance::new(Vec::new(), 1).unwrap(), &pieces(&[]), &pieces(&[]), None);
    assert_says(&text, &["completes 0 of 0 jobs"]);
}
