//! The rivals, one tick at a time.

use std::ops::Range;

use slackline_model::{Job, Rational, Ticks};
use slackline_online::Setting;

use super::{compare, exactly, shortest_available};

struct World<'a> {
    jobs: &'a [Job],
    machines: usize,
    now: Ticks,
    remaining: Vec<Ticks>,
    machine_of: Vec<Option<usize>>,
    completions: Vec<Option<Ticks>>,
}

impl World<'_> {
    fn pending(&self, machine: usize) -> impl Iterator<Item = usize> {
        (0..self.jobs.len())
            .filter(move |&row| self.machine_of[row] == Some(machine) && self.remaining[row] > 0)
    }

    fn first_on(&self, machine: usize, rank: fn(&Job) -> Ticks) -> Option<usize> {
        self.pending(machine)
            .min_by_key(|&row| (rank(&self.jobs[row]), self.jobs[row].release, row))
    }

    fn first_on_each(&self, rank: fn(&Job) -> Ticks) -> Vec<usize> {
        (0..self.machines).filter_map(|machine| self.first_on(machine, rank)).collect()
    }

    fn shortest_available(&self, delta: &Rational) -> Option<usize> {
        shortest_available(self.jobs, |row| self.machine_of[row].is_some(), delta, self.now)
    }

    fn has_release(&self) -> bool {
        self.jobs.iter().any(|job| job.release == self.now)
    }
}

/// When the rival `name` finishes each job.
pub(crate) fn completions(name: &str, jobs: &[Job], setting: &Setting) -> Vec<Option<Ticks>> {
    let mut world = World {
        jobs,
        machines: setting.machines,
        now: 0,
        remaining: jobs.iter().map(|job| job.processing).collect(),
        machine_of: vec![None; jobs.len()],
        completions: vec![None; jobs.len()],
    };
    let epsilon = setting.epsilon.clone().min(1.into());
    let committed = match &setting.delta {
        None if epsilon == 1.into() => [&epsilon / 2, 4.into(), Rational::new(1, 9)],
        None => [&epsilon / 2, epsilon.recip() * 4, &epsilon / 8],
        Some(delta) => [delta.clone(), delta.recip() * 8, delta / 4],
    };
    let (region_delta, region_factor) = (&epsilon / 2, &epsilon / 4);
    let mut regions = vec![Vec::new(); setting.machines];
    loop {
        let running = match name {
            "region" => region(&mut world, &region_delta, &region_factor),
            "region-committed" => region_committed(&mut world, &mut regions, &committed),
            "greedy" => greedy(&mut world),
            "srpt" => top_ranked(&world, |row| world.remaining[row]),
            _ => top_ranked(&world, |row| jobs[row].deadline),
        };
        if running.is_empty() && jobs.iter().all(|job| job.deadline < world.now) {
            return world.completions;
        }
        world.now += 1;
        for row in running {
            world.remaining[row] -= 1;
            world.completions[row] = (world.remaining[row] == 0).then_some(world.now);
        }
    }
}

fn region(world: &mut World, delta: &Rational, factor: &Rational) -> Vec<usize> {
    let takes = |world: &World, machine, job: usize| {
        let running = world.first_on(machine, |job| job.processing);
        running.is_none_or(|j| {
            compare(world.jobs[job].processing, factor, world.jobs[j].processing).is_lt()
        })
    };
    while (world.has_release() || world.completions.contains(&Some(world.now)))
        && let Some(job) = world.shortest_available(delta)
        && let Some(machine) = (0..world.machines).find(|&machine| takes(world, machine, job))
    {
        world.machine_of[job] = Some(machine);
    }
    world.first_on_each(|job| job.processing)
}

/// A part of a region, and the size of its job.
type Part = (Range<Ticks>, Ticks);

fn region_committed(
    world: &mut World,
    regions: &mut [Vec<Part>],
    [delta, a, b]: &[Rational; 3],
) -> Vec<usize> {
    let now = world.now;
    let is_event = world.has_release() || regions.iter().flatten().any(|(part, _)| part.end == now);
    let takes = |parts: &[Part], size| {
        parts.iter().all(|(part, owner)| !part.contains(&now) || compare(size, b, *owner).is_lt())
    };
    while is_event
        && let Some(job) = world.shortest_available(delta)
        && let Some(machine) =
            regions.iter().position(|parts| takes(parts, world.jobs[job].processing))
    {
        let (size, parts) = (world.jobs[job].processing, &mut regions[machine]);
        let length = exactly(a, size);
        parts.retain(|(part, _)| now < part.end);
        for (part, _) in parts.iter_mut() {
            *part = part.start.max(now) + length..part.end + length;
        }
        parts.push((now..now + length, size));
        world.machine_of[job] = Some(machine);
    }
    world.first_on_each(|job| job.processing)
}

fn greedy(world: &mut World) -> Vec<usize> {
    let (jobs, now) = (world.jobs, world.now);
    for job in (0..jobs.len()).filter(|&row| jobs[row].release == now) {
        world.machine_of[job] = (0..world.machines).find(|&machine| {
            let all = || world.pending(machine).chain([job]);
            let due_by = |deadline| all().filter(move |&row| jobs[row].deadline <= deadline);
            all().map(|row| jobs[row].deadline).all(|deadline| {
                now + due_by(deadline).map(|row| world.remaining[row]).sum::<Ticks>() <= deadline
            })
        });
    }
    world.first_on_each(|job| job.deadline)
}

fn top_ranked(world: &World, rank: impl Fn(usize) -> Ticks) -> Vec<usize> {
    let can_finish = |&row: &usize| {
        let (job, left) = (world.jobs[row], world.remaining[row]);
        job.release <= world.now && left > 0 && world.now + left <= job.deadline
    };
    let mut rows: Vec<usize> = (0..world.jobs.len()).filter(can_finish).collect();
    rows.sort_by_key(|&row| (rank(row), world.jobs[row].release, row));
    rows.truncate(world.machines);
    rows
}
