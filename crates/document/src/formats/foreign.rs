//! Says what a file is that no reader takes, and what to do about it.

use roxmltree::Node;

use super::ReadError;
use super::error::excerpt;
use super::recognition::Opening;
use super::table::TABLE;
use super::xml::tag;

const AS_PNML: &str = "export it as PNML";

/// A Petri net in a format without a reader.
pub(super) fn unsupported(what: &str, advice: &str) -> ReadError {
    ReadError::new(format_args!("it is {what}, which Refinet cannot read; {advice}"))
}

fn no_net(what: &str) -> ReadError {
    ReadError::new(format_args!("it is {what}, not a Petri net"))
}

/// Refuses a file that is no text.
pub(super) fn binary(bytes: &[u8]) -> Option<ReadError> {
    let holds = |part: &[u8]| bytes.windows(part.len()).take(1 << 20).any(|it| it == part);
    Some(match bytes {
        [0x89, b'P', b'N', b'G', ..] => no_net("a PNG image"),
        [0xFF, 0xD8, 0xFF, ..] => no_net("a JPEG image"),
        [b'%', b'P', b'D', b'F', ..] => no_net("a PDF document"),
        [b'P', b'K', 3, 4, ..] if holds(b"visualModel.xml") || holds(b"model.xml") => {
            unsupported("a Workcraft model", "export it as a .g file")
        }
        [b'P', b'K', 3, 4, ..] => ReadError::new("it is a ZIP archive; unpack the net first"),
        [0x1F, 0x8B, ..] => ReadError::new("it is a gzip archive; unpack the net first"),
        [0xAC, 0xED, 0, 5, ..] => unsupported("the saved state of a Java program", AS_PNML),
        _ => return None,
    })
}

/// `comments` tells whether all of them are closed.
pub(super) fn text(opening: &Opening<'_>, comments: Result<(), ReadError>) -> ReadError {
    let Opening { text, word, rest, .. } = *opening;
    let body = &text[opening.start..];
    let net = |what| unsupported(what, AS_PNML);
    match word {
        _ if text.trim().is_empty() => ReadError::new("the file is empty"),
        _ if is_json(text) && speaks_of_nets(text) => net("a Petri net in some tool’s JSON"),
        _ if is_json(text) => no_net("JSON"),
        "" if body.is_empty() => {
            comments.err().unwrap_or_else(|| ReadError::new("the file is empty but for comments"))
        }
        "digraph" | "graph" | "strict" => {
            unsupported("a Graphviz drawing", "if it shows a Petri net, export that as PNML")
        }
        "SORT" => net("a high-level LoLA net"),
        "PEP" => net("a PEP net"),
        "pn" | "xpn" | "spn" | "gspn" | "xspn" | "qpn" | "cpn" | "hpn" | "colpn" | "colxpn"
        | "colspn" | "colcpn" | "colhpn"
            if rest.starts_with(['[', '{']) =>
        {
            unsupported("an ANDL net", "open it in Snoopy, and save it as Snoopy’s own file")
        }
        "P" if rest.starts_with('M') && text.contains("PRE,POST") => net("an INA net"),
        "vars" if text.contains("rules") => net("a MIST net"),
        "gal" => net("a GAL model of ITS-Tools"),
        "DB" | "CN" if rest.starts_with('(') => net("a CAMI net of CPN-AMI"),
        "places" if text.contains("root unit") => net("a nested-unit net (NUPN)"),
        _ if body.starts_with("!creator") => net("a nested-unit net (NUPN)"),
        _ if body.starts_with("|0|") => {
            unsupported("a GreatSPN .net file", "open it in GreatSPN, and save it as .PNPRO")
        }
        _ if body.starts_with("\\beginnet") => net("an APNN net"),
        _ if text.contains("de.renew.") => net("a Renew drawing"),
        _ if text.contains("\\begin{tikzpicture}") => {
            unsupported("a TikZ picture", "if it shows a Petri net, export that as PNML")
        }
        _ => {
            let found = excerpt(body.split_whitespace().next().unwrap_or_default());
            let known =
                Vec::from_iter(TABLE.iter().filter(|it| it.reader.is_some()).map(|it| it.title));
            let cause = format!(
                "it is not a Petri net in a known format, since none starts with {found}. Refinet \
                 reads {}; from any other tool, {AS_PNML}",
                super::in_full(&known)
            );
            ReadError::at(text, opening.start, cause)
        }
    }
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '['])
        && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}

fn speaks_of_nets(text: &str) -> bool {
    let text = text[..text.floor_char_boundary(1 << 20)].to_ascii_lowercase();
    text.contains("petri") || (text.contains("place") && text.contains("transition"))
}

pub(super) fn xml(root: Node<'_, '_>) -> ReadError {
    let net = |what: &str| unsupported(what, AS_PNML);
    let model = |what: &str| {
        ReadError::new(format_args!(
            "it is {what}, not a Petri net; convert it to PNML or BPMN 2.0"
        ))
    };
    match tag(root) {
        "log" | "WorkflowLog" => no_net("an event log"),
        "svg" => no_net("an SVG picture"),
        "html" => no_net("a web page"),
        "ptml" => model("a process tree"),
        "epml" => model("an event-driven process chain"),
        "process" => model("a BPEL process"),
        "specificationSet" => model("a YAWL specification"),
        "Package" => model("an XPDL process"),
        "graphml" => model("a GraphML graph"),
        "mxfile" => model("a draw.io diagram"),
        "TPN" => net("a Roméo net"),
        "tpn-editor" => net("an ORIS net"),
        "net" if super::pnml::is_timenet(root) => net("a TimeNET net"),
        "workspace" => unsupported("a Design/CPN model", "save it with CPN Tools"),
        other if speaks_of_nets(root.document().input_text()) => {
            net(&format!("a Petri net in some tool’s own XML (<{other}>)"))
        }
        other => no_net(&format!("an XML document of <{other}>")),
    }
}
