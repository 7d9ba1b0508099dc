//! Random workloads, cluster logs, adversaries and worst-case search for Slackline.
