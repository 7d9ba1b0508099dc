//! The certified offline optimum of Slackline.
