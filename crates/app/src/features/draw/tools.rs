//! The palette of tools, for those who look for one.

use egui::{Align2, CursorIcon, Ui, vec2};
use refinet_core::net::Node;
use refinet_document::model::NodeKind;
use refinet_document::scene::Hit;

use crate::editor::Pane;
use crate::theme::Theme;
use crate::widgets::{self, Icon};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tool {
    #[default]
    Select,
    Node(NodeKind),
    Arc,
    Token,
    Note,
}

impl Tool {
    /// The node from which a drag that starts here draws an arc.
    pub(super) fn starts_arc(self, hit: &Hit) -> Option<Node> {
        match (self, hit) {
            (Self::Token, _) => None,
            (Self::Arc, Hit::Node(node)) | (_, Hit::Rim(node)) => Some(*node),
            _ => None,
        }
    }

    pub(super) fn guidance(self) -> (CursorIcon, &'static str) {
        match self {
            Self::Select => (
                CursorIcon::Default,
                "Double-click for a place, with Shift for a transition · drag from a node’s rim for an arc",
            ),
            Self::Node(NodeKind::Place) => {
                (CursorIcon::Crosshair, "Click to add a place · Esc ends")
            }
            Self::Node(NodeKind::Transition) => {
                (CursorIcon::Crosshair, "Click to add a transition · Esc ends")
            }
            Self::Arc => (CursorIcon::Default, "Drag from one node to another · Esc ends"),
            Self::Token => (
                CursorIcon::Default,
                "Click a place to add a token, with Shift to take one · Esc ends",
            ),
            Self::Note => (CursorIcon::Text, "Click to add a note · Esc ends"),
        }
    }
}

pub(super) fn palette(ui: &Ui, pane: &Pane, current: &mut Tool) {
    let tools = [
        (Tool::Select, Icon::Pointer, "Select tool"),
        (Tool::Node(NodeKind::Place), Icon::Place, "Place tool"),
        (Tool::Node(NodeKind::Transition), Icon::Transition, "Transition tool"),
        (Tool::Arc, Icon::Arc, "Arc tool"),
        (Tool::Token, Icon::Token, "Token tool"),
        (Tool::Note, Icon::Note, "Note tool"),
    ];
    let rect = pane.canvas.view.rect;
    widgets::floating(
        ui,
        "tools",
        rect.center_bottom() - vec2(0.0, 8.0),
        Align2::CENTER_BOTTOM,
        rect,
        |ui| {
            Theme::of(ui.ctx()).floating().inner_margin(4).show(ui, |ui| {
                (ui.spacing_mut().item_spacing.x, ui.spacing_mut().interact_size.y) = (4.0, 28.0);
                ui.horizontal(|ui| {
                    for (tool, icon, name) in tools {
                        if widgets::icon_button(ui, icon, name, *current == tool).clicked() {
                            *current = tool;
                        }
                    }
                });
            });
        },
    );
}
