//! `translate`, and `compose` by θ- and Ĝ-morphisms: new sheets, whose maps are then judged.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use refinet_core::Budget;
use refinet_core::words::quoted;
use refinet_document::families::Translation;
use refinet_document::formats;
use refinet_document::maps::{Addition, Linked};
use refinet_document::model::{Id, Project, SystemSheet};
use serde_json::Value;

use super::kinds::{explain, link};
use crate::input::Input;
use crate::output::lay_out;
use crate::report::Report;
use crate::search::Limits;

#[derive(Clone, Copy, clap::ValueEnum)]
enum To {
    /// Of an ω-morphism: the canonical source, mapped by its representations
    Representations,
    /// Of an α-morphism
    Unfoldings,
    /// The functor H, of an N- or ω-morphism
    #[value(alias = "H")]
    MarkingGraphs,
    /// The functor J, of a G-morphism
    #[value(alias = "J")]
    Regions,
    /// Of a G-morphism: its source, with all that has one image made one
    Quotient,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The net or transition system that is mapped
    source: PathBuf,
    /// The one that it is mapped onto
    target: PathBuf,
    /// What to make of the map
    #[arg(long, value_enum)]
    to: To,
    /// A JSON object from the source's ids to the target's [default: as stored in the project]
    #[arg(long)]
    map: Option<PathBuf>,
    /// Write the first new sheet here; a .ron project gets all sheets and maps
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Report> {
        let how = match self.to {
            To::Representations => Translation::Representations,
            To::Unfoldings => Translation::Unfoldings,
            To::MarkingGraphs => Translation::MarkingGraphs,
            To::Regions => Translation::SynthesisedNets,
            To::Quotient => Translation::Quotient,
        };
        let inputs = [Input::read(&self.source)?, Input::read(&self.target)?];
        self.limits.run(|budget| {
            let mut bench = Workbench::new(budget);
            let [from, to] = inputs.each_ref().map(|it| bench.copy(it));
            let given = bench.link(&inputs, self.map.as_deref(), [&from, &to])?;
            let addition = given.translate(how, budget).context("the map cannot be translated")?;
            for linked in bench.add(&addition, self.output.as_deref())? {
                bench.report.line(heading(&linked));
                bench.report.field("map", Value::from_iter(linked.id_pairs()));
                for row in linked.memberships(|_| true, budget) {
                    bench.report.property(row.key, &row.verdict, |it| explain(&linked, it));
                }
            }
            Ok(bench.report)
        })
    }
}

/// Two parts onto one interface, by maps of the family `key`: those in `maps`, or else the stored ones.
pub(in crate::commands) fn compose_maps(
    (parts, interface): (&[PathBuf], &Path),
    maps: &[PathBuf],
    key: &str,
    output: &Path,
    budget: &Budget,
) -> Result<Report> {
    let (mut bench, mut given) = (Workbench::new(budget), Vec::new());
    let onto = bench.copy(&Input::read(interface)?);
    for (at, part) in parts.iter().enumerate() {
        let inputs = [Input::read(part)?, Input::read(interface)?];
        let from = bench.copy(&inputs[0]);
        given.push(bench.link(&inputs, maps.get(at).map(PathBuf::as_path), [&from, &onto])?);
    }
    let [first, second] = &given[..] else { bail!("composition on an interface takes two parts") };
    if !first.family_keys().contains(&key) {
        bail!("--morphisms theta composes occurrence nets, and g-hat transition systems");
    }
    let addition = first.compose(second, budget).context("they cannot be composed")?;
    let made = bench.add(&addition, Some(output))?;
    for (linked, side) in made.iter().zip(["first", "second"]) {
        bench.report.line(heading(linked));
        for row in linked.memberships(|it| it == key || it == "gamma", budget) {
            let name = if row.key == key {
                format!("onto-{side}")
            } else {
                format!("{}-onto-{side}", row.key)
            };
            bench.report.property(&name, &row.verdict, |it| explain(linked, it));
        }
    }
    bench
        .report
        .field("maps", made.iter().map(|it| Value::from_iter(it.id_pairs())).collect::<Value>());
    Ok(bench.report)
}

fn heading(linked: &Linked) -> String {
    format!("from {} onto {}:", quoted(linked.source.name()), quoted(linked.target.name()))
}

/// A new project for copies of the inputs, and for what is made of them.
pub(super) struct Workbench<'a> {
    pub(super) project: Project,
    pub(super) report: Report,
    budget: &'a Budget,
}

impl<'a> Workbench<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Self { project: Project::default(), report: Report::default(), budget }
    }

    pub(super) fn copy(&mut self, input: &Input) -> Id {
        self.report.warn(input.warnings.iter().map(|it| format!("{}: {it}", input.argument)));
        if let Some(system) = input.system() {
            return self.project.add_system(SystemSheet::clone(system));
        }
        let mut sheet =
            input.project.net(&input.chosen).map(|it| it.standing_alone()).unwrap_or_default();
        if sheet.lacks_positions() {
            lay_out(&mut sheet, &mut self.report, self.budget);
        }
        self.project.add(sheet)
    }

    fn link(
        &mut self,
        inputs: &[Input; 2],
        map: Option<&Path>,
        copies: [&Id; 2],
    ) -> Result<Linked> {
        link(inputs, map, &mut self.report)?
            .between(&self.project, copies)
            .context("an input is missing")
    }

    /// Returns the new maps.
    pub(super) fn add(
        &mut self,
        addition: &Addition,
        output: Option<&Path>,
    ) -> Result<Vec<Linked>> {
        let (sheets, maps) = addition.add_and_list(&mut self.project);
        if let Some((path, first)) = output.zip(sheets.first()) {
            // A project alone means its first net.
            self.project.nets.sort_by_key(|it| !sheets.contains(&it.id));
            self.project.systems.sort_by_key(|it| !sheets.contains(&it.id));
            self.report.warn(formats::write(path, &self.project, first)?);
            self.report.line(format_args!("Wrote {}.", path.display()));
        }
        Ok(maps.iter().filter_map(|it| Linked::of(&self.project, it)).collect())
    }
}
