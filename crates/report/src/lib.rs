//! Statistics, claims, figures, tables and the page of a Slackline report.
