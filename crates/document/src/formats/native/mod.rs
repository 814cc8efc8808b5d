//! The project file: RON, with one line for each node and arc.

mod lines;
mod strays;

use std::cell::RefCell;

use refinet_core::{Budget, Stopped};
use ron::error::SpannedError;
use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::Deserialize;

use super::reading::Meter;
use super::scanner::{Scanner, Syntax};
use super::{Progress, ReadError, Reading, limits};
use crate::model::Project;

thread_local! {
    /// Serde gives the types that it reads no context. So the meter of the file that this thread
    /// is parsing is kept here, with the number of entries read and of entries expected.
    static METER: RefCell<Option<(Meter, usize, usize)>> = const { RefCell::new(None) };
}

/// A table calls this for each of its entries.
pub(crate) fn entry_read() -> Result<(), Stopped> {
    METER.with_borrow_mut(|watched| {
        let Some((meter, done, all)) = watched else { return Ok(()) };
        *done += 1;
        meter.step((*done, *all))
    })
}

fn options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(limits::NESTING.most)
}

pub fn to_text(project: &Project) -> String {
    let style = PrettyConfig::new().depth_limit(4).indentor("  ").new_line("\n");
    let text = options().to_string_pretty(&project.without_built_nets(), style);
    lines::tidy(&text.expect("a project holds nothing that RON cannot write"))
}

pub fn from_text(text: &str) -> Result<Project, String> {
    let mut reading = Reading::new(&Budget::default(), &Progress::default());
    read(text, &mut reading).map_err(|error| error.to_string())
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Project, ReadError> {
    let (found, known) = (version(text)?, u64::from(Project::FORMAT_VERSION));
    if found > known {
        return Err(ReadError::new(format_args!(
            "it is in project format version {found}, from a newer Refinet; this one reads up to \
             version {known}"
        )));
    }
    if found == 0 {
        return Err(ReadError::new("it names no format version, so it is not a Refinet project"));
    }
    METER.set(Some((reading.meter.clone(), 0, text.lines().count())));
    let parsed = options().from_str(text);
    METER.take();
    reading.meter.budget.check()?;
    let mut project: Project = parsed.map_err(|error| located(text, &error))?;
    reading.meter.stage(1.0)?;
    limits::NETS.check(project.contents().count())?;
    for sheet in &project.nets {
        limits::NODES.check(sheet.node_count())?;
        limits::ARCS.check(sheet.arcs.len())?;
    }
    project.validate().map_err(ReadError::new)?;
    reading.meter.budget.check()?;
    project.build_live_nets();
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
