//! The token game as the observer knows it: nothing is drawn that the present view does not tell.

use refinet_core::compose::visibility::{Knowledge, View};
use refinet_core::net::{Marking, TransitionId};
use refinet_core::words::quoted;
use refinet_document::scene::{Decor, Ink, Text};

use super::observer::Observer;
use crate::editor::{Editor, Mode, Model, Pane};

impl Observer {
    fn is_watching(&self, editor: &Editor) -> bool {
        self.is_on && self.applies() && editor.mode() == Mode::Play
    }

    fn view(&self, editor: &Editor, model: &Model) -> Option<&View> {
        let sight = self.sight(model)?;
        sight.views.as_ref().ok()?.views.get(&sight.seen(editor, model))
    }

    /// Whether the transition is enabled in every marking with this view; `None` if in none.
    fn is_sure(&self, editor: &Editor, model: &Model, transition: TransitionId) -> Option<bool> {
        let enabled = &self.view(editor, model)?.enabled;
        enabled.iter().find(|(it, _)| *it == transition).map(|(_, is_sure)| *is_sure)
    }

    pub(super) fn gesture(&self, editor: &mut Editor, pane: &Pane) {
        let Some(model) = editor.plain_model().filter(|_| self.is_watching(editor)) else { return };
        let pointed =
            pane.canvas.pointer().and_then(|at| pane.hit(editor, at)?.node()?.transition());
        if let Some(transition) = pointed.filter(|_| self.view(editor, &model).is_some()) {
            let known = match self.is_sure(editor, &model, transition) {
                Some(true) => "is enabled, and the observer knows it · Click to fire it",
                Some(false) => "may be enabled, for all the observer knows · Click to try it",
                None => "is not enabled, and the observer knows it",
            };
            editor.hint(format!("{} {known}", quoted(model.net.name(transition))));
        }
        editor.hint("To the observer, solid green is surely enabled and dashed amber perhaps · Click to try one · Space plays a random run");
    }

    /// Setting the marking keeps Play from showing what is truly enabled.
    pub(super) fn decorate(&self, editor: &Editor, model: &Model, decor: &mut Decor) {
        let Some(game) = editor.game(&model.sheet.id).filter(|_| self.is_watching(editor)) else {
            return;
        };
        let view = self.view(editor, model);
        let mut shown: Marking = game.marking().clone();
        let places = model.net.places().zip(model.sheet.places.values());
        let hidden = places.filter(|(_, drawn)| !drawn.observed && drawn.port.is_none());
        for (index, (place, _)) in hidden.enumerate() {
            decor.node(place).dashed = true;
            if !matches!(view.and_then(|it| it.knowledge.get(index)), Some(Knowledge::Certain(_))) {
                shown[place] = 0;
                let mark = Text::new("?", model.drawing.centre(place)).size(17.0).bold();
                decor.over.push(mark.colour(Ink::Muted).into());
            }
        }
        for &(transition, is_sure) in view.iter().flat_map(|view| &view.enabled) {
            let ink = if is_sure { Ink::Good } else { Ink::Warning };
            decor.light([transition], ink);
            let look = decor.node(transition);
            (look.tint, look.dashed) = (Some(ink), !is_sure);
        }
        decor.marking = Some(shown);
    }
}
