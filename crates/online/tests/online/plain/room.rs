//! The room algorithm from its definitions, in fractions.

use slackline_model::{Instance, Rational};

/// A machine's room just before and just after an event. None is infinite.
pub(crate) struct Change {
    pub(crate) time: Rational,
    pub(crate) before: Option<Rational>,
    pub(crate) after: Option<Rational>,
    /// The size of the job, if this is an admission.
    pub(crate) admitted: Option<Rational>,
}

pub(crate) struct Plain {
    /// Row, machine and time.
    pub(crate) admissions: Vec<(usize, usize, Rational)>,
    pub(crate) changes: Vec<Vec<Change>>,
}

/// The deadline and the remaining work of each job, from the bottom up.
type Stack = Vec<(Rational, Rational)>;

fn room(stack: &Stack, now: &Rational, sigma: &Rational) -> Option<Rational> {
    let margin = |place: usize| {
        let work = stack[place..].iter().fold(Rational::from(0), |sum, (_, left)| sum + left);
        &stack[place].0 - now - (sigma + 1) * work
    };
    (0..stack.len()).map(margin).min()
}

pub(crate) fn run(
    instance: &Instance,
    machines: usize,
    [sigma, delta, k]: &[Rational; 3],
) -> Plain {
    let jobs: Vec<_> = (instance.jobs().iter())
        .map(|job| [job.release, job.processing, job.deadline].map(|ticks| instance.time(ticks)))
        .collect();
    let mut plain = Plain { admissions: Vec::new(), changes: Vec::new() };
    plain.changes.resize_with(machines, Vec::new);
    let (mut stacks, mut now) = (vec![Stack::new(); machines], Rational::from(0));
    let mut unadmitted: Vec<usize> = (0..jobs.len()).collect();
    loop {
        let mut note = |machine: usize, before, stack: &Stack, admitted| {
            let after = room(stack, &now, sigma);
            plain.changes[machine].push(Change { time: now.clone(), before, after, admitted });
        };
        for (machine, stack) in stacks.iter_mut().enumerate() {
            let before = room(stack, &now, sigma);
            if stack.pop_if(|(_, left)| !left.is_positive()).is_some() {
                note(machine, before, stack, None);
            }
        }
        let alarm = loop {
            let available = unadmitted.iter().copied().filter(|&row| {
                let [release, size, deadline] = &jobs[row];
                *release <= now && deadline - &now >= (delta + 1) * size
            });
            let Some(row) = available.min_by_key(|&row| (&jobs[row][1], &jobs[row][0], row)) else {
                break None;
            };
            let rooms = stacks.iter().map(|stack| room(stack, &now, sigma)).enumerate();
            let (machine, most) =
                rooms.rev().max_by_key(|(_, it)| (it.is_none(), it.clone())).unwrap();
            let [_, size, deadline] = jobs[row].clone();
            let lack = most.as_ref().map(|most| (sigma + 1 + k) * &size - most);
            if let Some(lack) = lack.filter(Rational::is_positive) {
                break Some(&now + lack / sigma);
            }
            stacks[machine].push((deadline, size.clone()));
            note(machine, most, &stacks[machine], Some(size));
            plain.admissions.push((row, machine, now.clone()));
            unadmitted.retain(|&other| other != row);
        };
        let releases = jobs.iter().map(|job| job[0].clone()).filter(|release| *release > now);
        let completions = stacks.iter().filter_map(|stack| Some(&now + &stack.last()?.1));
        let Some(next) = releases.chain(completions).chain(alarm).min() else {
            return plain;
        };
        for (_, left) in stacks.iter_mut().filter_map(|stack| stack.last_mut()) {
            *left = &*left - (&next - &now);
        }
        now = next;
    }
}
