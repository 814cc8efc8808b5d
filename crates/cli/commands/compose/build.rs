//! `compose`: two nets or more become one.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use refinet_core::compose::Gluing;
use refinet_core::morphism::NodeMap;
use refinet_core::words::counted;
use refinet_core::{Budget, Verdict};
use refinet_document::compose::By;
use refinet_document::formats;
use refinet_document::levels::Refinement;
use refinet_document::model::{Id, Project, Sheet};
use serde_json::Value;

use super::{hypothesis_line, report_argument};
use crate::commands::morphism::{compose_maps, stored_map};
use crate::input::Input;
use crate::output::lay_out;
use crate::report::{Evidence, Report};
use crate::search::Limits;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// `x!` and `x?` meet in a channel, and other shared labels fuse
    Labels,
    /// An output and an input of one name become one place
    Places,
    /// Two refinements of one net are glued along it
    Interface,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Morphisms {
    /// Total maps; the parts are made canonical first
    Alpha,
    /// Partial maps
    NHat,
    /// Between occurrence nets
    Theta,
    /// Between transition systems
    GHat,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The nets to compose
    #[arg(required = true, num_args = 2.., value_name = "NET")]
    parts: Vec<PathBuf>,
    /// How they are joined
    #[arg(long, value_enum)]
    by: Kind,
    /// The net that both parts refine
    #[arg(long, value_name = "NET", required_if_eq("by", "interface"))]
    interface: Option<PathBuf>,
    /// A part's map onto the interface; give one for each part, in order [default: as stored in
    /// their project]
    #[arg(long, requires = "interface")]
    map: Vec<PathBuf>,
    /// What the maps are
    #[arg(long, value_enum, default_value = "alpha", requires = "interface")]
    morphisms: Morphisms,
    /// Judge what this part, 1 or 2, can tell of the other (NNV and SNNV)
    #[arg(long, value_name = "N", requires = "interface", value_parser = clap::value_parser!(u8).range(1..=2))]
    attacker: Option<u8>,
    /// Where to write the result; a .ron project also holds the parts, and stays live
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<Report> {
        if self.by != Kind::Interface && self.interface.is_some() {
            bail!("--interface goes with --by interface only");
        }
        if self.by == Kind::Interface
            && (self.parts.len() != 2 || ![0, 2].contains(&self.map.len()))
        {
            bail!("composition on an interface takes two nets, and one --map for each");
        }
        let family = match self.morphisms {
            Morphisms::Alpha | Morphisms::NHat => None,
            _ if self.attacker.is_some() => {
                bail!("--attacker goes with --morphisms alpha or n-hat")
            }
            Morphisms::Theta => Some("theta"),
            Morphisms::GHat => Some("g-hat"),
        };
        self.limits.run(|budget| match family.zip(self.interface.as_deref()) {
            Some((key, onto)) => {
                compose_maps((&self.parts, onto), &self.map, key, &self.output, budget)
            }
            None => self.compose(budget),
        })
    }

    fn compose(&self, budget: &Budget) -> Result<Report> {
        let mut report = Report::default();
        let mut project = Project::default();
        let parts = add(&mut project, &self.parts, &mut report, budget)?;
        let by = match (self.by, &self.interface) {
            (Kind::Interface, Some(interface)) => {
                self.map_onto(interface, &parts, &mut project, &mut report, budget)?
            }
            (Kind::Places, _) => By::Places,
            _ => By::Labels,
        };
        let attacker = self.attacker.map(|it| parts[usize::from(it) - 1].clone());
        let whole = project.compose("Composition", by, parts)?;
        project
            .net_mut(&whole)
            .into_iter()
            .for_each(|it| it.composition.set_attacker(attacker.clone()));
        // A project alone means its first net.
        project.nets.rotate_right(1);
        let sheet = &project.nets[0];
        let (places, transitions) = (sheet.places.len(), sheet.transitions.len());
        let size =
            format!("{} and {}", counted(places, "place"), counted(transitions, "transition"));
        report.line(format!("{}: {size}", self.output.display()));
        report.warn(sheet.composition.remarks().iter().map(|(text, _)| text));
        if self.by == Kind::Interface {
            judge_square(&project, sheet, &mut report, budget)?;
        }
        report.warn(formats::write(&self.output, &project, &whole)?);
        Ok(report)
    }

    fn map_onto(
        &self,
        interface: &Path,
        parts: &[Id],
        project: &mut Project,
        report: &mut Report,
        budget: &Budget,
    ) -> Result<By> {
        let net = add(project, &[interface.to_owned()], report, budget)?.remove(0);
        let target = project.net(&net).context("the interface is missing")?.to_net()?;
        for (at, part) in parts.iter().enumerate() {
            let sheet = project.net_mut(part).context("a part is missing")?;
            let source = sheet.to_net()?;
            let map = match self.map.get(at) {
                Some(path) => NodeMap::from_ids(&source, &target, formats::read_map(path)?)
                    .with_context(|| path.display().to_string())?,
                None => {
                    let inputs = [Input::read(&self.parts[at])?, Input::read(interface)?];
                    stored_map(&inputs, report)?.function(&source, &target)?
                }
            };
            let added = map.unmapped().map(|node| Id::from(source.id(node)));
            sheet.refinement =
                Refinement::from_map(net.clone(), &map, &source, &target).with_added(added);
        }
        let gluing = match self.morphisms {
            Morphisms::Alpha => Gluing::Alpha,
            _ => Gluing::NHat,
        };
        Ok(By::Interface { net, gluing })
    }
}

