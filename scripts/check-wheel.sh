#!/bin/bash
# Builds the wheel as `pip install .` does, installs it in a fresh environment outside the checkout,
# and uses it there without a compiler. It needs maturin and pandas from scripts/requirements.txt.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

pip wheel --quiet --no-build-isolation --no-deps --wheel-dir "$scratch" "$root"
cd "$scratch"
python3 -m venv env
env/bin/pip install --quiet --no-index slackline-*.whl
du -h slackline-*.whl env/bin/slackline

fresh() { env -i PATH="$scratch/env/bin" "$@"; }
fresh slackline init mine.py
cat >mine.toml <<'END'
algorithms = ["blocking", "mine.py:Patient"]
grid = { epsilon = [0.05, 0.1] }
workload = [{ family = "poisson", jobs = 20 }, { family = "levels" }]
END
fresh slackline sweep mine.toml
fresh python -B -m unittest discover --start-directory "$root/python/tests"

# The calling environment has pandas, and gets the package without being changed.
pip install --quiet --no-index --target target slackline-*.whl
export PYTHONPATH=$scratch/target
python3 -B -m unittest discover --start-directory "$root/python/tests" -k dataframe
python3 - <<'END'
import slackline
table = slackline.sweep("mine.toml").to_pandas()
assert table.groupby("algorithm").ratio_lower.count().to_dict() == {"blocking": 4, "mine.py:Patient": 4}
END
