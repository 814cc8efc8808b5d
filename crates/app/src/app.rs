//! One frame of the window.

use crate::Shelves;
use crate::editor::Editor;
use crate::feature::Features;
use crate::settings::{Home, Settings};
use crate::shell::Shell;
use crate::{features, theme};

pub(crate) struct App {
    pub(crate) editor: Editor,
    pub(crate) features: Features,
    shell: Shell,
}

impl App {
    pub(crate) fn new(
        ctx: &egui::Context,
        home: Home,
        settings: Settings,
        examples: Shelves,
    ) -> Self {
        theme::install(ctx);
        let editor = Editor::new(ctx.clone(), home, settings, examples);
        Self { features: features::all(editor.faults.clone()), editor, shell: Shell::default() }
    }

    pub(crate) fn frame(&mut self, ui: &mut egui::Ui) {
        let (editor, features) = (&mut self.editor, &mut self.features);
        editor.begin_frame();
        // Each feature has a guard of its own; this one is for what lies between them.
        _ = editor.faults.clone().catch("The window", || {
            features.run_shortcuts(editor);
            features.run_requested(editor);
            features.each().for_each(|feature| feature.update(editor));
            self.shell.show(ui, editor, features);
        });
        editor.end_frame();
    }
}

impl eframe::App for App {
    /// Unlike `ui`, this is called while the window is minimised too.
    fn logic(&mut self, ctx: &egui::Context, _: &mut eframe::Frame) {
        if ctx.input(|input| input.viewport().close_requested()) {
            self.features.each().for_each(|feature| feature.closing(&mut self.editor));
        }
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.frame(ui);
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.editor.settings.save(&self.editor.home);
    }
}
