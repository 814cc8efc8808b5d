//! One link of a service tree, played alone. It is a view, and adds nothing to the project.

use std::sync::Arc;

use egui::{CursorIcon, Ui};
use refinet_core::compose::services::{Denied, Link};
use refinet_core::net::{Run, TransitionId};
use refinet_core::words::{listed, quoted, sentence};
use refinet_document::compose;
use refinet_document::model::{Id, Sheet};
use refinet_document::scene::{Decor, Ink};

use super::findings::TreeFindings;
use crate::action::Action;
use crate::canvas::{Canvas, Side};
use crate::editor::{Editor, Game, Judged, Mode, Model, Remark};
use crate::widgets;

pub(super) struct LinkReplay {
    /// The revision and the open net; it ends when either changes.
    started_in: ((u64, u64), Id),
    title: String,
    model: Model,
    game: Game,
    failure: Option<Failure>,
}

struct Failure {
    run: Run,
    denied: Option<TransitionId>,
    explanation: String,
}

impl LinkReplay {
    /// It stands at the end of the run on which the link fails, if there is one.
    pub(super) fn start(
        editor: &mut Editor,
        tree: &Sheet,
        found: &TreeFindings,
        link: &Link,
    ) -> Option<Self> {
        let (parts, ids, check) = (found.services.parts(), found.services.ids(), &link.check);
        let services: Vec<Id> = link.parts.iter().map(|at| ids[*at].clone()).collect();
        let sheet = editor.project().link_sheet(tree, &services);
        let model = Model::of(Arc::new(sheet.map_err(|why| editor.fail(sentence(why))).ok()?));
        let drawn = |step: &TransitionId| model.net.find(check.pair.net.id(*step))?.transition();
        let failure = check.omega.evidence().map(|letdown| Failure {
            run: letdown.run.iter().map_while(drawn).collect(),
            denied: if let Denied::Step(step) = &letdown.denied { drawn(step) } else { None },
            explanation: sentence(check.describe(
                letdown,
                parts[link.parent].name,
                parts[link.child].name,
            )),
        });
        let mut game = Game::apart(Judged::new(editor, &model));
        if let Some(failure) = &failure {
            game.load(failure.run.iter().copied());
            game.remark(game.at(), Remark::Parting("link fails"));
        }
        let names = listed(link.parts.iter().map(|at| quoted(parts[*at].name)));
        editor.set_mode(Mode::Draw);
        editor.main_camera().fit();
        Some(Self {
            started_in: (editor.revision(), editor.open_id().clone()),
            title: format!("{names} alone"),
            model,
            game,
            failure,
        })
    }

    pub(super) fn is_over(&self, editor: &Editor) -> bool {
        let (revision, open) = &self.started_in;
        (*revision, open, Mode::Draw) != (editor.revision(), editor.open_id(), editor.mode())
    }

    pub(super) fn show(&self, ui: &mut Ui, editor: &mut Editor) {
        if widgets::back_bar(ui, &self.title, Action::BackToTree.label()) {
            editor.run(Action::BackToTree);
        }
        let game = editor.host(&self.game);
        let failure = self.failure.as_ref().filter(|it| it.run == game.run()[..game.at()]);
        let (marking, enabled) = (game.marking().clone(), game.enabled().unwrap_or_default());
        failure.into_iter().for_each(|it| editor.hint(&it.explanation));
        editor.hint("Click a green transition to fire it · ← → step · Space plays a random run · Esc goes back to the tree");
        // What is selected for drawing cannot be seen here, so no key may act on it.
        editor.selection.clear();
        let (Model { drawing, sheet, .. }, grid) = (self.model.clone(), editor.settings.show_grid);
        let (camera, bounds) =
            (editor.open_id().clone(), drawing.bounds().map(|it| it.inflate(20.0, 20.0)));
        let canvas = Canvas::show(ui, "Canvas", editor.camera(Side::Main, &camera), bounds, grid);
        editor.viewports.insert(Side::Main, canvas.view);
        let enabled_at = |point| {
            let transition = drawing.hit(point, canvas.reach())?.node()?.transition();
            transition.filter(|it| enabled.contains(it))
        };
        if canvas.pointer().and_then(enabled_at).is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
        }
        let mut decor = Decor::default();
        compose::decorate(editor.project(), &sheet, &drawing, &mut decor);
        decor.light(enabled.iter().copied(), Ink::Good);
        if let Some(denied) = failure.and_then(|failure| failure.denied) {
            decor.light([denied], Ink::Bad);
            decor.node(denied).badge = Some(("waits in vain".to_owned(), Ink::Bad));
        }
        if let Some(step) = canvas.clicked().and_then(enabled_at) {
            editor.playing_mut().map(|game| game.fire(step));
        }
        decor.marking = Some(marking);
        canvas.paint(&canvas.view.scene(&drawing, &decor));
        for node in drawing.nodes_in(canvas.view.visible()).take(if canvas.is_read_aloud() {
            300
        } else {
            0
        }) {
            let name = format!("{} in the link", sheet.title(&node.id));
            canvas.name(ui, &node.id, node.outline.bounds(), false, &name);
        }
    }
}
