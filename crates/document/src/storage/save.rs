//! Writing a file so that it is never left half written.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

/// Why a file could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}; any earlier file there is unchanged", path.display())]
pub struct SaveError {
    path: PathBuf,
    cause: io::Error,
}

impl SaveError {
    /// What the system reported.
    pub fn kind(&self) -> io::ErrorKind {
        self.cause.kind()
    }
}

/// Replaces the file all at once, or not at all. Its links and its permissions stay.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), SaveError> {
    check_size(bytes.len()).map_err(|cause| SaveError { path: path.to_owned(), cause })?;
    save_with(path, |file| file.write_all(bytes))
}

/// Refuses a file over the process's limit on file size, since writing it would end the process.
pub fn check_size(bytes: usize) -> io::Result<()> {
    #[cfg(unix)]
    let limit = rustix::process::getrlimit(rustix::process::Resource::Fsize).current;
    #[cfg(not(unix))]
    let limit = None::<u64>;
    limit.filter(|limit| bytes as u64 > *limit).map_or(Ok(()), |limit| {
        let why = format!("it takes {bytes} bytes, and the limit on file size is {limit}");
        Err(io::Error::new(io::ErrorKind::FileTooLarge, why))
    })
}

fn save_with(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    let attempt = || {
        let target = behind_links(path)?;
        match target.metadata() {
            // Renaming over it would succeed, against the owner's wish.
            Ok(old) if old.permissions().readonly() => {
                Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"))
            }
            Ok(old) if !old.is_file() => Err(io::Error::other("it is not an ordinary file")),
            Ok(_) if is_held_open(&target) => {
                Err(io::Error::new(io::ErrorKind::ResourceBusy, "it is open in another program"))
            }
            Ok(old) if has_other_names(&old) => overwrite(&target, write),
            _ => {
                let mut file = AtomicWriteFile::open(&target)?;
                write(&mut file)?;
                file.commit()
            }
        }
    };
    attempt().map_err(|cause| SaveError { path: path.to_owned(), cause })
}

/// The file that a symbolic link leads to, whether or not it exists yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

/// Windows replaces no such file. Asking first names the cause, and leaves no temporary file.
#[cfg(windows)]
fn is_held_open(path: &Path) -> bool {
    use std::os::windows::fs::OpenOptionsExt;
    const DELETE: u32 = 0x1_0000;
    const SHARING_VIOLATION: i32 = 32;
    let opened = File::options().access_mode(DELETE).open(path);
    opened.is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION))
}

#[cfg(not(windows))]
fn is_held_open(_: &Path) -> bool {
    false
}

fn has_other_names(_file: &Metadata) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::nlink(_file) > 1;
    #[cfg(not(unix))]
    false
}

/// Renaming over a file would part it from its hard links, so this writes into it. Meanwhile the old
/// content lies beside it in a backup, which outlasts a crash.
fn overwrite(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let (mut new, old) = (Vec::new(), std::fs::read(path)?);
    write(&mut new)?;
    check_size(old.len())?;
    let mut file = File::options().write(true).open(path)?;
    let backup = path.with_added_extension(format!("{:08x}.bak", fastrand::u32(..)));
    let mut copy = File::create_new(&backup)?;
    let fill = |file: &mut File, bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    let mut written =
        copy.set_permissions(file.metadata()?.permissions()).and_then(|()| fill(&mut copy, &old));
    if written.is_ok() {
        written = fill(&mut file, &new);
        if let Err(cause) = &written
            && fill(&mut file, &old).is_err()
        {
            return Err(io::Error::new(
                cause.kind(),
                format!("{cause}, and it was moved to {}", backup.display()),
            ));
        }
    }
    // A backup that stays behind does no harm.
    _ = std::fs::remove_file(backup);
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_save_that_fails_halfway_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("net.ron");
        save(&path, b"old").unwrap();
        let failed = save_with(&path, |file| {
            file.write_all(b"half of the n")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        let message = failed.unwrap_err().to_string();
        assert!(message.contains("net.ron") && message.contains("no storage space"), "{message}");
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("net.ron");
        save(&path, b"old").unwrap();
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        std::fs::set_permissions(&path, permissions).unwrap();
        assert!(save(&path, b"new").unwrap_err().to_string().contains("read-only"));
        assert_eq!(std::fs::read(&path).unwrap(), b"old");
    }

    #[cfg(windows)]
    #[test]
    fn a_file_that_another_program_holds_is_named_as_such_and_left_alone() {
        use std::os::windows::fs::OpenOptionsExt;
        const SHARE_READ: u32 = 1;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("net.ron");
        save(&path, b"old").unwrap();
        let held = File::options().read(true).share_mode(SHARE_READ).open(&path).unwrap();
        assert!(save(&path, b"new").unwrap_err().to_string().contains("open in another program"));
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
        drop(held);
        save(&path, b"new").unwrap();
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        save(&file, b"old").unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        save(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(std::fs::read(&file).unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn a_dangling_link_gets_its_file_with_the_usual_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link, usual] = ["file", "link", "usual"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink("file", &link).unwrap();
        save(&link, b"new").unwrap();
        std::fs::write(&usual, "").unwrap();
        assert!(link.is_symlink());
        assert_eq!(file.metadata().unwrap().permissions(), usual.metadata().unwrap().permissions());
    }

    #[cfg(unix)]
    #[test]
    fn hard_links_and_permissions_stay() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let [file, twin] = ["file", "twin"].map(|name| folder.path().join(name));
        save(&file, b"first").unwrap();
        std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
        save(&file, b"the second").unwrap();
        std::fs::hard_link(&file, &twin).unwrap();
        save(&file, b"third").unwrap();
        assert_eq!(std::fs::read(&twin).unwrap(), b"third");
        assert_eq!(twin.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
