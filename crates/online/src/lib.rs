//! The online algorithms of Slackline and their simulator.
