#!/bin/bash
# Runs an array sweep on a real Slurm, cancels a task, submits again, and compares the table with
# that of a local sweep. On the way, the environment and the queue do what they can to mislead it.
#
#   scripts/local-slurm.sh scripts/check-slurm.sh target/release/slackline
set -euo pipefail
: "${SLURM_CONF:?run this through scripts/local-slurm.sh}"
slackline=$(realpath "${1:?give the slackline binary}")

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "FAILED: $1" >&2
    tail ./*/slurm/*.log >&2 || true
    exit 1
}

wait_until() {
    local deadline=$((SECONDS + 180))
    until "$@"; do
        [ $SECONDS -lt $deadline ] || fail "waited in vain for: $*"
        sleep 0.05
    done
}

queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
is_held() { [[ $(squeue --noheader --format='%T %r') == *PENDING*[Hh]eld* ]]; }
array_id() { sed -n 's/^Submitted job array \([0-9]*\).*/\1/p'; }

# Every name is one that a careless script would split, expand or run.
experiment="it's \"an\" \$(touch injected) experiment.toml"
out="out; 'put' \`touch injected\` #1 100%a"
account="a \"b\" 'c' \\d #e"
cat >"$experiment" <<'TOML'
repetitions = 6000
algorithms = ["blocking", "region"]

[grid]
epsilon = [0.1, 0.5]
delta_fraction = [0.5, 0.9]
machines = [1, 2]

[[workload]]
family = "poisson"
name = "it's $(touch injected)"
jobs = 10

[slurm]
partition = "main"
account = "a \"b\" 'c' \\d #e"
time = "30m"
memory = "1G"
cores = 1
max_running = 1
options = ["--comment=two words", "--quiet"]
TOML
"$slackline" sweep "$experiment" --out local >/dev/null

# Nothing starts while the partition is down, so the queue can be inspected at leisure.
scontrol update PartitionName=main State=DOWN
cp "$slackline" rebuilt
array=$(SBATCH_ACCOUNT=other SBATCH_PARTITION=other SBATCH_TIMELIMIT=1 SBATCH_JOB_NAME=other \
    SBATCH_MEM_PER_NODE=1M SBATCH_ARRAY_INX=0-1 SBATCH_WAIT=1 \
    ./rebuilt sweep "$experiment" --out "$out" --slurm | array_id)
[ "$(squeue --noheader --array | wc -l)" -eq 5 ] || fail "the queue is not four tasks and a report"
[[ $(scontrol show job "$array") == *ArrayTaskThrottle=1* ]] || fail "the array is not throttled"
tasks=$(squeue --noheader --array --jobs="$array" --format=%K | sort | xargs)
[ "$tasks" = "0 1 2 3" ] || fail "the array has the tasks $tasks under MaxArraySize=4"
asked=$(squeue --noheader --jobs="${array}_0" --format='%P|%a|%l|%m|%c|%k')
[ "$asked" = "main|$account|30:00|1G|1|two words" ] || fail "the job asks for $asked"
refuses_to_submit() {
    if SQUEUE_PARTITION=other SQUEUE_STATES=FAILED \
        "$slackline" sweep "$experiment" --out "$out" --slurm 2>refusal; then
        fail "the same work was submitted twice"
    fi
    grep -q "scancel $array" refusal || fail "the refusal does not name the job"
}
refuses_to_submit
[[ $("$slackline" status "$out") == *"4 waiting"* ]] || fail "status does not see the array"

# Waiting tasks must run what was submitted, whatever happens to the file and the program.
mv "$experiment" kept.toml
printf '#!/bin/sh\nexit 1\n' >rebuilt
scancel "${array}_3"
scontrol update PartitionName=main State=UP
wait_until test -s "$out/journal/1-of-4.journal"
scancel "${array}_0"
wait_until queue_is_empty
mv kept.toml "$experiment"

[ -f "$out/report.html" ] || fail "no report was written after the cancellation"
if cmp -s local/results.csv "$out/results.csv"; then
    fail "the cancelled tasks left no gap"
fi
[[ $("$slackline" status "$out") == *"was cancelled"* ]] || fail "status still sees the array"
"$slackline" sweep "$experiment" --out "$out" --slurm --dry-run >script
grep -Eq '^#SBATCH --array=(0,)?3%1$' script || fail "finished tasks would be submitted again"

