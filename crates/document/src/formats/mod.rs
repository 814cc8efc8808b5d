//! Reading and writing files.

mod aldebaran;
mod apt;
mod bpmn;
mod constants;
#[doc(hidden)]
pub mod cpn;
mod draft;
mod error;
mod export;
mod foreign;
mod geometry;
mod greatspn;
mod limits;
mod lola;
mod losses;
mod map_file;
pub mod native;
mod pages;
mod petrify;
mod pflow;
mod pnml;
mod promela;
mod queries;
mod reading;
mod recognition;
mod scanner;
mod snoopy;
mod systems;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tina;
mod woflan;
mod writing;
mod xml;

use std::path::Path;

use refinet_core::Budget;
use refinet_core::colour::{Declared, SetForm, outline};

pub use self::export::{Written, to_text};
pub use self::map_file::read_map;
pub use self::queries::read_queries;
pub use self::reading::Progress;
use self::reading::Reading;
pub use self::table::Format;
use self::text::Decoded;
use crate::figure::{Figure, Kind, Style, View};
use crate::model::{Aside, Id, Project, Sheet, SystemSheet};
use crate::storage;
pub use crate::storage::{FileError, ReadError, ReadErrorKind, SaveError, WriteError};

/// What a file held. A net without coordinates [lacks positions](crate::model::Sheet::lacks_positions).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Loaded {
    /// All that the file holds.
    pub project: Project,
    /// What could not be kept, one sentence each.
    pub warnings: Vec<String>,
    /// Whether it is a project file, which can be saved back without loss.
    pub is_native: bool,
}

enum Content {
    Project(Box<Project>),
    Nets(Vec<Sheet>),
    System(SystemSheet),
}

/// Reads any supported file. The project is valid.
pub fn read(path: &Path, budget: &Budget) -> Result<Loaded, FileError> {
    read_with_progress(path, budget, &Progress::default())
}

/// As [`read`], for a caller that shows how far it has come.
pub fn read_with_progress(
    path: &Path,
    budget: &Budget,
    progress: &Progress,
) -> Result<Loaded, FileError> {
    open(path, budget, progress).map_err(|cause| FileError::new(path, cause))
}

/// As [`read_with_progress`], with an error that tells its [kind](ReadError::kind) and its line.
pub fn open(path: &Path, budget: &Budget, progress: &Progress) -> Result<Loaded, ReadError> {
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let reading = Reading::new(budget, progress);
    let loaded = text::read_bytes(path).and_then(|bytes| load(bytes, &name, reading));
    loaded.inspect(|_| progress.reach(1.0))
}

/// As [`read`]; `name` is for a net that has none.
pub fn from_bytes(bytes: Vec<u8>, name: &str, budget: &Budget) -> Result<Loaded, ReadError> {
    load(bytes, name, Reading::new(budget, &Progress::default()))
}

fn load(bytes: Vec<u8>, name: &str, mut reading: Reading) -> Result<Loaded, ReadError> {
    limits::BYTES.check(bytes.len())?;
    reading.meter.stage(0.03)?;
    let Decoded { text, warning } = text::decode(bytes)?;
    reading.warnings.extend(warning);
    let content = recognition::read(&text, &mut reading)?;
    let is_native = matches!(content, Content::Project(_));
    let named = |own: String| if own.is_empty() { name.to_owned() } else { own };
    let mut project = Project::default();
    match content {
        Content::Project(whole) => project = *whole,
        Content::System(it) => drop(project.add_system(SystemSheet { name: named(it.name), ..it })),
        Content::Nets(sheets) => {
            // `Project::add` searches all the nets before it for each name and id that it tries.
            let mut names = foldhash::HashSet::default();
            for (sheet, number) in sheets.into_iter().zip(1..) {
                let mut name = named(sheet.name);
                while !names.insert(name.clone()) {
                    name = format!("{name} {number}");
                }
                project.nets.push(Sheet { id: format!("n{number}").into(), name, ..sheet }.into());
            }
        }
    }
    let ignored = project.nets.iter().filter_map(|sheet| {
        let sentence = sheet.ignored_sentence()?;
        Some(if project.nets.len() > 1 {
            format!("“{}”: {sentence}", sheet.name)
        } else {
            sentence
        })
    });
    let mut warnings: indexmap::IndexSet<String> = ignored.chain(reading.warnings).collect();
    if !reading.left_out.is_empty() {
        warnings.insert(format!("Left out: {}.", in_full(&Vec::from_iter(reading.left_out))));
    }
    Ok(Loaded { project, warnings: warnings.into_iter().collect(), is_native })
}

