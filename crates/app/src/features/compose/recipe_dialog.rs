//! Choosing the parts of a composition, with the result in view as they are chosen.

use egui::{Sense, Ui, vec2};
use refinet_core::compose::Gluing;
use refinet_core::words::sentence;
use refinet_document::compose::By;
use refinet_document::model::{Id, Project};
use refinet_document::scene::Ink;

use super::recipe::{Kind, Recipe, Trial};
use crate::canvas::paint_fitted;
use crate::editor::Editor;
use crate::job::Job;
use crate::tab::Tab;
use crate::theme::Theme;
use crate::widgets;

const WIDTH: f32 = 520.0;

pub(super) struct RecipeDialog {
    recipe: Recipe,
    /// The composition that is being changed.
    changing: Option<Id>,
    trial: Job<(Recipe, (u64, u64)), Trial>,
}

impl RecipeDialog {
    /// It starts from the open net, and for an interface from what that net refines.
    pub(super) fn new(editor: &Editor, kind: Kind) -> Self {
        let open = editor.sheet().filter(|sheet| !sheet.composition.is_live());
        let interface = open.and_then(|sheet| sheet.refinement.target().cloned());
        let parts = open.map(|sheet| sheet.id.clone()).into_iter().collect();
        let recipe = Recipe { kind, parts, interface, gluing: None, has_attacker: false };
        Self { recipe, changing: None, trial: Job::default() }
    }

    pub(super) fn with_attacker(mut self) -> Self {
        self.recipe.has_attacker = true;
        self
    }

    pub(super) fn changing(editor: &Editor) -> Option<Self> {
        let composition = &editor.sheet()?.composition;
        let (kind, interface, gluing) = match composition.by()? {
            By::Places => (Kind::Places, None, None),
            By::Interface { net, gluing } => (Kind::Interface, Some(net.clone()), Some(*gluing)),
            _ => (Kind::Labels, None, None),
        };
        let mut parts = composition.parts().to_vec();
        if composition.attacker() == Some(0) {
            parts.reverse();
        }
        let recipe = Recipe {
            kind,
            parts,
            interface,
            gluing,
            has_attacker: composition.attacker().is_some(),
        };
        Some(Self { recipe, changing: Some(editor.open_id().clone()), trial: Job::default() })
    }

    /// Whether it stays open.
    pub(super) fn show(&mut self, editor: &mut Editor) -> bool {
        let (ctx, mut is_open) = (editor.ctx().clone(), true);
        self.recipe.parts.retain(|part| editor.project().net(part).is_some());
        let (title, action) = if self.changing.is_some() {
            ("Change the parts", "Apply")
        } else {
            ("Compose nets", "Compose them")
        };
        let is_confirmed = widgets::dialog(&ctx, title, &mut is_open, WIDTH, |ui| {
            ui.spacing_mut().item_spacing = vec2(6.0, 8.0);
            self.choices(ui, editor.project());
            let (recipe, project) = (self.recipe.clone(), editor.project().clone());
            let trial = self.trial.ensure(editor, (recipe.clone(), editor.revision()), move |_| {
                recipe.try_out(project)
            });
            preview(ui, trial);
            ui.add_enabled_ui(matches!(trial, Some(Ok(_))), |ui| {
                widgets::primary_button(ui, action).clicked()
            })
            .inner
        });
        if is_confirmed != Some(true) {
            return is_open;
        }
        match editor.edit(title, |project| self.recipe.apply(project, self.changing.as_ref())) {
            Some(Ok(whole)) => {
                editor.open(&whole);
                editor.main_camera().fit();
                match self.recipe.kind {
                    Kind::Interface if self.recipe.has_attacker => editor.show_tab(Tab::Visibility),
                    Kind::Interface => editor.show_tab(Tab::MapsToParts),
                    Kind::Places => editor.show_tab(Tab::ServiceTree),
                    Kind::Labels => {}
                }
            }
            Some(Err(why)) => editor.fail(sentence(why)),
            None => {}
        }
        false
    }

