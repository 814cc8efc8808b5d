//! The project file: RON, with one line for each node and arc.

mod lines;
mod maps;
mod strays;

use refinet_core::Budget;
use ron::error::SpannedError;
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Deserialize;

use super::scanner::{Scanner, Syntax};
use super::{Progress, ReadError, ReadErrorKind, Reading, limits};
use crate::model::{Project, meter};

fn options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(limits::NESTING.most)
}

/// The text of the project file, in the present format version.
pub fn to_text(project: &Project) -> String {
    let style = PrettyConfig::new().depth_limit(4).indentor("  ").new_line("\n");
    let mut stored = project.without_built_nets();
    maps::gather(&mut stored);
    let text = options().to_string_pretty(&stored, style);
    lines::tidy(&text.expect("a project holds nothing that RON cannot write"))
}

/// [`parse`], with the error as a sentence.
pub fn from_text(text: &str) -> Result<Project, String> {
    parse(text).map_err(|error| error.to_string())
}

/// Reads the text of a project file, of this format version or an earlier one.
pub fn parse(text: &str) -> Result<Project, ReadError> {
    read(text, &mut Reading::new(&Budget::default(), &Progress::default()))
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Project, ReadError> {
    let (found, known) = (version(text)?, u64::from(Project::FORMAT_VERSION));
    if found > known {
        return Err(ReadError::new(format_args!(
            "it is in project format version {found}, from a newer Refinet; this one reads up to \
             version {known}"
        ))
        .of_kind(ReadErrorKind::NewerVersion));
    }
    if found == 0 {
        return Err(ReadError::new("it names no format version, so it is not a Refinet project"));
    }
    let (mut meter, mut done, all) = (reading.meter.clone(), 0, text.lines().count());
    let on_entry = move || {
        done += 1;
        meter.step((done, all))
    };
    let parsed = meter::while_reading(on_entry, || options().from_str(text));
    reading.meter.budget.check()?;
    let mut project: Project = parsed.map_err(|error| located(text, &error))?;
    reading.meter.stage(1.0)?;
    limits::NETS.check(project.contents().count())?;
    for sheet in &project.nets {
        limits::NODES.check(sheet.node_count())?;
        limits::ARCS.check(sheet.arcs.len())?;
    }
    project.version = Default::default();
    maps::hand_out(&mut project)?;
    project.validate().map_err(ReadError::new)?;
    reading.meter.budget.check()?;
    project.build_live_nets();
    project.fold_collapsed_bubbles();
    reading.warnings.extend(strays::warnings(&project));
    Ok(project)
}

/// 0 if there is none. The version comes first in every file that we write, so that it can be told
/// whatever syntax follows; an edited file may have it elsewhere.
fn version(text: &str) -> Result<u64, ReadError> {
    static SYNTAX: Syntax = Syntax {
        comments: &[("//", "\n"), ("/*", "*/"), ("#!", "]")],
        is_letter: char::is_alphanumeric,
        has_lines: false,
    };
    #[derive(Deserialize)]
    struct Project {
        #[serde(default)]
        version: u64,
    }
    let mut input = Scanner::new(text, &SYNTAX);
    input.eat_word("Project");
    if input.eat("(") && input.eat_word("version") && input.eat(":") {
        return input.number();
    }
    let probe: Project = options().from_str(text).map_err(|error| located(text, &error))?;
    Ok(probe.version)
}

fn located(text: &str, error: &SpannedError) -> ReadError {
    let (start, end) = (error.span.start, error.span.end);
    let rest = text.lines().skip(end.line - 1).flat_map(str::chars).skip(end.col - 1);
    let is_cut_off = rest.into_iter().all(char::is_whitespace) && !text.trim_end().ends_with("\n)");
    let cause = match &error.code {
        ron::Error::ExceededRecursionLimit => limits::NESTING.exceeded().to_string(),
        code if is_cut_off => format!("{code}; the file may be cut off"),
        code => code.to_string(),
    };
    // The span may start at the end of the token before the wrong one.
    let at = if start.line == end.line { start } else { end };
    ReadError::on_line(at.line, at.col, cause)
}
