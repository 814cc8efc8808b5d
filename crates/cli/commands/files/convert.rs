//! `convert`: to another net format, or to a figure.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use refinet_core::Budget;
use refinet_core::net::Marking;
use refinet_core::words::{listed, quoted};
use refinet_document::figure::{Figure, Kind, Style, View, Width};
use refinet_document::formats;
use refinet_document::model::{Id, Item};
use refinet_document::scene::Palette;

use crate::input::Input;
use crate::report::Report;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    input: PathBuf,
    /// A net (.ron .pnml .cpn .lola .owfn .net .apt .aut .pml) or a figure (.svg .png .pdf .tex .dot)
    #[arg(id = "destination", value_name = "OUTPUT")]
    output: PathBuf,
    #[command(flatten, next_help_heading = "Figures")]
    figure: FigureOptions,
}

#[derive(clap::Args, Default, PartialEq)]
struct FigureOptions {
    /// Draw only these nodes, and the arcs between them
    #[arg(long, value_name = "IDS", value_delimiter = ',', group = "view")]
    nodes: Vec<String>,
    /// Draw the net with its bubbles, beside its abstraction
    #[arg(long, group = "view")]
    bubbles: bool,
    /// Draw the net with its bubbles, and every level above it
    #[arg(long, group = "view")]
    levels: bool,
    /// Draw the graph of the net's markings, or an unbounded net's coverability graph
    #[arg(long, group = "view")]
    marking_graph: bool,
    /// Draw a complete prefix of the net's unfolding
    #[arg(long, group = "view", conflicts_with = "after")]
    prefix: bool,
    /// Draw the services that the net is composed of, with the verdict on each link
    #[arg(long, group = "view", conflicts_with = "after")]
    service_tree: bool,
    /// Show the marking after these transitions have fired
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    after: Vec<String>,
    /// Wrap and stack the drawing to fit: column, page, slide, or a number of centimetres
    #[arg(long)]
    width: Option<Width>,
    /// Use black, white and greys only
    #[arg(long)]
    print: bool,
    /// A PNG's pixels for each pixel of the editor [default: 2]
    #[arg(long)]
    scale: Option<f64>,
    /// Leave out the white background
    #[arg(long)]
    transparent: bool,
    /// Write TikZ as a bare picture for \input, not as a document
    #[arg(long)]
    fragment: bool,
}

impl Arguments {
    pub(super) fn run(self) -> Result<Report> {
        let input = Input::read(&self.input)?;
        let mut report = Report::default();
        report.warn(&input.warnings);
        report.warn(match Kind::of_path(&self.output) {
            Some(kind) => {
                self.figure.draw(&input)?.save(&self.output, kind, &self.figure.style(kind)?)?
            }
            None if self.figure != FigureOptions::default() => {
                bail!(
                    "{}: figure options need .svg, .png, .pdf, .tex or .dot",
                    self.output.display()
                )
            }
            None => formats::write(&self.output, &input.project, &input.chosen)?,
        });
        report.line(format_args!("Wrote {}.", self.output.display()));
        Ok(report)
    }
}

impl FigureOptions {
    fn style(&self, kind: Kind) -> Result<Style> {
        if self.scale.is_some() && kind != Kind::Png {
            bail!("--scale is for PNG; the other figures have no pixels");
        }
        if self.fragment && kind != Kind::Tikz {
            bail!("--fragment is for TikZ");
        }
        let mut style = Style::default();
        style.palette = if self.print { Palette::Print } else { Palette::Light };
        style.scale = self.scale.unwrap_or(style.scale);
        (style.transparent, style.fragment) = (self.transparent, self.fragment);
        Ok(style)
    }

    fn draw(&self, input: &Input) -> Result<Figure> {
        let view = if self.bubbles {
            View::Bubbles
        } else if self.levels {
            View::Levels
        } else if self.marking_graph {
            View::Markings
        } else if self.prefix {
            View::Prefix
        } else if self.service_tree {
            View::ServiceTree
        } else if self.nodes.is_empty() {
            View::Whole
        } else {
            let sheet = input.sheet()?;
            let node = |id: &String| {
                let node = Some(Id::from(id.as_str())).filter(|id| sheet.has_node(id));
                node.map(Item::Node)
                    .ok_or_else(|| anyhow!("{}: no node has the id “{id}”", input.argument))
            };
            View::Selection(self.nodes.iter().map(node).collect::<Result<_>>()?)
        };
        let marking = (!self.after.is_empty()).then(|| self.marking(input)).transpose()?;
        let choices = (marking.as_ref(), self.width);
        Figure::to_width(&input.project, &input.chosen, &view, choices, &Budget::default())
            .with_context(|| input.argument.clone())
    }

    fn marking(&self, input: &Input) -> Result<Marking> {
        let net = input.net()?;
        let mut marking = net.initial().clone();
        for (step, node) in (1..).zip(input.nodes(&net, &self.after)?) {
            let name = quoted(net.name(node));
            let transition =
                node.transition().with_context(|| format!("--after: {name} is a place"))?;
            marking = net.fire(&marking, transition)?.with_context(|| {
                let reasons =
                    listed(net.obstacles(&marking, transition).map(|it| it.describe(&net)));
                format!("--after: at step {step}, {name} {reasons}")
            })?;
        }
        Ok(marking)
    }
}
