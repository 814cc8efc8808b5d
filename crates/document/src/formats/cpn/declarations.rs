//! Between the `<globbox>` and the text of the declarations. A block is a comment that heads it.

use refinet_core::colour::{Declared, SetForm, outline};
use roxmltree::Node;

use super::write::escaped;
use super::{children, own_text};
use crate::formats::xml::{child, elements, tag};

pub(super) fn read(globbox: Node<'_, '_>, has_real_time: bool) -> String {
    let mut text = String::new();
    read_block(globbox, &mut text);
    // Whether the clock's numbers are real is an option of the file, and no declaration.
    if has_real_time {
        text = text.replace(" = time;", " = real;");
    }
    text.trim_start().to_owned()
}

fn read_block(block: Node<'_, '_>, text: &mut String) {
    for node in elements(block) {
        let name = child(node, "id").map(own_text).unwrap_or_default();
        let structured = match tag(node) {
            "block" => {
                *text += &format!("\n(* {} *)\n", name.replace("(*", "( *").replace("*)", "* )"));
                read_block(node, text);
                continue;
            }
            "color" => definition(node).map(|definition| format!("colset {name} = {definition}")),
            "var" => child(node, "type").map(|set| {
                format!("var {} : {}", texts(node, "id").join(", "), texts(set, "id").concat())
            }),
            "globref" => {
                child(node, "ml").map(|value| format!("globref {name} = {}", own_text(value)))
            }
            "use" => child(node, "ml").map(|file| format!("use {}", own_text(file))),
            "ml" => Some(own_text(node)).filter(|it| !it.is_empty()),
            _ => None,
        };
        // What CPN Tools could not parse, it keeps only as it was typed.
        if let Some(declaration) =
            structured.or_else(|| child(node, "layout").map(own_text)).filter(|it| !it.is_empty())
        {
            let is_closed = declaration.ends_with(';') || outline(&declaration).is_empty();
            *text += &format!("{declaration}{}\n", if is_closed { "" } else { ";" });
        }
    }
}

/// The texts of the children of this name.
fn texts(node: Node<'_, '_>, name: &'static str) -> Vec<String> {
    children(node, name).map(own_text).collect()
}

fn all_texts(node: Node<'_, '_>, name: &str) -> Vec<String> {
    node.descendants().filter(|it| tag(*it) == name).map(own_text).collect()
}

