//! The commands that colour a net, and that make another net from a coloured one.

use std::sync::Arc;

use refinet_core::Budget;
use refinet_core::colour::{ColouredNet, has_integers};
use refinet_core::words::quoted;
use refinet_document::colour::{self, Spot};
use refinet_document::layout;
use refinet_document::model::{Id, Item, Sheet};

use super::Colour;
use super::in_place::InPlace;
use crate::action::Action;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode};
use crate::tab::Tab;

#[derive(PartialEq)]
pub(super) enum Conversion {
    Unfolding,
    Signs,
    /// Of this sheet.
    Abstraction(Id),
}

/// The new net and warnings, or why there is none.
pub(super) type Converted = Result<(Sheet, Vec<String>), String>;

pub(super) fn all() -> Vec<Command<Colour>> {
    let coloured =
        |name, run: fn(&mut Colour, &mut Editor)| Command::new(name, run).on(Subject::ColouredNet);
    let is_in_order = |colour: &Colour, editor: &Editor| colour.net(editor).is_some();
    vec![
        Command::new(Action::AddColours, |_, editor| add_colours(editor))
            .menu(Menu::Net)
            .starts_group()
            .when(|_, editor| editor.sheet().is_some_and(|sheet| !sheet.composition.is_live())),
        coloured(Action::EditDeclarations, |_, editor| editor.show_tab(Tab::Declarations))
            .menu(Menu::Net)
            .starts_group(),
        coloured(Action::EditInscription, |colour, editor| {
            colour.in_place = selected_inscription(editor)
        })
        .in_mode(Mode::Draw)
        .menu(Menu::Net)
        .in_context_menu()
        .when(|_, editor| selected_inscription(editor).is_some()),
        coloured(Action::OpenGuard, |_, editor| open_guards(editor))
            .in_mode(Mode::Draw)
            .menu(Menu::Net)
            .in_context_menu()
            .when(|_, editor| editor.selected_nodes().iter().any(|node| !node.is_place())),
        coloured(Action::UnfoldColours, |colour, editor| {
            colour.convert(editor, Conversion::Unfolding, unfolded)
        })
        .menu(Menu::Net)
        .when(is_in_order),
        coloured(Action::RefineData, |_, editor| refine_a_copy(editor)).menu(Menu::Refine),
        coloured(Action::CompareData, |_, editor| editor.show_tab(Tab::Abstraction))
            .menu(Menu::Refine),
        coloured(Action::AbstractSigns, |colour, editor| {
            colour.convert(editor, Conversion::Signs, signed)
        })
        .menu(Menu::Refine)
        .only_when(|colour, editor| colour.net(editor).is_some_and(|net| has_integers(&net))),
        coloured(Action::DeriveAbstractNet, |colour, editor| {
            colour.convert(editor, Conversion::Abstraction(editor.open_id().clone()), derived)
        })
        .menu(Menu::Refine)
        .when(|colour, editor| {
            let redefines = |sheet: &Arc<Sheet>| {
                sheet.data_refinement.sets.values().any(|rule| !rule.onto.trim().is_empty())
            };
            colour.net(editor).is_some() && editor.sheet().is_some_and(redefines)
        }),
    ]
}

fn selected_inscription(editor: &Editor) -> Option<InPlace> {
    InPlace::of(editor.sheet()?, editor.selection.first().filter(|_| editor.selection.len() == 1)?)
}

fn add_colours(editor: &mut Editor) {
    let budget = editor.budget();
    editor.edit_sheet("Add colours", |sheet| colour::make_coloured(sheet, &budget));
    editor.show_tab(Tab::Declarations);
    editor.tell("The net behaves as before. Declare colour sets below, then double-click a node or an arc to inscribe it.");
}

fn open_guards(editor: &mut Editor) {
    let selected: Vec<Id> = editor.selection.iter().filter_map(Item::node).cloned().collect();
    editor.edit_sheet("Leave the guard open", |sheet| {
        selected.into_iter().for_each(|id| Spot::Guard(id).set_text(sheet, "⊤"))
    });
}

fn refine_a_copy(editor: &mut Editor) {
    let Some(sheet) = editor.sheet() else { return };
    let mut copy = colour::drawn_like(sheet, format!("{} refined", sheet.name));
    copy.data_refinement.refines = Some(sheet.id.clone());
    if let Some(id) = editor.edit("Refine the data", |project| project.add(copy)) {
        editor.open(&id);
        editor.show_tab(Tab::Declarations);
    }
}

fn unfolded(sheet: &Sheet, net: &ColouredNet, budget: &Budget) -> Converted {
    let refusal =
        |why: &dyn std::fmt::Display| format!("{} cannot be unfolded: {why}.", quoted(&sheet.name));
    let (mut plain, warnings) =
        colour::unfolded(sheet, net, budget).map_err(|why| refusal(&why))?;
    layout::lay_out(&mut plain, &layout::Options::default(), budget)
        .map_err(|why| refusal(&why))?;
    Ok((plain, warnings))
}

fn signed(sheet: &Sheet, net: &ColouredNet, budget: &Budget) -> Converted {
    let signed = colour::signed(sheet, net, budget)
        .map_err(|why| format!("No abstract net was made: {why}."))?;
    Ok((signed, Vec::new()))
}

fn derived(sheet: &Sheet, net: &ColouredNet, budget: &Budget) -> Converted {
    let derived = colour::abstracted(sheet, net, budget)
        .map_err(|why| format!("No abstract net was made: {why}."))?;
    Ok((derived, Vec::new()))
}

impl Colour {
    fn convert(
        &mut self,
        editor: &mut Editor,
        kind: Conversion,
        work: fn(&Sheet, &ColouredNet, &Budget) -> Converted,
    ) {
        if let Some((sheet, net)) = editor.sheet().cloned().zip(self.net(editor)) {
            self.conversion.start(editor, kind, move |budget| work(&sheet, &net, budget));
        }
    }

    pub(super) fn finish_conversion(&mut self, editor: &mut Editor) {
        if self.conversion.progress().is_some() {
            editor.hint("Making the new net…");
        }
        let (kind, sheet, warnings) = match self.conversion.take(editor) {
            Some((kind, Ok((sheet, warnings)))) => (kind, sheet, warnings),
            Some((_, Err(refusal))) => return editor.fail(refusal),
            None => return,
        };
        let added = editor.edit(
            match kind {
                Conversion::Unfolding => Action::UnfoldColours,
                Conversion::Signs => Action::AbstractSigns,
                Conversion::Abstraction(_) => Action::DeriveAbstractNet,
            }
            .label(),
            |project| {
                let id = project.add(sheet);
                if let Conversion::Abstraction(of) = &kind {
                    project
                        .net_mut(of)
                        .into_iter()
                        .for_each(|sheet| sheet.data_refinement.refines = Some(id.clone()));
                }
                id
            },
        );
        added.into_iter().for_each(|id| editor.open(&id));
        warnings.into_iter().for_each(|warning| editor.warn(warning));
    }
}
