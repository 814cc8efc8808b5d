//! Unsaved work, kept aside in case of a crash.
//!
//! Each window has a file `X.ron` for the project and a file `X.lock` that says where the project
//! came from. The window holds a lock on the second, which the system releases however the window
//! ends; so a project whose lock can be taken has been left behind.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::SystemTime;

use refinet_core::Budget;
use refinet_document::formats::native;
use refinet_document::model::Project;
use refinet_document::storage;

use super::Revision;
use super::disk::{self, Opened, Origin};
use super::loading::Loading;
use crate::settings::Home;

const FOLDER: &str = "unsaved";

/// A project file and its lock, which is held for as long as this lives.
struct Slot {
    project: PathBuf,
    lock: File,
}

impl Slot {
    fn take(project: PathBuf) -> io::Result<Self> {
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(project.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { project, lock })
    }

    fn fresh(folder: Option<&Path>) -> io::Result<Self> {
        let folder = folder.ok_or_else(|| io::Error::other("the system names no folder for it"))?;
        std::fs::create_dir_all(folder)?;
        Self::take(folder.join(format!("{}-{:016x}.ron", std::process::id(), fastrand::u64(..))))
    }

    fn write(&mut self, project: &Project, origin: &Origin) -> io::Result<()> {
        let origin = ron::to_string(origin).unwrap_or_default();
        storage::check_size(origin.len())?;
        self.lock.set_len(0)?;
        self.lock.rewind()?;
        self.lock.write_all(origin.as_bytes())?;
        storage::save(&self.project, native::to_text(project).as_bytes()).map_err(io::Error::other)
    }

    /// If it cannot be deleted, the worst is that it is offered again.
    fn delete(self) {
        let _ = std::fs::remove_file(&self.project);
        drop(self.lock);
        let _ = std::fs::remove_file(self.project.with_extension("lock"));
    }
}

/// Work that another window left behind. No other window offers it while we do.
pub(super) struct Orphan {
    slot: Slot,
    origin: Origin,
    pub(super) written: SystemTime,
}

impl Orphan {
    pub(super) fn name(&self) -> String {
        let name = self.origin.source().and_then(Path::file_name);
        name.map_or_else(
            || "A project that was never saved".to_owned(),
            |name| name.to_string_lossy().into_owned(),
        )
    }

    /// The work of opening it, which may be done on another thread.
    pub(super) fn opening(
        &self,
    ) -> impl FnOnce(&Budget, &Loading) -> Result<Opened, String> + use<> {
        let (path, origin) = (self.slot.project.clone(), self.origin.clone());
        move |budget, loading| Ok(Opened { origin, ..disk::open(&path, budget, loading)? })
    }

    pub(super) fn discard(self) {
        self.slot.delete();
    }
}

/// The newest first.
pub(super) fn orphans(home: &Home) -> Vec<Orphan> {
    let files =
        home.join(FOLDER).and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let adopt = |path: PathBuf| {
        let mut slot = Slot::take(path).ok()?;
        let mut origin = String::new();
        let origin = slot
            .lock
            .read_to_string(&mut origin)
            .ok()
            .and_then(|_| ron::from_str(&origin).ok())
            .unwrap_or_default();
        Some(Orphan { written: slot.project.metadata().ok()?.modified().ok()?, slot, origin })
    };
    let projects =
        files.map(|file| file.path()).filter(|path| path.extension().is_some_and(|it| it == "ron"));
    let mut orphans: Vec<Orphan> = projects.filter_map(adopt).collect();
    orphans.sort_by_key(|orphan| std::cmp::Reverse(orphan.written));
    orphans
}

/// With the number of the text that is being typed, or 0.
type Version = (Revision, u64);

enum Order {
    Keep(Box<Project>, Origin),
    Forget,
    /// Delete this, once our own copy is safe.
    Replace(Orphan),
}

/// Keeps this window's unsaved work aside, on a thread of its own.
pub(super) struct Keeper {
    worker: Option<(Sender<Order>, JoinHandle<()>)>,
    troubles: Receiver<String>,
    kept: Option<Version>,
}

impl Keeper {
    pub(super) fn start(home: &Home) -> Self {
        let ((orders, inbox), (complain, troubles), folder) =
            (mpsc::channel(), mpsc::channel(), home.join(FOLDER));
        let thread = std::thread::spawn(move || keep(folder.as_deref(), &inbox, complain));
        Self { worker: Some((orders, thread)), troubles, kept: None }
    }

    /// Call it on every frame with the work that a crash would lose. Returns the first trouble, once.
    pub(super) fn follow(
        &mut self,
        at_risk: Option<(Version, &Project, &Origin)>,
    ) -> Option<String> {
        let revision = at_risk.map(|(revision, ..)| revision);
        if std::mem::replace(&mut self.kept, revision) != revision {
            self.order(at_risk.map_or(Order::Forget, |(_, project, origin)| {
                Order::Keep(project.clone().into(), origin.clone())
            }));
        }
        self.troubles.try_recv().ok()
    }

    pub(super) fn replaces(&mut self, orphan: Orphan) {
        self.order(Order::Replace(orphan));
    }

    fn order(&self, order: Order) {
        if let Some((orders, _)) = &self.worker {
            // It fails only if the thread has panicked, which has been printed.
            let _ = orders.send(order);
        }
    }
}

/// Waits for the last order, also while a panic unwinds.
impl Drop for Keeper {
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.worker.take() {
            drop(orders);
            let _ = thread.join();
        }
    }
}

fn keep(folder: Option<&Path>, inbox: &Receiver<Order>, complain: Sender<String>) {
    let (mut slot, mut replaced, mut complain) = (None::<Slot>, Vec::new(), Some(complain));
    while let Ok(first) = inbox.recv() {
        // Of the orders that piled up during a write, only the last state matters.
        let mut latest = None;
        for order in [first].into_iter().chain(inbox.try_iter()) {
            match order {
                Order::Replace(orphan) => {
                    replaced.push(orphan);
                    latest = None;
                }
                state => latest = Some(state),
            }
        }
        let outcome = match latest {
            Some(Order::Keep(project, origin)) => {
                let taken = slot.take().map_or_else(|| Slot::fresh(folder), Ok);
                taken.and_then(|taken| slot.insert(taken).write(&project, &origin))
            }
            Some(Order::Forget) => {
                slot.take().into_iter().for_each(Slot::delete);
                Ok(())
            }
            Some(Order::Replace(_)) | None => continue,
        };
        match outcome {
            Ok(()) => replaced.drain(..).for_each(Orphan::discard),
            Err(error) => drop(complain.take().map(|complain| complain.send(error.to_string()))),
        }
    }
}
