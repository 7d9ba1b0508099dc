//! `file`: the user's own instance.

use std::sync::Arc;

use slackline_model::{InputError, Instance};

use crate::{Family, Generated, KeyError, Keys, Request, Varies};

pub(crate) struct InstanceFile(Arc<Instance>);

impl InstanceFile {
    pub(crate) fn configure(keys: &mut Keys) -> Result<Self, KeyError> {
        keys.file(Instance::parse).map(Self)
    }
}

impl Family for InstanceFile {
    fn varies(&self) -> Varies {
        Varies::FIXED
    }

    fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.0.require_slack(&request.setting.epsilon)
    }

    fn generate(&self, _: &Request) -> Result<Generated, InputError> {
        Ok(Instance::clone(&self.0).into())
    }
}
