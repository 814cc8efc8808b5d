//! The files in what a learning platform exports, and whose each is. Nothing is unpacked to disk.

use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use refinet_core::Budget;
use zip::ZipArchive;

use crate::formats;
use crate::model::Project;
use crate::storage::has_extension;

const LARGEST_FILE: u64 = 32 << 20;
const MOST_UNPACKED: u64 = 1 << 30;
/// A student may hand in a zip, which the platform puts into its own.
const DEEPEST_ZIP: usize = 2;
const DEEPEST_FOLDER: usize = 12;

enum Source {
    File(PathBuf),
    Bytes(Vec<u8>),
    Refused(String),
}

pub(super) struct Submission {
    pub(super) file: String,
    pub(super) student: String,
    /// In a folder or a zip, and not named by the lecturer.
    pub(super) is_found: bool,
    source: Source,
}

impl Submission {
    pub(super) fn read(self, budget: &Budget) -> Result<Project, String> {
        let loaded = match self.source {
            Source::File(path) => formats::read(&path, budget).map_err(|why| why.to_string()),
            Source::Bytes(bytes) => formats::from_bytes(bytes, "Answer", budget)
                .map_err(|why| format!("{}: {why}", self.file)),
            Source::Refused(why) => Err(format!("{}: {why}", self.file)),
        };
        Ok(loaded?.project)
    }
}

/// What lies in one folder or zip, each file with its path from there.
#[derive(Default)]
struct Found {
    files: Vec<(Vec<String>, Source)>,
    unpacked: u64,
}

/// With a warning for each folder or zip in which nothing was found.
pub(super) fn gather(paths: &[PathBuf]) -> (Vec<Submission>, Vec<String>) {
    let (mut all, mut warnings) = (Vec::new(), Vec::new());
    for path in paths {
        let file = path.display().to_string();
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if !path.is_dir() && !has_extension(path, &["zip"]) {
            all.push(Submission {
                file,
                student: student(&[name]),
                is_found: false,
                source: Source::File(path.clone()),
            });
            continue;
        }
        let mut found = Found::default();
        found.visit(path, Vec::new());
        found.files.sort_by(|a, b| a.0.cmp(&b.0));
        if found.files.is_empty() {
            warnings.push(format!("{file} holds no answer."));
        }
        // A folder that holds everything is nobody's.
        let is_shared = |depth: &usize| {
            let first = found
                .files
                .first()
                .and_then(|it| it.0.get(*depth))
                .filter(|it| on_platform(it).is_none());
            found
                .files
                .iter()
                .all(|(parts, _)| parts.len() > depth + 1 && parts.get(*depth) == first)
        };
        let shared = (0..DEEPEST_FOLDER).take_while(is_shared).count();
        all.extend(found.files.into_iter().map(|(parts, source)| Submission {
            file: [std::slice::from_ref(&file), &parts[..]].concat().join("/").replace("//", "/"),
            student: if parts.is_empty() {
                student(std::slice::from_ref(&name))
            } else {
                student(&parts[shared..])
            },
            is_found: true,
            source,
        }));
    }
    (all, warnings)
}

/// What systems and platforms add, and what marking itself writes.
fn is_litter(name: &str) -> bool {
    name.starts_with('.')
        || matches!(name, "__MACOSX" | "Thumbs.db" | "desktop.ini")
        || has_extension(Path::new(name), &["html", "csv", "xlsx"])
}

impl Found {
    fn visit(&mut self, path: &Path, parts: Vec<String>) {
        let visited = if path.is_dir() {
            self.folder(path, &parts)
        } else if has_extension(path, &["zip"]) {
            std::fs::File::open(path)
                .map_err(|why| why.to_string())
                .and_then(|file| self.zip(file, &parts, 1))
        } else {
            return self.files.push((parts, Source::File(path.to_owned())));
        };
        self.files.extend(visited.err().map(|why| (parts, Source::Refused(why))));
    }

