#!/bin/bash
# Installs the committed tree from a path, from a git URL and from its packages, and runs
# `reproduce` with each binary in an empty folder.
set -euo pipefail
root=$(git -C "$(dirname "$0")" rev-parse --show-toplevel)
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

install_and_reproduce() {
    local way=$1
    shift
    cargo install --root "$scratch/$way" "$@"
    mkdir "$scratch/$way/empty"
    # The binaries differ only in how their sources arrived, so later ones resume the first's work
    # and run one experiment anew.
    if [ -d "$scratch/path/empty/out" ]; then
        cp -r "$scratch/path/empty/out" "$scratch/$way/empty"
        rm -r "$scratch/$way/empty/out/reproduce/experiments/"{remarks,*.toml,*.csv}
    fi
    (cd "$scratch/$way/empty" && ../bin/slackline reproduce | grep -c ': holds on ')
}

install_and_reproduce path --locked --path "$root/crates/cli"
quickly=(--locked --config "$root/.ci/unoptimised.toml")
install_and_reproduce git "${quickly[@]}" --git "file://$root" --rev "$(git -C "$root" rev-parse HEAD)" slackline

(cd "$root" && cargo package --workspace --no-verify --allow-dirty --target-dir "$scratch")
mkdir "$scratch/sources"
for crate in "$scratch"/package/*.crate; do
    name=$(basename "$crate" .crate)
    tar -xzf "$crate" -C "$scratch/sources"
    mv "$scratch/sources/$name" "$scratch/sources/${name%-*}"
done
# A package has no profile. The workspace's lets this build reuse the compiled dependencies.
{
    sed -n '/^\[profile/,$p' "$root/Cargo.toml"
    echo '[patch.crates-io]'
    for sibling in "$scratch"/sources/slackline-*; do
        echo "$(basename "$sibling").path = '$sibling'"
    done
} >"$scratch/config.toml"
cp "$root/Cargo.lock" "$scratch/sources/slackline"
install_and_reproduce package "${quickly[@]}" --config "$scratch/config.toml" --path "$scratch/sources/slackline"
