//! Reads each input file once, plain or gzipped, and takes its checksum on the way.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use sha2::{Digest, Sha256};
use slackline_model::{InputError, text};

type Entry = (Arc<dyn Any + Send + Sync>, String);

#[derive(Default)]
pub(crate) struct FileCache(Mutex<HashMap<(PathBuf, TypeId, String), Entry>>);

impl FileCache {
    /// The file's content, and the SHA-256 of its bytes. `parse` takes its unpacked bytes and its
    /// name for errors, and gives equal contents for an equal `reading`.
    pub(crate) fn read<T: Send + Sync + 'static>(
        &self,
        path: &Path,
        reading: &str,
        parse: impl FnOnce(Vec<u8>, &str) -> Result<T, InputError>,
    ) -> Result<(Arc<T>, String), InputError> {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (path.to_owned(), TypeId::of::<T>(), reading.into());
        if !entries.contains_key(&key) {
            let name = path.display().to_string();
            let (bytes, checksum) = unpack(path).map_err(|error| error.in_file(&name))?;
            entries.insert(key.clone(), (Arc::new(parse(bytes, &name)?), checksum));
        }
        let (content, checksum) = entries[&key].clone();
        Ok((content.downcast().expect("the key holds the type"), checksum))
    }
}

fn unpack(path: &Path) -> Result<(Vec<u8>, String), InputError> {
    if path.is_dir() || (!path.exists() && path.to_string_lossy().contains(['*', '?'])) {
        return Err(InputError::new(
            "is a folder or a pattern, which only an experiment's [[workload]] takes; name one file",
        ));
    }
    let unreadable = |error| InputError::new(format!("cannot be read ({error}); check the path"));
    let file = File::open(path).map_err(unreadable)?;
    let mut source = Hashed { file, hash: Sha256::new() };
    let bytes = text::unpack(&mut source)?;
    Ok((bytes, text::hexadecimal(&source.hash.finalize())))
}

struct Hashed {
    file: File,
    hash: Sha256,
}

impl Read for Hashed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        self.hash.update(&buffer[..length]);
        Ok(length)
    }
}