fn definition(colour: Node<'_, '_>) -> Option<String> {
    let form =
        elements(colour).find(|it| !matches!(tag(*it), "id" | "timed" | "layout" | "declare"))?;
    let (kind, ids, code) = (tag(form), all_texts(form, "id"), all_texts(form, "ml"));
    let ranges: Vec<String> = code.chunks(2).map(|ends| ends.join("..")).collect();
    let with =
        if ranges.is_empty() { String::new() } else { format!(" with {}", ranges.join(" and ")) };
    let fields = |separator| {
        elements(form)
            .map(|field| all_texts(field, "id").join(" : "))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let definition = match kind {
        "unit" if !ids.is_empty() => format!("unit with {}", ids.concat()),
        "bool" if !ids.is_empty() => format!("bool with ({})", ids.join(", ")),
        "enum" => format!("with {}", ids.join(" | ")),
        "index" | "list" => format!("{kind} {}{with}", ids.concat()),
        "product" => format!("product {}", ids.join(" * ")),
        "record" => format!("record {}", fields(" * ")),
        "union" => format!("union {}", fields(" + ")),
        "subset" if child(form, "by").is_some() => {
            format!("subset {} by {}", ids.concat(), code.concat())
        }
        "subset" if code.len() == 1 => format!("subset {} with {}", ids.concat(), code[0]),
        "subset" => format!("subset {} with [{}]", ids.concat(), code.join(", ")),
        "alias" => ids.concat(),
        _ => format!("{kind}{with}"),
    };
    let is_timed = colour.descendants().any(|it| tag(it) == "timed");
    Some(if is_timed { format!("{} timed", definition.trim_end_matches(';')) } else { definition })
}

/// The content of a `<globbox>`.
pub(super) fn write(text: &str, mut fresh_id: impl FnMut() -> String) -> String {
    let (mut xml, mut end, mut is_in_block) = (String::new(), 0, false);
    for (span, declared) in outline(text) {
        let gap = text[end..span.start].replace("(*", " ").replace("*)", " ");
        if let Some(heading) =
            Some(gap.trim_matches([' ', ';', '\n', '\r', '\t'])).filter(|it| !it.is_empty())
        {
            xml += if std::mem::replace(&mut is_in_block, true) { "</block>\n" } else { "" };
            xml += &format!("<block id=\"{}\">{}\n", fresh_id(), element("id", heading));
        }
        let (id, layout) = (fresh_id(), element("layout", &text[span.clone()]));
        xml += &match declared {
            Declared::Set { name, form, is_timed } => {
                let timed = if is_timed { "<timed/>" } else { "" };
                format!(
                    "<color id=\"{id}\">{}{timed}{}{layout}</color>\n",
                    element("id", &name),
                    form_xml(&form)
                )
            }
            Declared::Variables { names, set } => {
                format!(
                    "<var id=\"{id}\"><type>{}</type>{}{layout}</var>\n",
                    element("id", &set),
                    each("id", &names)
                )
            }
            Declared::Other => {
                format!("<ml id=\"{id}\">{}{layout}</ml>\n", escaped(&text[span.clone()]))
            }
        };
        end = span.end;
    }
    xml + if is_in_block { "</block>\n" } else { "" }
}

fn element(name: &str, text: &str) -> String {
    wrapped(name, escaped(text))
}

fn wrapped(name: &str, xml: String) -> String {
    format!("<{name}>{xml}</{name}>")
}

fn each(name: &str, texts: &[String]) -> String {
    texts.iter().map(|text| element(name, text)).collect()
}

fn form_xml(form: &SetForm) -> String {
    let with = |name, pair: &Option<[String; 2]>| {
        pair.iter().map(|it| wrapped("with", each(name, it))).collect::<String>()
    };
    let id = |text: &String| element("id", text);
    let (name, content) = match form {
        SetForm::Unit(name) => ("unit", name.iter().map(|it| wrapped("with", id(it))).collect()),
        SetForm::Bool(names) => ("bool", with("id", names)),
        SetForm::Int(range) => ("int", with("ml", range)),
        SetForm::String(letters, length) => {
            let length: String = length.iter().map(|it| wrapped("and", each("ml", it))).collect();
            ("string", letters.iter().map(|it| wrapped("with", each("ml", it) + &length)).collect())
        }
        SetForm::Enumeration(names) => ("enum", each("id", names)),
        SetForm::Index(name, range) => ("index", each("ml", range) + &id(name)),
        SetForm::Product(sets) => ("product", each("id", sets)),
        SetForm::Record(fields) => (
            "record",
            fields
                .iter()
                .map(|(label, set)| wrapped("recordfield", id(label) + &id(set)))
                .collect(),
        ),
        SetForm::Union(fields) => {
            let payload = |set: &Option<String>| {
                set.iter().map(|it| wrapped("type", id(it))).collect::<String>()
            };
            (
                "union",
                fields
                    .iter()
                    .map(|(name, set)| wrapped("unionfield", id(name) + &payload(set)))
                    .collect(),
            )
        }
        SetForm::List(of, length) => ("list", with("ml", length) + &id(of)),
        SetForm::SubsetBy(of, test) => ("subset", id(of) + &wrapped("by", element("ml", test))),
        SetForm::SubsetWith(of, list) => ("subset", id(of) + &wrapped("with", element("ml", list))),
        SetForm::Alias(of) if ["real", "intinf", "time"].contains(&of.as_str()) => {
            (of.as_str(), String::new())
        }
        SetForm::Alias(of) => ("alias", id(of)),
    };
    wrapped(name, content)
}
