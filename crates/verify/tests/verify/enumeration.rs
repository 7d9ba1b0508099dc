//! Small instances, and their optima by trying every set of jobs.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use slackline_verify::{Fraction, Job};

/// No deadline is later.
pub(crate) const HORIZON: i128 = 15;

#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// r, p, d and w, in the order of the releases.
    pub(crate) jobs: Vec<[i128; 4]>,
    pub(crate) machines: usize,
    pub(crate) migration: bool,
    /// The checker sees all times multiplied by this.
    pub(crate) stretch: i128,
}

impl Case {
    pub(crate) fn random(random: &mut ChaCha8Rng) -> Self {
        let weights = [[1, 1, 1], [7, 7, 14], [0, 2, 3], [1, 10_i128.pow(20), 10_i128.pow(20) + 1]];
        let weights = weights[random.random_range(0..weights.len())];
        let job = |random: &mut ChaCha8Rng| {
            let (release, size) = (random.random_range(0..5), random.random_range(1..7));
            let slack = random.random_range(0..5);
            [release, size, release + size + slack, weights[random.random_range(0..3)]]
        };
        let mut jobs = Vec::from_iter((0..random.random_range(4..7)).map(|_| job(random)));
        jobs.sort_by_key(|job| job[0]);
        let stretch = if random.random_bool(0.2) { (1 << 112) / HORIZON } else { 1 };
        Self { jobs, machines: random.random_range(1..4), migration: random.random(), stretch }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Job> + Clone {
        self.jobs.iter().map(|&[r, p, d, w]| {
            let [release, size, deadline] = [r, p, d].map(|time| Fraction(time * self.stretch, 1));
            Job { release, size, deadline, weight: Some(Fraction(w, 1)) }
        })
    }

    pub(crate) fn total(&self) -> i128 {
        self.jobs.iter().map(|job| job[3]).sum()
    }

    pub(crate) fn optimum(&self) -> i128 {
        let weight = |set| self.members(set).map(|job| job[3]).sum();
        self.feasible_sets().into_iter().map(weight).max().unwrap()
    }

    /// Each has the bit j for job j.
    pub(crate) fn feasible_sets(&self) -> Vec<usize> {
        let sets = 0..1_usize << self.jobs.len();
        let (width, rounds) = if self.migration { (self.machines, 1) } else { (1, self.machines) };
        let fits = Vec::from_iter(sets.clone().map(|set| self.fits(set, width)));
        let mut feasible = fits.clone();
        for _ in 1..rounds.min(self.jobs.len()) {
            let splits = |set| (0..=set).any(|a| a & set == a && fits[a] && feasible[set ^ a]);
            feasible = sets.clone().map(splits).collect();
        }
        sets.filter(|&set| feasible[set]).collect()
    }

    fn members(&self, set: usize) -> impl Iterator<Item = [i128; 4]> {
        self.jobs.iter().enumerate().filter(move |(at, _)| set >> at & 1 == 1).map(|(_, job)| *job)
    }

    /// Gives each job its ticks one by one, along augmenting paths. A tick holds `width` jobs.
    fn fits(&self, set: usize, width: usize) -> bool {
        let jobs = Vec::from_iter(self.members(set));
        let mut ticks = vec![Vec::new(); HORIZON as usize];
        (0..jobs.len()).all(|job| {
            (0..jobs[job][1])
                .all(|_| place(job, &jobs, width, &mut ticks, &mut [false; HORIZON as usize]))
        })
    }
}

fn place(
    job: usize,
    jobs: &[[i128; 4]],
    width: usize,
    ticks: &mut [Vec<usize>],
    seen: &mut [bool],
) -> bool {
    for tick in jobs[job][0] as usize..jobs[job][2] as usize {
        if ticks[tick].contains(&job) || std::mem::replace(&mut seen[tick], true) {
            continue;
        } else if ticks[tick].len() < width {
            ticks[tick].push(job);
            return true;
        }
        for at in 0..width {
            if place(ticks[tick][at], jobs, width, ticks, seen) {
                ticks[tick][at] = job;
                return true;
            }
        }
    }
    false
}
