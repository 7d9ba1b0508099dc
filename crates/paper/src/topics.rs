//! The list of topics.

use crate::topic::Topic;
use crate::{claims, own, weights};

/// In the order of their verdicts.
pub(crate) const TOPICS: &[Topic] = &[
    claims::TOPIC,
    weights::TOPIC,
    own::sharper_bound::TOPIC,
    own::room::TOPIC,
    own::lower_bound::TOPIC,
];
