//! Workload families by name.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use slackline_model::text::unknown_name;

use crate::adversaries::{
    Aimed, GreedyTight, LadderGame, Levels, Ransom, RegionChain, RegionStream, Sawtooth,
    Starvation, Waves,
};
use crate::files::{FileCache, InstanceFile, Trace};
use crate::random::Arrivals;
use crate::search::SearchFamily;
use crate::{Family, KeyError, Keys, Workload};

type Configure = dyn Fn(&mut Keys) -> Result<Arc<dyn Family>, KeyError> + Send + Sync;

/// The families that commands and experiments can name. It reads each input file only once.
pub struct Families {
    known: Vec<(String, Box<Configure>)>,
    files: FileCache,
}

impl Families {
    /// The random families, files and logs, the adversaries and the search.
    pub fn builtin() -> Self {
        let mut families = Self { known: Vec::new(), files: FileCache::default() };
        families.register("poisson", Arrivals::poisson);
        families.register("bursty", Arrivals::bursty);
        families.register("file", InstanceFile::configure);
        families.register("trace", Trace::configure);
        families.register("starvation", Starvation::configure);
        families.register("region-stream", |_| Ok(RegionStream));
        families.register("region-chain", |_| Ok(RegionChain));
        families.register("levels", |_| Ok(Levels));
        families.register("ladder", LadderGame::configure);
        families.register("sawtooth", Sawtooth::configure);
        families.register("waves", Waves::configure);
        families.register("greedy-tight", GreedyTight::configure);
        families.register("ransom", Ransom::configure);
        families.register("aimed", Aimed::configure);
        families.register("search", SearchFamily::configure);
        families
    }

    /// Adds a family. It takes the place of one with the same name.
    pub fn register<F: Family + 'static>(
        &mut self,
        name: &str,
        configure: impl Fn(&mut Keys) -> Result<F, KeyError> + Send + Sync + 'static,
    ) {
        self.known.retain(|(known, _)| known != name);
        self.known.push((name.into(), Box::new(move |keys| Ok(Arc::new(configure(keys)?)))));
    }

    /// Their names, in the order in which they were added.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.known.iter().map(|(name, _)| name.as_str())
    }

    /// Whether there is a family of this name.
    pub fn knows(&self, family: &str) -> bool {
        self.known.iter().any(|(name, _)| name == family)
    }

    /// Sets up `family` with one value for each of `keys`. Paths are relative to `base`.
    pub fn configure(
        &self,
        family: &str,
        keys: &BTreeMap<String, String>,
        base: &Path,
    ) -> Result<Workload, KeyError> {
        let Some((_, configure)) = self.known.iter().find(|(name, _)| name == family) else {
            let error = unknown_name("family", family, self.known.iter().map(|(name, _)| name));
            return Err(KeyError { key: Some("family".into()), error });
        };
        let mut keys = Keys::new(keys, base, &self.files);
        let configured = configure(&mut keys)?;
        keys.refuse_unknown()?;
        Ok(Workload::new(family, configured, keys.record))
    }
}