"$slackline" sweep "$experiment" --out "$out" --slurm
wait_until queue_is_empty
cmp local/results.csv "$out/results.csv" || fail "the table differs from the local one"
[ -z "$(find . -name injected)" ] || fail "a name was run as a command"
[ -z "$("$slackline" sweep "$experiment" --out "$out" --slurm --dry-run)" ] || fail "work is left"

# A task that is put back on hold has a flag in its state, and is still to come.
out=held
sed -i 's/^max_running.*/tasks = 1/' "$experiment"
array=$("$slackline" sweep "$experiment" --out "$out" --slurm | array_id)
wait_until test -s "$out/journal/1-of-1.journal"
scontrol requeuehold "${array}_0"
wait_until is_held
refuses_to_submit
scancel --me
wait_until queue_is_empty

# Without a time of its own, a task has the partition's.
sed -i '/^time/d' "$experiment"
scontrol update PartitionName=main DefaultTime=10
"$slackline" sweep "$experiment" --out "$out" --slurm --dry-run >/dev/null 2>said
grep -q "^warning.* 10m" said || fail "no warning names the partition's time"

# Slurm reads a backslash in a folder's name in yet another way.
sed -i 's/^repetitions.*/repetitions = 1/' "$experiment"
"$slackline" sweep "$experiment" --out 'back\slash' --slurm
wait_until queue_is_empty
[ "$(wc -l <'back\slash/results.csv')" -eq 17 ] || fail "a backslash in the folder's name loses rows"

# Tasks keep the environment that the program is installed in. Their users' code is not blamed for
# a suspension that outlasts the call limit, nor for the SIGTERM that ends them.
python3 -m venv --without-pip env
cp "$slackline" env/bin/
cat >mine.py <<'PYTHON'
import os, sys, time
from slackline import Algorithm

HERE = os.path.dirname(__file__)
assert sys.prefix == HERE + "/env", sys.prefix

def one(setting):
    yield 0, 1, 2

class Waiting(Algorithm):
    def on_release(self, job, machines):
        open(HERE + "/waiting", "w").close()
        while not os.path.exists(HERE + "/go"):
            time.sleep(0.01)
PYTHON
cat >own.toml <<'TOML'
algorithms = ["mine.py:Waiting"]
call_limit = "8s"
grid.epsilon = 1
workload = [{ family = "mine.py:one" }]
TOML
submit_own() {
    rm -f waiting
    array=$(env -u VIRTUAL_ENV -u CONDA_PREFIX env/bin/slackline sweep own.toml --slurm --out own | array_id)
    wait_until test -e waiting
}
submit_own
scancel "$array"
wait_until queue_is_empty
[[ $("$slackline" status own) == *"0 failed, 1 remaining"* ]] || fail "SIGTERM is held against the algorithm"
submit_own
scontrol suspend "$array"
sleep 11
touch go
scontrol resume "$array"
wait_until queue_is_empty
[[ $("$slackline" status own) == *"0 failed, 0 remaining"* ]] || fail "a suspension is held against the algorithm"

# Parameters, coins, a workload and an adversary reach the tasks, which here solve nothing.
cat >study.py <<'PYTHON'
import slackline

class Coin(slackline.Algorithm):
    randomised = True
    def __init__(self, setting, chance=0.5):
        self.rng, self.chance = setting.rng, chance
    def on_release(self, job, machines):
        if self.rng.random() < self.chance:
            machines.assign(job, 0, job.deadline)

def jobs(setting):
    return [(now, 2, now + setting.rng.randint(4, 9)) for now in range(9)]

@slackline.adversary
def trap(game):
    while game.now < 9 and game.admitted(game.release(2, game.now + 4)):
        game.advance(game.now + 1)
PYTHON
cat >study.toml <<'TOML'
algorithms = ["blocking", "coin"]
algorithm = [{ name = "coin", base = "study.py:Coin", parameters = { chance = [0.5, 0.9] } }]
repetitions = 2
trials = 5
grid = { epsilon = 1, speed = [1, 1.5] }
optimum.solver = "none"
workload = [{ family = "study.py:jobs" }, { family = "study.py:trap" }]
TOML
"$slackline" sweep study.toml --out study-local >/dev/null
scontrol update PartitionName=main State=DOWN
"$slackline" sweep study.toml --out study --slurm
rm study.py
scontrol update PartitionName=main State=UP
wait_until queue_is_empty
cmp study-local/results.csv study/results.csv || fail "the table of a user's study differs"
"$slackline" instance study 18 -o row.csv || fail "a row from Slurm cannot be replayed"
echo "The table from Slurm equals the local one."
