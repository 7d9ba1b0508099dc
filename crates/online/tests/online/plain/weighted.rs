//! `toll` and `doubling` as the manual states them, one tick at a time, and the optimum by enumeration.

use std::cmp::Reverse;

use slackline_model::{Job, Rational, Ticks};
use slackline_online::Setting;

/// The job, the machine and the time of each admission, and when each job finishes.
#[derive(Debug, PartialEq)]
pub(crate) struct History {
    pub(crate) admissions: Vec<(usize, usize, Ticks)>,
    pub(crate) completions: Vec<Option<Ticks>>,
}

impl History {
    fn new(jobs: &[Job]) -> Self {
        Self { admissions: Vec::new(), completions: vec![None; jobs.len()] }
    }

    fn admission(&self, job: usize) -> Option<Ticks> {
        self.admissions.iter().find(|it| it.0 == job).map(|it| it.2)
    }
}

fn ticks(jobs: &[Job]) -> std::ops::Range<Ticks> {
    0..jobs.iter().map(|job| job.deadline).max().unwrap_or(0)
}

/// It decides at every tick, so this also tests that releases and completions are events enough.
pub(crate) fn toll(jobs: &[Job], weights: &[Rational], setting: &Setting) -> History {
    let stretch = setting.epsilon.clone().min(1.into()) / 2 + 1;
    let mut order = Vec::from_iter(0..jobs.len());
    order.sort_by_key(|&k| (Reverse(&weights[k] / jobs[k].processing), jobs[k].release, k));
    let mut left = Vec::from_iter(jobs.iter().map(|job| job.processing));
    let mut stacks = vec![Vec::<usize>::new(); setting.machines];
    let mut history = History::new(jobs);
    for now in ticks(jobs) {
        loop {
            let toll = |stack: &[usize], k: usize| {
                stack.iter().fold(Rational::from(0), |sum, &j| {
                    let slack =
                        jobs[j].deadline - history.admission(j).unwrap() - jobs[j].processing;
                    sum + &weights[j] * Rational::new(jobs[k].processing, slack).min(1.into()) * 2
                })
            };
            let is_available = |&k: &usize| {
                let Job { release, processing, deadline } = jobs[k];
                release <= now
                    && history.admission(k).is_none()
                    && Rational::from(deadline - now) >= &stretch * processing
            };
            let can_pay = |&k: &usize| stacks.iter().any(|stack| weights[k] >= toll(stack, k));
            let Some(k) = order.iter().copied().filter(is_available).find(can_pay) else {
                break;
            };
            let machine = (0..stacks.len()).min_by_key(|&i| toll(&stacks[i], k)).unwrap();
            history.admissions.push((k, machine, now));
            stacks[machine].insert(0, k);
            let mut finish = now;
            stacks[machine].retain(|&j| {
                let is_kept = finish + left[j] <= jobs[j].deadline;
                finish += if is_kept { left[j] } else { 0 };
                is_kept
            });
        }
        for stack in stacks.iter_mut().filter(|stack| !stack.is_empty()) {
            left[stack[0]] -= 1;
            if left[stack[0]] == 0 {
                history.completions[stack.remove(0)] = Some(now + 1);
            }
        }
    }
    history
}

pub(crate) fn doubling(jobs: &[Job]) -> History {
    let mut left = Vec::from_iter(jobs.iter().map(|job| job.processing));
    let (mut waiting, mut running) = (Vec::<usize>::new(), None::<usize>);
    let mut history = History::new(jobs);
    for now in ticks(jobs) {
        waiting.extend((0..jobs.len()).filter(|&k| jobs[k].release == now));
        waiting.sort_by_key(|&k| (Reverse(jobs[k].processing), jobs[k].release, k));
        let is_urgent = |k: usize| jobs[k].deadline - now == left[k];
        let mut started = Vec::new();
        if running.is_none() && !waiting.is_empty() {
            running = Some(waiting.remove(0));
            started.extend(running);
        }
        if let Some(place) = waiting.iter().position(|&k| is_urgent(k))
            && let Some(j) = &mut running
            && jobs[waiting[place]].processing > 2 * jobs[*j].processing
        {
            std::mem::swap(&mut waiting[place], j);
            started.push(*j);
        }
        waiting.retain(|&k| !is_urgent(k));
        started.retain(|&k| history.admission(k).is_none());
        history.admissions.extend(started.into_iter().map(|k| (k, 0, now)));
        if let Some(j) = running {
            left[j] -= 1;
            if left[j] == 0 {
                (history.completions[j], running) = (Some(now + 1), None);
            }
        }
    }
    history
}

/// No schedule is worth more, even with migration; on one machine this is the optimum. It tries each
/// set of jobs, and asks that no interval be left more work than its machines can do.
pub(crate) fn optimum_at_most(jobs: &[Job], weights: &[Rational], machines: usize) -> Rational {
    let members = |set: usize| (0..jobs.len()).filter(move |job| set >> job & 1 == 1);
    let fits = |&set: &usize| {
        let intervals = members(set).flat_map(|a| members(set).map(move |b| (a, b)));
        intervals.map(|(a, b)| (jobs[a].release, jobs[b].deadline)).all(|(start, end)| {
            let inside = |job: Job| {
                let outside = (start - job.release).max(0) + (job.deadline - end).max(0);
                (job.processing - outside).max(0)
            };
            let work: Ticks = members(set).map(|job| inside(jobs[job])).sum();
            end <= start || work <= (end - start) * machines as Ticks
        })
    };
    let worth = |set| members(set).fold(Rational::from(0), |sum, job| sum + &weights[job]);
    (0..1 << jobs.len()).filter(fits).map(worth).max().unwrap()
}
