//! Resumable experiment grids for Slackline, on one machine or a Slurm cluster.