impl Content {
    fn net(sheet: Sheet) -> Self {
        Self::Nets(vec![sheet])
    }

    /// Where little marks a format, a file without nodes is more likely something else than an empty net.
    fn with_nodes(self) -> Result<Self, ReadError> {
        match &self {
            Self::Nets(sheets) if sheets.iter().all(|sheet| sheet.node_count() == 0) => {
                Err(ReadError::new("it holds no place or transition, so it is not a Petri net"))
            }
            _ => Ok(self),
        }
    }
}

/// Writes in the format that the extension names: the whole project as `.ron`, or else the net or
/// transition system `sheet`, which may be as a figure. Returns what the format could not keep.
pub fn write(path: &Path, project: &Project, sheet: &Id) -> Result<Vec<String>, FileError> {
    if let Some(kind) = Kind::of_path(path) {
        let figure = Figure::new(project, sheet, &View::Whole, None, &Budget::default());
        return figure.map_err(|cause| FileError::new(path, cause))?.save(
            path,
            kind,
            &Style::default(),
        );
    }
    let Some(format) = Format::of_path(path) else {
        let nets = Format::ALL.iter().map(|it| it.extensions()[0]);
        let known = Vec::from_iter(nets.chain(Kind::ALL.iter().map(|it| it.extensions()[0])));
        let known = known.join(", .");
        return Err(FileError::new(path, format!("its extension must be one of .{known}")));
    };
    let written = to_text(format, project, sheet, &Budget::default());
    let written = written.map_err(|cause| FileError::new(path, cause))?;
    storage::save(path, written.text.as_bytes())?;
    Ok(written.warnings)
}

impl Sheet {
    /// What a verdict on this net must mention, if its file held more than the net does.
    pub fn ignored_sentence(&self) -> Option<String> {
        let all = self.all_ignored();
        (!all.is_empty()).then(|| {
            format!("The file says more than the net, so verdicts ignore: {}.", in_full(&all))
        })
    }

    /// That sentence in a word, to stand beside each verdict.
    pub fn ignored_word(&self) -> Option<&'static str> {
        let timings = [Aside::Delay, Aside::Rate, Aside::Weight].map(Aside::noun);
        match &self.all_ignored()[..] {
            [] => None,
            all if all.iter().all(|it| timings.contains(it)) => Some("untimed"),
            _ => Some("partly read"),
        }
    }

    fn all_ignored(&self) -> Vec<&str> {
        let (mut all, time) =
            (Vec::from_iter(self.ignored.iter().map(String::as_str)), Aside::Delay.noun());
        if !all.contains(&time) && self.has_timed_places() {
            all.push(time);
        }
        all
    }

    fn has_timed_places(&self) -> bool {
        let Some(text) = self.declarations.as_ref().filter(|it| it.contains("timed")) else {
            return false;
        };
        let mut timed = foldhash::HashSet::default();
        for (_, declared) in outline(text) {
            if let Declared::Set { name, form, is_timed } = declared
                && (is_timed || matches!(form, SetForm::Alias(of) if timed.contains(&of)))
            {
                timed.insert(name);
            }
        }
        self.places.values().any(|place| timed.contains(place.colour_set.trim()))
    }
}

/// "a, b and c". Only a list too long to read is cut short.
fn in_full(items: &[impl AsRef<str>]) -> String {
    const MOST: usize = 20;
    let mut shown: Vec<&str> = items.iter().take(MOST).map(AsRef::as_ref).collect();
    let more = format!("{} more", items.len().saturating_sub(MOST));
    let last = if items.len() > MOST { &more } else { shown.pop().unwrap_or_default() };
    if shown.is_empty() { last.to_owned() } else { format!("{} and {last}", shown.join(", ")) }
}
