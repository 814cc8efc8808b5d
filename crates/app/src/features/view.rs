//! Modes, zoom, appearance and settings.

use egui::ThemePreference;

use crate::action::Action;
use crate::canvas::Side;
use crate::command::{Command, Menu, Subject};
use crate::editor::{Editor, Mode};
use crate::feature::Feature;
use crate::settings::{Appearance, Scrolling, Settings};
use crate::widgets;

const ZOOM_STEP: f64 = 1.25;

#[derive(Default)]
pub(super) struct View {
    shows_settings: bool,
    /// The settings as they are on disk.
    stored: Option<Settings>,
    knows_the_screen: bool,
}

impl Feature for View {
    fn commands() -> Vec<Command<Self>> {
        let mode = |name, mode, subject| {
            let command = Command::new(name, move |_, editor| editor.set_mode(mode))
                .menu(Menu::View)
                .on(subject);
            command.checked(move |_, editor| editor.mode() == mode)
        };
        let zoom = |name, to: fn(f64) -> f64| {
            let command = Command::new(name, move |_, editor| {
                let camera = editor.main_camera();
                camera.zoom_to(to(camera.zoom()));
            });
            command.menu(Menu::View).on(Subject::Anything)
        };
        let switch = |name, setting: fn(&mut Settings) -> &mut bool| {
            let command =
                Command::new(name, move |_, editor| *setting(&mut editor.settings) ^= true);
            command
                .menu(Menu::View)
                .on(Subject::Anything)
                .checked(move |_, editor| *setting(&mut editor.settings.clone()))
        };
        let appearance = |name, appearance| {
            let command =
                Command::new(name, move |_, editor| editor.settings.appearance = appearance)
                    .on(Subject::Nothing);
            command
                .submenu(Menu::View, "Appearance")
                .checked(move |_, editor| editor.settings.appearance == appearance)
        };
        let size = |name, change: fn(&mut Settings)| {
            let command = Command::new(name, move |_, editor| change(&mut editor.settings));
            command.on(Subject::Nothing).submenu(Menu::View, "Appearance")
        };
        let view = |name| {
            Command::new(name, move |_, editor| editor.requests.views.push(name))
                .on(Subject::Nothing)
        };
        vec![
            mode(Action::DrawMode, Mode::Draw, Subject::Net),
            mode(Action::PlayMode, Mode::Play, Subject::Net),
            mode(Action::BubblesMode, Mode::Bubbles, Subject::PlainNet),
            mode(Action::RulesMode, Mode::Rules, Subject::PlainNet),
            Command::new(Action::Fit, |_, editor| fit(editor))
                .menu(Menu::View)
                .on(Subject::Anything)
                .starts_group()
                .in_context_menu(),
            zoom(Action::ZoomIn, |zoom| zoom * ZOOM_STEP),
            zoom(Action::ZoomOut, |zoom| zoom / ZOOM_STEP),
            zoom(Action::ActualSize, |_| 1.0),
            switch(Action::ShowGrid, |settings| &mut settings.show_grid).starts_group(),
            switch(Action::SnapToGrid, |settings| &mut settings.snap),
            switch(Action::ShowMinimap, |settings| &mut settings.show_minimap),
            switch(Action::ShowNets, |settings| &mut settings.show_nets),
            switch(Action::ShowChecks, |settings| &mut settings.show_checks),
            Command::new(Action::ShowBothPanes, |_, editor| {
                editor.shut_pane = editor.shut_pane.is_none().then_some(Side::Second)
            })
            .menu(Menu::View)
            .on(Subject::Net)
            .only_when(|_, editor| editor.shut_pane.is_some() || editor.viewports.len() > 1)
            .checked(|_, editor| editor.shut_pane.is_none()),
            appearance(Action::SystemAppearance, Appearance::System).starts_group(),
            appearance(Action::LightAppearance, Appearance::Light),
            appearance(Action::DarkAppearance, Appearance::Dark),
            size(Action::EnlargeInterface, |settings| settings.resize(1)),
            size(Action::ReduceInterface, |settings| settings.resize(-1)),
            size(Action::UsualInterface, |settings| settings.size_percent = 100),
            Command::new(Action::Settings, |view: &mut Self, _| view.shows_settings = true)
                .menu(Menu::View)
                .on(Subject::Nothing),
            view(Action::FindNode).menu(Menu::Edit).on(Subject::Net),
            view(Action::Manual).menu(Menu::Help),
            view(Action::Palette).menu(Menu::Help),
            view(Action::Shortcuts).menu(Menu::Help),
        ]
    }

