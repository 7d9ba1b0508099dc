//! `file`: the user's own instance.

use std::sync::Arc;

use slackline_model::{InputError, Instance, MissingSlack, text};

use super::dialect::dialect;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

/// The column that counts the jobs which were dropped or stretched.
const LACKED_SLACK: &str = "lacked_slack";

pub(crate) struct InstanceFile {
    instance: Arc<Instance>,
    /// Without it, a job that lacks the slack is an error.
    missing_slack: Option<MissingSlack>,
}

impl InstanceFile {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        let [drop, stretch] = MissingSlack::NAMED.map(|(name, it)| (name, Some(it)));
        let missing_slack =
            keys.optional_choice("missing_slack", &[("refuse", None), drop, stretch])?;
        let dialect = dialect(keys)?;
        let instance = keys.file(&format!("{dialect:?}"), |bytes, name| {
            let text = text::decode(bytes).map_err(|error| error.in_file(name))?;
            Instance::parse_in(&dialect, &text, name)
        })?;
        Ok(Self { missing_slack, instance })
    }
}

impl Family for InstanceFile {
    fn varies(&self) -> Varies {
        Varies::FIXED
    }

    fn extras(&self) -> &'static [&'static str] {
        if self.missing_slack.is_some() { &[LACKED_SLACK] } else { &[] }
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        if self.missing_slack.is_some() {
            return Ok(());
        }
        self.instance.require_slack(&request.setting.epsilon).map_err(|error| {
            error.advising("Or set the key missing_slack to \"drop\" or \"stretch\"")
        })
    }

    fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        let (instance, epsilon) = (&self.instance, &request.setting.epsilon);
        let Some(missing) = self.missing_slack else {
            return Ok(Instance::clone(instance).into());
        };
        let mut generated = Generated::from(instance.with_slack(epsilon, missing)?);
        generated.extra.push((LACKED_SLACK, instance.lacking_slack(epsilon) as f64));
        generated.warnings.extend(instance.describe_missing_slack(epsilon, missing));
        Ok(generated)
    }
}
