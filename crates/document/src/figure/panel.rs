//! One drawing of a figure, with what its shapes stand for.

use kurbo::Vec2;
use refinet_core::net::{Node, Port};

use crate::compose::{PortDot, TreeDiagram};
use crate::graphs::{GraphDrawing, StateLook};
use crate::model::Lettering;
use crate::scene::{
    Align, ArcLook, Decor, Drawing, DrawnArc, DrawnNode, Ink, NodeLook, Scene, TEXT_SIZE, Text,
};

#[derive(Clone, Debug)]
pub(super) struct Panel {
    pub(super) content: Content,
    pub(super) scene: Scene,
    pub(super) heading: Option<Text>,
    pub(super) shift: Vec2,
}

/// What the shapes stand for, which TikZ and DOT write instead of them.
#[derive(Clone, Debug)]
pub(super) enum Content {
    Net(Box<NetContent>),
    Graph(GraphContent),
    Tree(TreeContent),
}

#[derive(Clone, Debug)]
pub(super) struct NetContent {
    pub(super) drawing: Drawing,
    pub(super) decor: Decor,
    /// Each bubble's name and members.
    pub(super) groups: Vec<(String, Vec<Node>)>,
}

#[derive(Clone, Debug)]
pub(super) struct GraphContent {
    pub(super) drawing: GraphDrawing,
    pub(super) looks: Vec<StateLook>,
    pub(super) link_looks: Vec<ArcLook>,
    /// What lies under the graph, such as the bubbles of regions.
    pub(super) backdrop: Scene,
}

#[derive(Clone, Debug)]
pub(super) struct TreeContent {
    pub(super) diagram: TreeDiagram,
    /// The text and the ink of each link's sign.
    pub(super) verdicts: Vec<(&'static str, Ink)>,
}

impl Panel {
    pub(super) fn new(content: Content, scene: Scene) -> Self {
        Self { content, scene, heading: None, shift: Vec2::ZERO }
    }

    pub(super) fn lettering(&self) -> Lettering {
        if let Content::Net(net) = &self.content { net.drawing.lettering } else { Lettering::Usual }
    }

    /// To stand above it, with its middle left at `at`.
    pub(super) fn heading(&self, text: &str, at: kurbo::Point) -> Text {
        Text::new(text, at).align(Align::Start).bold().size(TEXT_SIZE * self.lettering().scale())
    }

    pub(super) fn of_net(content: NetContent) -> Self {
        let scene = content.drawing.scene(&content.decor);
        Self::new(Content::Net(content.into()), scene)
    }
}

impl NetContent {
    /// The nodes that no folded part hides.
    pub(super) fn nodes(&self) -> impl Iterator<Item = &DrawnNode> {
        self.drawing.nodes().iter().filter(|node| node.hidden_under.is_none())
    }

    /// Each arc with the nodes that it is drawn between. Those that coincide at a fold come once.
    pub(super) fn arcs(&self) -> impl Iterator<Item = (&DrawnArc, [Node; 2])> {
        let mut seen = foldhash::HashSet::default();
        self.drawing.arcs().iter().filter_map(move |arc| {
            let ends = [arc.from, arc.to].map(|end| self.drawing.shown(end));
            let is_plain = ends.iter().all(|end| end.fold.is_none());
            let ends = ends.map(|end| end.node);
            (is_plain || seen.insert((ends, arc.style))).then_some((arc, ends))
        })
    }

    pub(super) fn look(&self, node: &DrawnNode) -> (NodeLook, u64) {
        let look = self.drawing.look_of(node, &self.decor);
        let tokens = look.tokens.unwrap_or_else(|| self.decor.tokens(node.node, node.tokens));
        (look, tokens)
    }
}

impl TreeContent {
    /// Each channel's sending and receiving end, as the positions of a service and of its port.
    pub(super) fn wires(&self) -> impl Iterator<Item = [(usize, usize); 2]> {
        let services = &self.diagram.services;
        services.iter().enumerate().flat_map(move |(sender, service)| {
            let outputs = service.ports.iter().enumerate();
            outputs.filter(|(_, port)| port.direction == Port::Output).filter_map(
                move |(at, port)| {
                    let is_other_end =
                        |it: &PortDot| it.name == port.name && it.direction == Port::Input;
                    let other = services[port.partner?].ports.iter().position(is_other_end)?;
                    Some([(sender, at), (port.partner?, other)])
                },
            )
        })
    }
}
