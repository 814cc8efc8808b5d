//! Moving the selection from node to node by keys.

use kurbo::Vec2;
use refinet_document::model::Item;

use super::Editor;
use crate::canvas::Side;

/// Left, right, up and down.
pub(crate) const DIRECTIONS: [Vec2; 4] =
    [Vec2::new(-1.0, 0.0), Vec2::new(1.0, 0.0), Vec2::new(0.0, -1.0), Vec2::new(0.0, 1.0)];

/// Selects the nearest node beyond the selection; with nothing selected, the one in the middle of the view.
pub(crate) fn select_towards(editor: &mut Editor, direction: Vec2, adds: bool) {
    let (Some(model), Some(view)) = (editor.model(), editor.viewports.get(&Side::Main)) else {
        return;
    };
    let selected = editor.selected_nodes().into_iter().map(|node| model.drawing.centre(node));
    let start =
        selected.max_by(|a, b| a.to_vec2().dot(direction).total_cmp(&b.to_vec2().dot(direction)));
    let cost = |at: kurbo::Point| match start {
        None => Some(at.distance(view.centre)),
        Some(start) => {
            let (ahead, aside) = ((at - start).dot(direction), (at - start).cross(direction).abs());
            (ahead > 0.5).then_some(ahead + 2.5 * aside)
        }
    };
    let costs = model
        .drawing
        .nodes()
        .iter()
        .filter(|node| node.hidden_under.is_none() && node.fold.is_none())
        .filter_map(|node| Some((cost(node.outline.centre())?, &node.id)));
    if let Some((_, id)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) {
        let kept: Vec<Item> = editor.selection.iter().filter(|_| adds).cloned().collect();
        editor.go_to_node(id);
        editor.selection.extend(kept);
    }
}
