use std::collections::BTreeMap;
use std::sync::Arc;

use sha2::{Digest, Sha256};
use slackline_model::{InputError, Value};

use crate::keys::Record;
use crate::{Family, Generated, Request, Varies};

/// A family with one value for each of its keys.
#[derive(Clone)]
pub struct Workload {
    name: Arc<str>,
    family: Arc<dyn Family>,
    identity: Arc<str>,
    record: Arc<Record>,
}

impl Workload {
    pub(crate) fn new(name: &str, family: Arc<dyn Family>, record: Record) -> Self {
        let keys = record.distinctive.iter().map(|(key, value)| format!(" {key}={value}"));
        let identity = format!("{name}{}", keys.collect::<String>()).into();
        Self { name: name.into(), family, identity, record: Arc::new(record) }
    }

    /// Every key that has a value, given or by default.
    pub fn parameters(&self) -> &BTreeMap<String, Value> {
        &self.record.parameters
    }

    /// Equal for workloads that give equal instances. A file counts by its checksum, not its path.
    pub fn identity(&self) -> &str {
        &self.identity
    }

    /// Each file that was read, as its key names it, with its SHA-256.
    pub fn inputs(&self) -> &[(String, String)] {
        &self.record.inputs
    }

    /// What the user should know about those files.
    pub fn notes(&self) -> &[String] {
        &self.record.notes
    }

    /// See [`Family::varies`].
    pub fn varies(&self) -> Varies {
        self.family.varies()
    }

    /// See [`Family::extras`].
    pub fn extras(&self) -> &'static [&'static str] {
        self.family.extras()
    }

    /// See [`Family::validate`].
    pub fn validate(&self, request: &Request) -> Result<(), InputError> {
        self.family.validate(&self.seeded(request)).map_err(|error| error.about(&self.name))
    }

    /// Makes one instance.
    pub fn generate(&self, request: &Request) -> Result<Generated, InputError> {
        self.validate(request)?;
        self.family.generate(&self.seeded(request)).map_err(|error| error.about(&self.name))
    }

    /// ε, δ and m stay out of the seed, so that curves over them compare like with like.
    fn seeded<'a>(&self, request: &Request<'a>) -> Request<'a> {
        let hash = Sha256::new()
            .chain_update(request.seed.to_le_bytes())
            .chain_update((request.repetition as u64).to_le_bytes())
            .chain_update(self.identity.as_bytes())
            .finalize();
        let seed = hash[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte));
        Request { seed, ..*request }
    }
}
