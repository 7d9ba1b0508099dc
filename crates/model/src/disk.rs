//! Writing a file whole or not at all: into a draft beside it, which then takes its name.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::fd::IntoRawFd;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How file systems say that they cannot be asked to sync. On macOS the last three differ.
const CANNOT_SYNC: [i32; 5] =
    [libc::EINVAL, libc::ENOSYS, libc::EOPNOTSUPP, libc::ENOTSUP, libc::ENOTTY];
const DRAFT_ENDING: &str = ".part";
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The drafts that this process is writing.
static DRAFTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Replaces a file of Slackline's own by what `fill` writes. A reader sees the old content or the
/// new, never a part, and a failure leaves the old. The folder must exist.
pub fn replace(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let (draft, file) = Draft::beside(path)?;
    write_durably(file, fill)?;
    fs::rename(&draft.0, path)
}

/// Like [`replace`], for a path that the user has named. Missing folders are made, links are
/// followed and permissions kept. A pipe or a device is written to as it is.
pub fn write_output(
    path: &Path,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    match Output::open(path)? {
        Output::Stream => {
            let mut stream = BufWriter::new(File::options().append(true).open(path)?);
            fill(&mut stream)?;
            stream.flush()
        }
        Output::InPlace => write_durably(File::create(path)?, fill).inspect_err(|_| {
            // A table cut short at a line's end would pass for a smaller one.
            let _ = File::create(path);
        }),
        Output::Drafted { draft, file, target } => {
            write_durably(file, fill)?;
            fs::rename(&draft.0, &target).or_else(|error| match error.kind() {
                // A file that is mounted into a container, or another user's in /tmp.
                ErrorKind::ResourceBusy | ErrorKind::PermissionDenied => {
                    let mut whole = File::open(&draft.0)?;
                    write_durably(File::create(path)?, |out| io::copy(&mut whole, out).map(drop))
                }
                _ => Err(error),
            })
        }
    }
}

/// Fails now if [`write_output`] could not start after long work. The file stays as it is.
pub fn require_writable(path: &Path) -> io::Result<()> {
    Output::open(path).map(drop)
}

/// For a process that a signal is about to end: removes its drafts, and lets it start no more.
pub fn abandon_drafts() {
    let drafts = drafts();
    drafts.iter().for_each(|draft| drop(fs::remove_file(draft)));
    std::mem::forget(drafts);
}

/// Removes the drafts of `path` that killed processes have left. Nobody else may be writing it.
pub fn remove_drafts(path: &Path) {
    let files = fs::read_dir(folder_of(path)).into_iter().flatten().flatten();
    for draft in files.map(|file| file.path()).filter(|file| is_draft_of(file, path)) {
        let _ = fs::remove_file(draft);
    }
}

/// Whether `file` is named like a draft of `path`.
pub fn is_draft_of(file: &Path, path: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let unique = name.strip_suffix(DRAFT_ENDING).and_then(|it| it.strip_prefix(&draft_stem(path)));
    unique.is_some_and(|it| it.chars().all(|digit| digit == '.' || digit.is_ascii_hexdigit()))
}

/// Waits until what was written is on the disk, where the file system can do that.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_data().or_else(|error| match error.raw_os_error() {
        Some(code) if CANNOT_SYNC.contains(&code) => Ok(()),
        _ => Err(error),
    })
}

/// A network file system may report a failed write only at `fsync` or `close`.
fn write_durably(
    file: File,
    fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffered = BufWriter::new(file);
    fill(&mut buffered)?;
    let file = buffered.into_inner()?;
    sync(&file)?;
    #[expect(unsafe_code, reason = "the standard library has no close that can fail")]
    // SAFETY: `into_raw_fd` gives up the descriptor, so nothing else uses or closes it.
    let failed = unsafe { libc::close(file.into_raw_fd()) } != 0;
    let error = failed.then(io::Error::last_os_error);
    error.filter(|error| error.kind() != ErrorKind::Interrupted).map_or(Ok(()), Err)
}

/// How a path that the user has named can be written.
enum Output {
    /// A pipe, a device, or a descriptor such as `/dev/stdout`.
    Stream,
    /// A file in a folder that takes no new one.
    InPlace,
    Drafted {
        draft: Draft,
        file: File,
        target: PathBuf,
    },
}

impl Output {
    fn open(path: &Path) -> io::Result<Self> {
        let present = match fs::metadata(path) {
            Ok(present) if present.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(present) if !present.is_file() => return Ok(Self::Stream),
            Ok(present) => Some(present),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            Err(_) if path.as_os_str().as_encoded_bytes().ends_with(b"/") => {
                return Err(ErrorKind::IsADirectory.into());
            }
            Err(_) => None,
        };
        let Some(target) = behind_links(path) else { return Ok(Self::Stream) };
        match present {
            // A new name would get around the file's own protection.
            Some(_) => drop(File::options().append(true).open(path)?),
            None => fs::create_dir_all(folder_of(&target))?,
        }
        match (Draft::beside(&target), present) {
            (Ok((draft, file)), present) => {
                // Some shares have one mode for all files.
                let _ = present.map(|present| file.set_permissions(present.permissions()));
                Ok(Self::Drafted { draft, file, target })
            }
            (Err(error), Some(_)) if error.kind() == ErrorKind::PermissionDenied => {
                Ok(Self::InPlace)
            }
            (Err(error), _) => Err(error),
        }
    }
}

/// Where the links from `path` end, whether or not a file is there. None for an open descriptor.
fn behind_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = folder_of(&path).canonicalize().unwrap_or_default();
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return None;
        }
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder.join(next);
    }
    Some(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A hidden file that is removed when this is dropped, unless it has been renamed.
struct Draft(PathBuf);

impl Draft {
    fn beside(path: &Path) -> io::Result<(Self, File)> {
        // Shards on other hosts may have the same process number.
        let unique = RandomState::new().hash_one(std::process::id());
        let draft = path.with_file_name(format!("{}.{unique:x}{DRAFT_ENDING}", draft_stem(path)));
        let mut drafts = drafts();
        let file = File::create_new(&draft)?;
        drafts.insert(draft.clone());
        Ok((Self(draft), file))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
        drafts().remove(&self.0);
    }
}

/// It is cut so that the draft's name fits wherever the file's does.
fn draft_stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    format!(".{}", &name[..name.floor_char_boundary(100)])
}

fn drafts() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}
