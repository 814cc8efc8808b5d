//! The words of CPN Tools that are read, or have no bearing on behaviour.

use crate::formats::xml::{Vocabulary, Words};

pub(super) const VOCABULARY: Vocabulary = Vocabulary {
    words: &[
        Words { elements: "workspaceElements", attributes: "", children: "generator cpnet" },
        Words { elements: "cpnet", attributes: "", children: "globbox page+ fusion+" },
        Words { elements: "fusion", attributes: "", children: "fusion_elm+" },
        Words {
            elements: "page",
            attributes: "",
            children: "pageattr place+ trans+ arc+ constraints",
        },
        Words { elements: "place", attributes: "", children: "type initmark port fusioninfo" },
        Words {
            elements: "trans",
            attributes: "explicit",
            children: "subst cond time code channel priority",
        },
        Words { elements: "subst", attributes: "subpage portsock", children: "" },
        Words {
            elements: "arc",
            attributes: "orientation order",
            children: "transend placeend annot",
        },
    ],
    closed: "generator globbox constraints instances options binders monitorblock IndexNode group \
        Aux label hguideline vguideline text posattr fillattr lineattr textattr arrowattr box \
        ellipse token marking binding bendpoint port subpageinfo",
    attributes: "id idref name",
};
