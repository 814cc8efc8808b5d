//! The words of PNML and its dialects that are read, or have no bearing on behaviour.

use crate::formats::xml::{Vocabulary, Words};

pub(super) const VOCABULARY: Vocabulary = Vocabulary {
    words: &[
        Words {
            elements: "pnml",
            attributes: "version",
            children: "net+ module+ finalmarkings shared-place+ shared-transition+ constant+ declaration",
        },
        Words { elements: "module", attributes: "", children: "net+ ports finalmarkings" },
        Words { elements: "ports", attributes: "", children: "port+" },
        Words { elements: "port", attributes: "", children: "input+ output+ synchronous+" },
        Words {
            elements: "net page",
            attributes: "type active",
            children: "page+ net+ place+ transition+ referencePlace+ referenceTransition+ arc+ \
                inputArc+ outputArc+ inhibitorArc+ transportArc+ finalmarkings declaration+ \
                token+ tokenclass+ variables type",
        },
        Words { elements: "declaration", attributes: "", children: "structure" },
        Words { elements: "finalmarkings", attributes: "", children: "marking+" },
        Words { elements: "marking", attributes: "", children: "place+ text value" },
        Words { elements: "referencePlace referenceTransition", attributes: "ref", children: "" },
        Words {
            elements: "place shared-place",
            attributes: "idref initialMarking invariant markingOffsetX markingOffsetY",
            children: "initialMarking marking hlinitialMarking finalMarking capacity placeCapacity type",
        },
        Words {
            elements: "transition shared-transition",
            attributes: "angle infiniteServer player priority urgent invisible guard distribution \
                value weight firingMode a b rate mean stddev shape scale logMean logStddev c",
            children: "condition delay infiniteServer orientation priority rate timed type \
                probability time send+ receive+ synchronize+ readVariable+ writeVariable+",
        },
        Words { elements: "send receive synchronize", attributes: "idref", children: "" },
        Words {
            elements: "arc inputArc outputArc inhibitorArc transportArc",
            attributes: "source target transition type inscription weight transportID",
            children: "inscription hlinscription weight type arctype tagged",
        },
        Words {
            elements: "hlinitialMarking hlinscription condition type",
            attributes: "domain",
            children: "structure",
        },
        Words {
            elements: "type arctype weight capacity placeCapacity finalMarking rate timed priority \
                probability time orientation infiniteServer tagged constant",
            attributes: "value",
            children: "text value",
        },
        Words {
            elements: "place hlinitialMarking hlinscription condition declaration",
            attributes: "",
            children: "text",
        },
        Words { elements: "token tokenclass", attributes: "enabled red green blue", children: "" },
    ],
    closed: "name graphics toolspecific arcpath labels label description structure initialMarking \
        inscription delay variables query k-bound feature stategroup",
    attributes: "id name displayName positionX positionY nameOffsetX nameOffsetY x y",
};