/// Each net is named after its file, unless it comes from a project.
fn add(
    project: &mut Project,
    arguments: &[PathBuf],
    report: &mut Report,
    budget: &Budget,
) -> Result<Vec<Id>> {
    let mut ids = Vec::new();
    for path in arguments {
        let input = Input::read(path)?;
        report.warn(input.warnings.iter().map(|it| format!("{}: {it}", input.argument)));
        let mut sheet = input.sheet()?.standing_alone();
        if let Some(stem) = path.file_stem().filter(|_| input.project.nets.len() == 1) {
            sheet.name = stem.to_string_lossy().into_owned();
        }
        if sheet.lacks_positions() {
            lay_out(&mut sheet, report, budget);
        }
        ids.push(project.add(sheet));
    }
    Ok(ids)
}

fn judge_square(
    project: &Project,
    whole: &Sheet,
    report: &mut Report,
    budget: &Budget,
) -> Result<()> {
    let square = project.square(whole)?;
    for side in [0, 1] {
        let (name, kind) = (&square.sides[side].name, square.gluing.name());
        match square.given(side, budget).verdict {
            Verdict::Holds(_) => {}
            Verdict::Fails(_, flaw) => bail!("the map of “{name}” is no {kind}: {flaw}"),
            Verdict::Undecided(why) => {
                report.warn([format!(
                    "the map of “{name}” is not shown to be an {kind}, because {why}"
                )]);
            }
        }
    }
    let checked = square.check(budget);
    let [first, second] = &checked.projections;
    let named = [("onto-first", first), ("onto-second", second), ("commutes", &checked.commutes)];
    for (name, found) in named {
        report.line(hypothesis_line(found));
        let evidence = found.verdict.evidence().map(Evidence::new).unwrap_or_default();
        report.json_property(name, &found.verdict, evidence);
    }
    report_argument(report, "bisimilar-to-first", &checked.behaves_as(0));
    report_argument(report, "bisimilar-to-second", &checked.behaves_as(1));
    let maps = square
        .sides
        .iter()
        .map(|side| side.projection.id_pairs(&square.whole.net, &side.net).collect::<Value>());
    if let Some(side) = whole.composition.attacker() {
        super::visibility::report_attack(report, &square, &checked, side, budget);
    }
    report.field("maps", maps.collect::<Value>());
    Ok(())
}