    fn folder(&mut self, path: &Path, parts: &[String]) -> Result<(), String> {
        if parts.len() > DEEPEST_FOLDER {
            return Err("its folders lie too deep".to_owned());
        }
        for entry in path.read_dir().map_err(|why| why.to_string())? {
            let entry = entry.map_err(|why| why.to_string())?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_link_to_folder = entry.path().is_symlink() && entry.path().is_dir();
            if !is_litter(&name) && !is_link_to_folder {
                self.visit(&entry.path(), [parts, &[name]].concat());
            }
        }
        Ok(())
    }

    fn zip(
        &mut self,
        bytes: impl Read + Seek,
        parts: &[String],
        depth: usize,
    ) -> Result<(), String> {
        let mut archive = ZipArchive::new(bytes)
            .map_err(|why| format!("it is no zip that can be read: {why}"))?;
        for index in 0..archive.len() {
            let name = archive.name_for_index(index).unwrap_or_default().to_owned();
            let inner = name.split(['/', '\\']).filter(|it| !matches!(*it, "" | "." | ".."));
            let inner = Vec::from_iter(inner.map(str::to_owned));
            if name.ends_with(['/', '\\']) || inner.iter().any(|it| is_litter(it)) {
                continue;
            }
            let (parts, mut bytes) = ([parts, &inner].concat(), Vec::new());
            let room = LARGEST_FILE.min(MOST_UNPACKED.saturating_sub(self.unpacked));
            let read = archive.by_index(index).map_err(|why| why.to_string());
            let read = read.and_then(|file| {
                file.take(room + 1).read_to_end(&mut bytes).map_err(|why| why.to_string())
            });
            self.unpacked += bytes.len() as u64;
            let source = match read {
                Err(why) => Source::Refused(why),
                Ok(size) if size as u64 > room => {
                    Source::Refused("it is too large to unpack".to_owned())
                }
                Ok(_) if !has_extension(Path::new(&name), &["zip"]) => Source::Bytes(bytes),
                Ok(_) if depth == DEEPEST_ZIP => {
                    Source::Refused("it lies in too many zips".to_owned())
                }
                Ok(_) => match self.zip(Cursor::new(bytes), &parts, depth + 1) {
                    Ok(()) => continue,
                    Err(why) => Source::Refused(why),
                },
            };
            self.files.push((parts, source));
        }
        Ok(())
    }
}

/// The student in a name that Moodle, Blackboard or Canvas gave to a file or a folder.
fn on_platform(name: &str) -> Option<&str> {
    let is_number = |word: &&str| !word.is_empty() && word.bytes().all(|it| it.is_ascii_digit());
    if let Some((front, _)) = name.split_once("_assignsubmission_") {
        return Some(front.rsplit_once('_').map_or(front, |(student, _)| student));
    }
    if let Some((front, _)) = name.split_once("_attempt_") {
        return front.rsplit('_').next();
    }
    let words = Vec::from_iter(name.split('_').filter(|word| !word.eq_ignore_ascii_case("late")));
    (words.len() > 3 && words[1..3].iter().all(is_number)).then(|| words[0])
}

/// Or else the outermost folder, or else the file, bears the student's name.
fn student(parts: &[String]) -> String {
    let outermost = parts.first().map_or("", String::as_str);
    let is_file = parts.len() == 1 || has_extension(Path::new(outermost), &["zip"]);
    let plain = outermost.rsplit_once('.').filter(|_| is_file).map_or(outermost, |(stem, _)| stem);
    parts.iter().find_map(|part| on_platform(part)).unwrap_or(plain).to_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_student_is_found_in_each_platforms_names() {
        for (path, name) in [
            ("Ann Lee_4711_assignsubmission_file_/sheet.ron", "Ann Lee"),
            ("Ann Lee_4711_assignsubmission_file_sheet.ron", "Ann Lee"),
            ("Sheet 1_alee_attempt_2030-01-02-10-00-00_sheet.ron", "alee"),
            ("leeann_LATE_12_3456_sheet.ron", "leeann"),
            ("Lee, A./work/sheet.ron", "Lee, A."),
            ("ann.zip/sheet.ron", "ann"),
            ("ann.ron", "ann"),
        ] {
            assert_eq!(super::student(&Vec::from_iter(path.split('/').map(str::to_owned))), name);
        }
    }
}