    fn update(&mut self, editor: &mut Editor) {
        let ctx = editor.ctx().clone();
        self.fit_the_screen(&ctx);
        let settings = &mut editor.settings;
        crate::canvas::follow_scrolling(&ctx, settings.scrolling);
        if self.stored.as_ref() != Some(settings) {
            ctx.set_zoom_factor(f32::from(settings.size_percent) / 100.0);
            ctx.set_theme(match settings.appearance {
                Appearance::System => ThemePreference::System,
                Appearance::Light => ThemePreference::Light,
                Appearance::Dark => ThemePreference::Dark,
            });
            if self.stored.is_some() {
                settings.save(&editor.home);
            }
        }
        // The window's size changes on every frame of a resize, so it is written only on exit.
        settings.maximized = ctx.input(|input| input.viewport().maximized.unwrap_or(false));
        if !settings.maximized {
            settings.window_size = (ctx.viewport_rect().size() * ctx.zoom_factor()).into();
        }
        if self.stored.as_ref() != Some(settings) {
            self.stored = Some(settings.clone());
        }
    }

    fn windows(&mut self, editor: &mut Editor) {
        widgets::dialog(&editor.ctx().clone(), "Settings", &mut self.shows_settings, 340.0, |ui| {
            let settings = &mut editor.settings;
            ui.label("Appearance");
            let choices = [
                (Appearance::System, "As the system"),
                (Appearance::Light, "Light"),
                (Appearance::Dark, "Dark"),
            ];
            choose(ui, &choices, &mut settings.appearance);
            ui.add_space(8.0);
            ui.horizontal(|ui| {
                ui.label(format!("Size of the interface: {}%", settings.size_percent));
                for (label, steps) in [("Smaller", -1), ("Larger", 1)] {
                    if widgets::button(ui, label).clicked() {
                        settings.resize(steps);
                    }
                }
            });
            ui.add_space(8.0);
            ui.label("Scrolling on the canvas");
            let choices = [
                (Scrolling::ByDevice, "By device"),
                (Scrolling::Pans, "Pans"),
                (Scrolling::Zooms, "Zooms"),
            ];
            choose(ui, &choices, &mut settings.scrolling);
            widgets::muted(ui, "By device, two fingers pan and a wheel zooms.");
            ui.add_space(8.0);
            ui.label("Memory for one search, in megabytes");
            if let Some(typed) =
                widgets::number_field(ui, "Memory", Some(settings.memory_megabytes as u64), 16, "")
                    .finished()
            {
                settings.memory_megabytes =
                    typed.map_or(Settings::default().memory_megabytes, |typed| typed as usize);
            }
            widgets::muted(ui, "A check that needs more ends as undecided.");
        });
    }
}

impl View {
    /// A window that would reach under a task bar, or past the edge, fills the screen instead.
    fn fit_the_screen(&mut self, ctx: &egui::Context) {
        const BARS: egui::Vec2 = egui::vec2(16.0, 80.0);
        let screen = ctx.input(|input| input.viewport().monitor_size);
        if let Some(screen) =
            screen.filter(|_| !std::mem::replace(&mut self.knows_the_screen, true))
        {
            let size = ctx.viewport_rect().size();
            if (size + BARS - screen).max_elem() > 0.0 {
                ctx.send_viewport_cmd(egui::ViewportCommand::InnerSize(size.min(screen)));
                ctx.send_viewport_cmd(egui::ViewportCommand::Maximized(true));
            }
        }
    }
}

fn choose<T: Copy + PartialEq>(ui: &mut egui::Ui, choices: &[(T, &str)], setting: &mut T) {
    *setting = widgets::segmented(ui, choices, *setting, ui.available_width()).unwrap_or(*setting);
}

fn fit(editor: &mut Editor) {
    editor.main_camera().fit();
    editor.cameras_of(Side::Second).for_each(crate::canvas::Camera::fit);
}

#[cfg(test)]
mod tests {
    use egui::{Key, Modifiers};

    use super::*;
    use crate::driver::Driver;

    #[test]
    fn the_interface_is_enlarged_apart_from_the_net_and_stays_so() {
        let mut driver = Driver::with_net("t: a > b; init a");
        (0..2).for_each(|_| driver.keys(Modifiers::COMMAND | Modifiers::ALT, Key::Plus));
        assert_eq!(driver.editor().ctx().zoom_factor(), 1.25);
        assert_eq!(driver.editor().main_camera().zoom(), 1.0);
        assert_eq!(Settings::load(&driver.editor().home).size_percent, 125);
    }
}
