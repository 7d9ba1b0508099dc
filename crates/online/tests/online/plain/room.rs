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

/// The account of `room-credit`.
pub(crate) struct Credit {
    pub(crate) epsilon: Rational,
    /// σ, δ and K
    pub(crate) cautious: [Rational; 3],
    pub(crate) balance: f64,
    /// How often it has become bold or cautious.
    pub(crate) turns: usize,
}

impl Credit {
    /// What is left of the earning after the price of these margins, in units of the size.
    fn saving(&self, own: f64, below: f64) -> f64 {
        let [sigma, delta, k] = self.cautious.each_ref().map(Rational::to_f64);
        let (g, eta) = (1.0 + sigma + k, self.epsilon.to_f64() - delta);
        let price = |room: f64, below: f64| {
            g / sigma * ((1.0 + sigma / room) * (1.0 + 1.0 / (below + sigma))).ln()
                + (1.0 + delta) * (1.0 + ((1.0 + sigma) * g / (sigma * eta * room)).max(1.0).ln())
        };
        price(k.min(delta - sigma), k) - price(own.min(below), below)
    }

    fn covers(&self, [sigma, delta, k]: &[Rational; 3]) -> bool {
        self.balance + self.saving((delta - sigma).to_f64(), k.to_f64()) >= 0.0
    }
}

pub(crate) fn run(instance: &Instance, machines: usize, constants: &[Rational; 3]) -> Plain {
    run_on_credit(instance, machines, constants, None)
}

pub(crate) fn run_on_credit(
    instance: &Instance,
    machines: usize,
    bold @ [sigma, bold_delta, _]: &[Rational; 3],
    mut credit: Option<&mut Credit>,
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
                *release <= now && deadline - &now >= (bold_delta + 1) * size
            });
            let Some(row) = available.min_by_key(|&row| (&jobs[row][1], &jobs[row][0], row)) else {
                break None;
            };
            let rooms = stacks.iter().map(|stack| room(stack, &now, sigma)).enumerate();
            let (machine, most) =
                rooms.rev().max_by_key(|(_, it)| (it.is_none(), it.clone())).unwrap();
            let [_, size, deadline] = jobs[row].clone();
            let short = credit.as_ref().filter(|credit| !credit.covers(bold));
            let [_, delta, k] = short.map_or(bold, |credit| &credit.cautious);
            if &deadline - &now < (delta + 1) * &size {
                unadmitted.retain(|&other| other != row);
                continue;
            }
            let lack = most.as_ref().map(|most| (sigma + 1 + k) * &size - most);
            if let Some(lack) = lack.filter(Rational::is_positive) {
                break Some(&now + lack / sigma);
            }
            if let Some(credit) = &mut credit {
                let left = |time: &Rational| (time / &size - sigma - 1).to_f64();
                let below = most.as_ref().map_or(f64::INFINITY, left);
                let was_bold = credit.covers(bold);
                credit.balance += credit.saving(left(&(&deadline - &now)), below);
                credit.turns += usize::from(was_bold != credit.covers(bold));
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