    fn choices(&mut self, ui: &mut Ui, project: &Project) {
        let recipe = &mut self.recipe;
        let kinds = [
            (Kind::Labels, "By labels"),
            (Kind::Interface, "On an interface"),
            (Kind::Places, "Services"),
        ];
        recipe.kind = widgets::segmented(ui, &kinds, recipe.kind, ui.available_width())
            .unwrap_or(recipe.kind);
        widgets::muted(
            ui,
            match recipe.kind {
                Kind::Labels => {
                    "“x!” and “x?” meet in a channel, and transitions that share any other label fire together."
                }
                Kind::Interface => {
                    "Two refinements of one net are glued along it. Each part’s map comes from its bubbles or from the Families tab, or else from equal names."
                }
                Kind::Places => {
                    "An output and an input place of one name become a channel. The first net chosen is the root."
                }
            },
        );
        let nets = project
            .nets
            .iter()
            .filter(|it| Some(&it.id) != self.changing.as_ref())
            .filter(|it| !it.is_coloured() || recipe.kind != Kind::Interface);
        let nets: Vec<(&Id, &str)> = nets.map(|sheet| (&sheet.id, sheet.name.as_str())).collect();
        line(ui, "Parts", |ui| {
            for (id, name) in &nets {
                let position = recipe.parts.iter().position(|part| part == *id);
                let chip = widgets::chip(
                    ui,
                    name,
                    position.map_or(Ink::Muted, Ink::Hue),
                    position.is_some(),
                );
                match position.filter(|_| chip.clicked()) {
                    Some(position) => drop(recipe.parts.remove(position)),
                    None => recipe.parts.extend(chip.clicked().then(|| (*id).clone())),
                }
            }
        });
        if recipe.kind != Kind::Interface {
            return;
        }
        recipe.interface.take_if(|net| recipe.parts.contains(net));
        line(ui, "Interface", |ui| {
            for (id, name) in nets.iter().filter(|(id, _)| !recipe.parts.contains(id)) {
                let is_chosen = recipe.interface.as_ref() == Some(id);
                if widgets::chip(
                    ui,
                    name,
                    if is_chosen { Ink::Accent } else { Ink::Muted },
                    is_chosen,
                )
                .accessible_name(format!("{name} as the interface"))
                .clicked()
                {
                    recipe.interface = Some((*id).clone());
                }
            }
        });
        line(ui, "Maps", |ui| {
            for (gluing, name) in [
                (None, "Whichever fits"),
                (Some(Gluing::Alpha), "α-morphisms"),
                (Some(Gluing::NHat), "N̂-morphisms"),
            ] {
                let is_chosen = recipe.gluing == gluing;
                if widgets::chip(
                    ui,
                    name,
                    if is_chosen { Ink::Accent } else { Ink::Muted },
                    is_chosen,
                )
                .clicked()
                {
                    recipe.gluing = gluing;
                }
            }
        });
        line(ui, "Observer", |ui| {
            let ink = if recipe.has_attacker { Ink::Accent } else { Ink::Muted };
            recipe.has_attacker ^=
                widgets::chip(ui, "The second part attacks the first", ink, recipe.has_attacker)
                    .clicked();
        });
    }
}

fn line(ui: &mut Ui, title: &str, chips: impl FnOnce(&mut Ui)) {
    ui.horizontal_top(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(68.0, 24.0), Sense::hover());
        let font = crate::theme::regular(crate::theme::SMALL);
        widgets::paint_line(
            ui,
            rect.left_center(),
            egui::Align2::LEFT_CENTER,
            title,
            font,
            Ink::Muted,
            rect.width(),
        );
        ui.vertical(|ui| ui.horizontal_wrapped(chips));
    });
}

fn preview(ui: &mut Ui, trial: Option<&Trial>) {
    let (theme, (rect, _)) = (
        Theme::of(ui.ctx()),
        ui.allocate_exact_size(vec2(ui.available_width(), 230.0), Sense::hover()),
    );
    ui.painter().rect(
        rect,
        10.0,
        theme.ink(Ink::Paper),
        theme.hairline(),
        egui::StrokeKind::Inside,
    );
    match trial {
        Some(Ok((scene, remarks))) => {
            paint_fitted(ui.painter(), rect.shrink(8.0), scene);
            remarks
                .iter()
                .take(3)
                .for_each(|it| drop(widgets::inked(ui, sentence(it), Ink::Warning)));
        }
        Some(Err(why)) => {
            let layout = egui::Layout::centered_and_justified(egui::Direction::TopDown);
            widgets::muted(
                &mut ui
                    .new_child(egui::UiBuilder::new().max_rect(rect.shrink(40.0)).layout(layout)),
                sentence(why),
            );
        }
        None => {}
    }
}
