//! Writes certificates, and finds the least claims that the checker accepts in them.

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use slackline_verify::{Certified, Refusal, certificate};

use crate::enumeration::{Case, HORIZON};

pub(crate) fn list(numbers: &[usize]) -> String {
    let lasts = [0].iter().chain(numbers);
    let steps =
        numbers.iter().zip(lasts).map(|(&it, &last)| format!(" {}", it as i64 - last as i64));
    format!("{}{}", numbers.len(), steps.collect::<String>())
}

/// The least number up to `most` that is `accepted`.
fn least(most: i128, accepted: impl Fn(i128) -> bool) -> i128 {
    let (mut low, mut high) = (0, most);
    while low < high {
        let middle = (low + high) / 2;
        (low, high) = if accepted(middle) { (low, middle) } else { (middle + 1, high) };
    }
    low
}

impl Case {
    pub(crate) fn check(&self, text: &str) -> Result<Certified, Refusal> {
        certificate(self.rows(), text.as_bytes())
    }

    /// A certificate with one part of all jobs. Its schedule runs the first job.
    pub(crate) fn certificate(&self, steps: &str, upper: i128) -> String {
        let Self { jobs, machines, migration, stretch } = self;
        let (migration, [r, p, _, w]) = (if *migration { "yes" } else { "no" }, jobs[0]);
        format!(
            "slackline certificate 1\nmachines {machines} migration {migration} objective weight\n\
             jobs {} ticks 1 units 1\nlower {w} upper {upper}\nschedule 1 1\n0 0 {} {}\n\
             part {}\n{steps}\ncount {upper}\nend\n",
            jobs.len(),
            r * stretch,
            p * stretch,
            list(&Vec::from_iter(0..jobs.len()))
        )
    }

    /// The best upper end that the `steps` prove.
    pub(crate) fn bound(&self, steps: &str) -> i128 {
        let checked = |upper| self.check(&self.certificate(steps, upper));
        checked(self.total()).unwrap();
        least(self.total(), |upper| checked(upper).is_ok())
    }

    /// Adds a graph to `steps`, with the least claim. `rest` is all that follows that claim.
    pub(crate) fn with_graph(&self, steps: &str, kind: &str, times: i128, rest: &str) -> String {
        let with = |longest| format!("{steps}\ngraph {kind} {times} 0 {longest} {rest}");
        let is_valid =
            |longest| self.check(&self.certificate(&with(longest), self.total())).is_ok();
        with(least(self.total().max(60), is_valid))
    }

    /// The layers of a tree of all decisions, in which a `share` of the arcs goes astray.
    pub(crate) fn layers(
        &self,
        kind: &str,
        jobs: usize,
        share: f64,
        random: &mut ChaCha8Rng,
    ) -> String {
        let choices = if kind == "row" { self.machines + 1 } else { 2 };
        let (mut text, mut width) = (String::new(), 1);
        for _ in 0..jobs {
            text += &format!("\n{width}");
            let (mut lasts, mut next) = (vec![0; choices], 0);
            for choice in (0..width * choices).map(|arc| arc % choices) {
                let is_astray = next > 0 && random.random_bool(share);
                if is_astray && random.random_bool(0.05) {
                    text += " x";
                    continue;
                }
                let target = if is_astray { random.random_range(0..next) } else { next };
                next += usize::from(!is_astray);
                let host = if random.random() { "* " } else { "" };
                text += &format!(" {host}{}", target as i64 - lasts[choice]);
                lasts[choice] = target as i64;
                let mut order = Vec::from_iter((0..self.machines).filter(|_| kind == "row"));
                order.shuffle(random);
                text.extend(order.iter().map(|machine| format!(" {machine}")));
            }
            width = next;
        }
        text
    }

    /// A rate for each tick.
    pub(crate) fn prices(&self, rates: &[i128]) -> String {
        let slots = rates.iter().map(|rate| format!(" {} {rate} 0", self.stretch));
        format!("prices {}{}", rates.len(), slots.collect::<String>())
    }

    pub(crate) fn random_rounding(&self, random: &mut ChaCha8Rng) -> String {
        let mut jobs = Vec::from_iter((0..self.jobs.len()).filter(|_| random.random_bool(0.9)));
        jobs.shuffle(random);
        let [start, length, divisor] =
            [0..4, 1..12, 1..8].map(|it| random.random_range(it) * self.stretch);
        let (times, complemented) =
            (random.random_range(1..50), random.random_range(0..=jobs.len()));
        format!("\nround {times} 0 {start} {length} {divisor} {} {complemented}\n", list(&jobs))
    }

    /// Any steps that the setting allows.
    pub(crate) fn random_steps(&self, random: &mut ChaCha8Rng) -> String {
        let (mut steps, mut windows) = (String::new(), self.jobs.clone());
        if random.random_bool(0.3) {
            steps += &format!("mirror {}\n", HORIZON * self.stretch);
            windows.iter_mut().for_each(|it| (it[0], it[2]) = (HORIZON - it[2], HORIZON - it[0]));
        }
        let all = 0..self.jobs.len();
        let is_thinned = random.random_bool(0.3);
        for _ in 0..2 * usize::from(is_thinned) {
            let group = Vec::from_iter(all.clone().filter(|_| random.random_bool(0.7)));
            steps += &format!("thin {}\n", list(&group));
        }
        if is_thinned || random.random_bool(0.4) {
            let rates = Vec::from_iter((0..HORIZON).map(|_| random.random_range(0..4)));
            steps += &self.prices(&rates[..random.random_range(0..rates.len())]);
        }
        for _ in 0..random.random_range(0..3) {
            steps += &self.random_rounding(random);
        }
        let kinds =
            if self.migration { &["fast", "pool"][..] } else { &["fast", "pool", "one", "row"] };
        for _ in 0..random.random_range(1..3) {
            let kind = kinds[random.random_range(0..kinds.len())];
            let mut jobs = Vec::from_iter(all.clone().filter(|_| random.random_bool(0.95)));
            jobs.sort_by_key(|&job| windows[job][0]);
            jobs.truncate(if kind == "row" { 7 - self.machines } else { 6 });
            let weights = match random.random_bool(0.7) {
                true => "own".into(),
                false => jobs.iter().fold("weights".to_string(), |so_far, _| {
                    format!("{so_far} {}", random.random_range(0..10))
                }),
            };
            let layers = self.layers(kind, jobs.len(), random.random_range(0.0..0.6), random);
            let rest = format!("{} {weights}{layers}", list(&jobs));
            let longer = self.with_graph(&steps, kind, random.random_range(1..20), &rest);
            match self.check(&self.certificate(&longer, self.total())) {
                Ok(_) => steps = longer,
                // Thinning has moved the releases.
                Err(refusal) => {
                    assert!(is_thinned && refusal.reason.contains("order"), "{refusal}")
                }
            }
        }
        steps
    }
}
