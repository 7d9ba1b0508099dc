use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};
use slackline_model::{InputError, Value};

use crate::files::FileCache;
use crate::keys::Record;
use crate::{Family, Generated, KeyError, Keys, Request, Varies};

/// Ends the identity of a workload whose file was once misread, before the number of the reader that
/// got it right, so that old results do not pass for its own. It stays out of the seed: the windows
/// that were right all along stay as they are.
const CORRECTED: &str = " reading=";

/// A family with one value for each of its keys.
#[derive(Clone)]
pub struct Workload {
    name: Arc<str>,
    family: Arc<dyn Family>,
    identity: Arc<str>,
    /// The part of the identity that the seed follows from.
    origin: Arc<str>,
    record: Arc<Record>,
}

impl Workload {
    pub(crate) fn new(name: &str, family: Arc<dyn Family>, record: Record) -> Self {
        let keys = |are_seeded: bool| -> String {
            let keys = record.distinctive.iter();
            let keys =
                keys.filter(|(key, _)| record.unseeded.contains(&key.as_str()) != are_seeded);
            keys.map(|(key, value)| format!(" {key}={value}")).collect()
        };
        let mark = record.correction.as_ref().map(|it| format!("{CORRECTED}{}", it.reader));
        let origin: Arc<str> = format!("{name}{}", keys(true)).into();
        let identity = format!("{origin}{}{}", keys(false), mark.unwrap_or_default()).into();
        Self { name: name.into(), family, identity, origin, record: Arc::new(record) }
    }

    /// The workload of a family that lives in a user's file, whose code has this `checksum`.
    ///
    /// The checksum counts for its identity and not for its seed, so an edit keeps the same draws.
    #[doc(hidden)]
    pub fn of_code<F: Family + 'static>(
        name: &str,
        checksum: &str,
        keys: &BTreeMap<String, String>,
        configure: impl FnOnce(&mut Keys) -> Result<F, KeyError>,
    ) -> Result<Self, KeyError> {
        let files = FileCache::default();
        let mut keys = Keys::new(keys, Path::new(""), &files);
        let family = Arc::new(configure(&mut keys)?);
        keys.refuse_unknown()?;
        let workload = Self::new(name, family, keys.record);
        Ok(Self { identity: format!("{} code={checksum}", workload.identity).into(), ..workload })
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

    /// What may be wrong with those files.
    pub fn warnings(&self) -> &[String] {
        &self.record.warnings
    }

    /// The keys that are given and have no effect beyond the seed, each with a warning.
    pub fn idle_keys(&self) -> &BTreeMap<String, String> {
        &self.record.idle
    }

    /// If an earlier release misread its file: the identity that it had then, and what was wrong.
    pub fn correction(&self) -> Option<(&str, &str)> {
        let how = &self.record.correction.as_ref()?.how;
        Some((self.identity.rsplit_once(CORRECTED)?.0, how))
    }

    /// What was wrong, if this workload had the identity `stored` in any release that misread it.
    pub fn was_misread_as(&self, stored: &str) -> Option<&str> {
        let (uncorrected, how) = self.correction()?;
        let mark = stored.strip_prefix(uncorrected).filter(|_| stored != self.identity())?;
        (mark.is_empty() || mark.starts_with(CORRECTED)).then_some(how)
    }

    /// See [`Family::varies`].
    pub fn varies(&self) -> Varies {
        self.family.varies()
    }

    /// See [`Family::extras`].
    pub fn extras(&self) -> &'static [&'static str] {
        self.family.extras()
    }

    /// See [`Family::rival`].
    pub fn rival(&self) -> Option<&str> {
        self.family.rival()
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
            .chain_update(&*self.origin)
            .finalize();
        let seed = hash[..8].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte));
        Request { seed, ..*request }
    }
}
