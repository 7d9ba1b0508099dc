//! The output folder: files are replaced atomically, and only our own are ever removed.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use slackline_model::disk;

use crate::ReportError;

/// Lists the figures and tables that reports have written here, and the stamp of large results.
const MANIFEST: &str = ".report-files";
const SUBFOLDERS: [&str; 2] = ["figures", "tables"];
/// Stamps of another edition are of files that may be cut short, or have other column types.
const STAMP_EDITION: u32 = 2;

pub(crate) struct Folder {
    root: PathBuf,
    manifest: File,
    earlier: BTreeSet<String>,
    written: Mutex<BTreeSet<String>>,
}

impl Folder {
    /// Waits for any other report on the same folder.
    pub(crate) fn open(root: &Path) -> Result<Self, ReportError> {
        let path = root.join(MANIFEST);
        let open = || {
            SUBFOLDERS.iter().try_for_each(|name| fs::create_dir_all(root.join(name)))?;
            let mut manifest = File::options().read(true).append(true).create(true).open(&path)?;
            // Some cluster file systems have no locks; a report is still worth writing there.
            let _ = manifest.lock();
            let mut listed = Vec::new();
            manifest.read_to_end(&mut listed)?;
            let earlier = String::from_utf8_lossy(&listed).lines().map(String::from).collect();
            io::Result::Ok(Self { root: root.into(), manifest, earlier, written: Mutex::default() })
        };
        open().map_err(|error| ReportError::writing(&path, error))
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<(), ReportError> {
        self.write_with(name, |file| file.write_all(content.as_ref()))
    }

    /// Replaces the file `name` by what `fill` writes.
    pub(crate) fn write_with(
        &self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), ReportError> {
        // Listed first, so that the file is known as ours even if this process is killed.
        if is_removable(name) && self.written().insert(name.into()) && !self.earlier.contains(name)
        {
            self.list(&format!("{name}\n"))?;
        }
        // Where case is ignored, a file that was renamed by case is this one, so it must go first.
        let is_namesake = |old: &&String| *old != name && old.to_lowercase() == name.to_lowercase();
        self.earlier.iter().filter(is_namesake).try_for_each(|old| self.remove(old))?;
        let path = self.root.join(name);
        disk::remove_drafts(&path);
        disk::replace(&path, fill).map_err(|error| ReportError::writing(&path, error))
    }

    /// Runs `write`, which replaces the files `names`, unless an earlier report wrote them from the
    /// same `content` and nobody has touched them since.
    pub(crate) fn write_if_changed(
        &self,
        names: &[&str],
        content: u64,
        write: impl FnOnce() -> Result<(), ReportError>,
    ) -> Result<(), ReportError> {
        let stamp = || {
            let mut hasher = DefaultHasher::new();
            (env!("CARGO_PKG_VERSION"), STAMP_EDITION, content).hash(&mut hasher);
            for metadata in names.iter().map(|name| fs::metadata(self.root.join(name)).ok()) {
                metadata.map(|file| (file.len(), file.modified().ok())).hash(&mut hasher);
            }
            format!("stamp {:016x}", hasher.finish())
        };
        if !self.earlier.contains(&stamp()) {
            write()?;
        }
        self.written().insert(stamp());
        Ok(())
    }

    fn written(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.written.lock().expect("nothing panics under this lock")
    }

    fn list(&self, lines: &str) -> Result<(), ReportError> {
        let failed = |error| ReportError::writing(&self.root.join(MANIFEST), error);
        (&self.manifest).write_all(lines.as_bytes()).map_err(failed)
    }

    fn remove(&self, name: &str) -> Result<(), ReportError> {
        if !is_removable(name) {
            return Ok(());
        }
        let path = self.root.join(name);
        disk::remove_drafts(&path);
        match fs::remove_file(&path) {
            Err(error) if path.is_file() => Err(ReportError::writing(&path, error)),
            _ => Ok(()),
        }
    }

    /// Removes the figures and tables of earlier reports that this one has not replaced.
    pub(crate) fn remove_stale(self) -> Result<(), ReportError> {
        let written = self.written();
        let present: BTreeSet<String> = written.iter().map(|name| name.to_lowercase()).collect();
        let mut stale = self.earlier.iter().filter(|name| !present.contains(&name.to_lowercase()));
        stale.try_for_each(|name| self.remove(name))?;
        self.manifest.set_len(0).map_err(|error| ReportError::writing(&self.root, error))?;
        self.list(&written.iter().map(|name| format!("{name}\n")).collect::<String>())
    }
}

/// Whatever the manifest says, nothing outside `figures/` and `tables/` is removed.
fn is_removable(name: &str) -> bool {
    match Path::new(name).components().collect::<Vec<_>>()[..] {
        [Component::Normal(folder), Component::Normal(_)] => {
            SUBFOLDERS.iter().any(|&own| folder == own)
        }
        _ => false,
    }
}
