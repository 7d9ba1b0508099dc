//! The pending jobs of each machine in the order of their deadlines, with logarithmic operations.
//!
//! Each queue is a treap whose nodes sum up their subtrees. It lets `greedy` answer in time however
//! many jobs are pending, where a walk through an [`Edf`](crate::problem::edf::Edf) would not.

use crate::problem::part::Job;
use crate::problem::time::Time;

const NIL: u32 = u32::MAX;

/// Whether a machine can take one more job.
pub(crate) enum Fit<T> {
    Yes,
    /// Only in place of `victim`, which has more work `left` than the new job.
    InsteadOf {
        victim: usize,
        left: T,
    },
    No,
}

/// A run of consecutive jobs of a queue.
#[derive(Clone, Copy)]
struct Run<T> {
    work: T,
    latest_start: T,
    /// The most work that one of them has left, and which.
    longest: (T, u32),
}

impl<T: Time> Run<T> {
    const EMPTY: Self = Self { work: T::ZERO, latest_start: T::NEVER, longest: (T::ZERO, NIL) };

    fn then(self, next: Self) -> Self {
        Self {
            work: self.work + next.work,
            latest_start: self.latest_start.min(next.latest_start - self.work),
            longest: self.longest.max(next.longest),
        }
    }
}

#[derive(Clone, Copy)]
struct Node<T> {
    children: [u32; 2],
    deadline: T,
    left: T,
    subtree: Run<T>,
}

pub(crate) struct Queues<'a, T> {
    jobs: &'a [Job<T>],
    /// One for each job.
    nodes: Vec<Node<T>>,
    /// For each machine its root, and the time up to which it has run.
    machines: Vec<(u32, T)>,
}

impl<'a, T: Time> Queues<'a, T> {
    pub(crate) fn new(jobs: &'a [Job<T>], machines: usize) -> Self {
        let node = |job: &Job<T>| Node {
            children: [NIL; 2],
            deadline: job.deadline,
            left: job.size,
            subtree: Run::EMPTY,
        };
        Self {
            jobs,
            nodes: jobs.iter().map(node).collect(),
            machines: vec![(NIL, T::ZERO); machines],
        }
    }

    pub(crate) fn busy_until(&self, machine: usize) -> T {
        let (root, now) = self.machines[machine];
        now + self.subtree(root).work
    }

    /// Runs `machine` up to the release of `job`, and tries the job there.
    pub(crate) fn fit(&mut self, machine: usize, job: usize) -> Fit<T> {
        let job = self.jobs[job];
        let (root, then) = self.machines[machine];
        let root = self.run_for(root, job.release - then);
        self.machines[machine] = (root, job.release);

        let mut ahead = self.due_by(root, job.deadline);
        if job.release + ahead.work + job.size <= job.deadline {
            ahead = Run::EMPTY;
            if !self.find_late(root, &job, &mut ahead) {
                return Fit::Yes;
            }
        }
        match ahead.longest {
            (left, victim) if left > job.size => Fit::InsteadOf { victim: victim as usize, left },
            _ => Fit::No,
        }
    }

    pub(crate) fn insert(&mut self, machine: usize, job: usize) {
        self.machines[machine].0 = self.with(self.machines[machine].0, job as u32);
    }

    pub(crate) fn remove(&mut self, machine: usize, job: usize) {
        self.machines[machine].0 = self.without(self.machines[machine].0, job as u32);
    }

    fn subtree(&self, node: u32) -> Run<T> {
        self.nodes.get(node as usize).map_or(Run::EMPTY, |node| node.subtree)
    }

    fn alone(&self, index: u32) -> Run<T> {
        let Node { deadline, left, .. } = self.nodes[index as usize];
        Run { work: left, latest_start: deadline - left, longest: (left, index) }
    }

    fn due_by(&self, mut index: u32, deadline: T) -> Run<T> {
        let mut run = Run::EMPTY;
        while let Some(node) = self.nodes.get(index as usize) {
            let is_due = node.deadline <= deadline;
            if is_due {
                run = run.then(self.subtree(node.children[0])).then(self.alone(index));
            }
            index = node.children[usize::from(is_due)];
        }
        run
    }

    /// Extends `ahead` up to the first job that `job` would make late, if there is one.
    fn find_late(&self, index: u32, job: &Job<T>, ahead: &mut Run<T>) -> bool {
        let subtree = self.subtree(index);
        if job.release + job.size + ahead.work <= subtree.latest_start {
            *ahead = ahead.then(subtree);
            return false;
        }
        let Node { children: [before, after], deadline, .. } = self.nodes[index as usize];
        let is_delayed = deadline > job.deadline;
        if !is_delayed {
            *ahead = ahead.then(self.subtree(before));
        } else if self.find_late(before, job, ahead) {
            return true;
        }
        *ahead = ahead.then(self.alone(index));
        is_delayed && job.release + job.size + ahead.work > deadline
            || self.find_late(after, job, ahead)
    }

    // The functions below take the root of a tree and return the root of the changed tree.

    fn run_for(&mut self, root: u32, time: T) -> u32 {
        if self.subtree(root).work <= time {
            return NIL;
        } else if time == T::ZERO {
            return root;
        }
        let Node { children: [before, after], left, .. } = self.nodes[root as usize];
        let reaching = (time - self.subtree(before).work).max(T::ZERO);
        if reaching >= left {
            return self.run_for(after, reaching - left);
        }
        self.nodes[root as usize].left -= reaching;
        let before = self.run_for(before, time);
        self.attach(root, 0, before)
    }

    fn with(&mut self, root: u32, job: u32) -> u32 {
        if root == NIL {
            return self.attach(job, 0, NIL);
        }
        let side = self.side(root, job);
        let child = self.with(self.nodes[root as usize].children[side], job);
        if priority(child) < priority(root) {
            return self.attach(root, side, child);
        }
        let lowered = self.attach(root, side, self.nodes[child as usize].children[1 - side]);
        self.attach(child, 1 - side, lowered)
    }

    fn without(&mut self, root: u32, job: u32) -> u32 {
        let children = self.nodes[root as usize].children;
        if root == job {
            return self.joined(children);
        }
        let side = self.side(root, job);
        let child = self.without(children[side], job);
        self.attach(root, side, child)
    }

    fn joined(&mut self, mut trees: [u32; 2]) -> u32 {
        if trees.contains(&NIL) {
            return trees[0].min(trees[1]);
        }
        let top = usize::from(priority(trees[1]) > priority(trees[0]));
        let root = trees[top];
        trees[top] = self.nodes[root as usize].children[1 - top];
        let child = self.joined(trees);
        self.attach(root, 1 - top, child)
    }

    fn attach(&mut self, root: u32, side: usize, child: u32) -> u32 {
        self.nodes[root as usize].children[side] = child;
        let [before, after] = self.nodes[root as usize].children;
        self.nodes[root as usize].subtree =
            self.subtree(before).then(self.alone(root)).then(self.subtree(after));
        root
    }

    /// The side of `root` on which `job` belongs. Of equal deadlines the shorter job runs first.
    fn side(&self, root: u32, job: u32) -> usize {
        let key = |index: u32| {
            let job = &self.jobs[index as usize];
            (job.deadline, job.size, index)
        };
        usize::from(key(job) > key(root))
    }
}

/// A fixed shuffle of the jobs, which keeps the trees shallow.
fn priority(job: u32) -> u32 {
    let mixed = job.wrapping_mul(0x9E37_79B9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B)
}
