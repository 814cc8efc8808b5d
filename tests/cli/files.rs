//! `info` and `convert`.

use serde_json::json;

use crate::program::Scratch;

#[test]
fn a_net_keeps_its_counts_through_every_format_whatever_the_extension_says() {
    let scratch = Scratch::new();
    scratch.net("net.ron", "t: a*2 > b; u: b > a; init a*3");
    for extension in ["pnml", "lola", "owfn", "net", "apt", "ron"] {
        scratch.json(&format!("convert net.ron out.{extension}"));
        std::fs::rename(scratch.path(&format!("out.{extension}")), scratch.path("misnamed.xml"))
            .unwrap();
        let info = scratch.json("info misnamed.xml");
        let counts = ["places", "transitions", "arcs", "tokens"].map(|name| info[name].as_u64());
        assert_eq!(counts, [2, 2, 4, 3].map(Some), "{extension}");
    }
}

#[test]
fn info_counts_an_interface_apart_and_states_as_strings() {
    let scratch = Scratch::new();
    scratch.file(
        "a.owfn",
        "PLACE INTERNAL p; INPUT i; INITIALMARKING p; TRANSITION t CONSUME p, i; PRODUCE;",
    );
    let info = scratch.json("info a.owfn");
    assert_eq!([&info["places"], &info["interface-places"], &info["arcs"]], [&json!(1); 3]);
    let info = scratch.file("a.aut", "des (0,1,2)\n(0,a,1)").json("info a.aut");
    assert_eq!([&info["states"], &info["edges"]], [&json!("2"), &json!("1")]);
}

#[test]
fn a_verdict_says_what_was_ignored_even_after_a_conversion() {
    let scratch = Scratch::new();
    scratch.file("timed.net", "tr t [2,3] a -> a\npl a (1)\n").json("convert timed.net kept.pnml");
    for file in ["timed.net", "kept.pnml"] {
        let answer = scratch.json(&format!("check {file} --only deadlock-free"));
        assert_eq!(answer["properties"]["deadlock-free"]["caveat"], "untimed");
        let warnings = answer["warnings"].to_string();
        assert!(warnings.contains("ignore") && warnings.contains("time"), "{warnings}");
    }
}

#[test]
fn a_refusal_names_the_file_and_leaves_the_output_alone() {
    let scratch = Scratch::new();
    scratch.file("cut.pnml", "<pnml><net>").file("out.pnml", "old").net("net.ron", "t: a > b");
    for (arguments, cause) in [
        ("info absent.pnml", "absent.pnml: there is no such file"),
        ("convert cut.pnml out.pnml", "cut.pnml: line 1, column 12: the file is cut off"),
        ("convert net.ron out.doc", "out.doc: its extension must be one of .ron, .pnml"),
        ("convert net.ron out.pnml --print", "out.pnml: figure options need"),
        ("convert net.ron out.svg --nodes a,x", "no node has the id “x”"),
        ("convert net.ron out.svg --after t", "at step 1, “t” lacks a token on “a”"),
        ("convert net.ron out.svg --bubbles", "has no bubbles"),
    ] {
        let message = scratch.refusal(arguments);
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(std::fs::read(scratch.path("out.pnml")).unwrap(), b"old");
}

#[test]
fn a_figure_shows_a_part_a_marking_or_the_marking_graph() {
    let scratch = Scratch::new();
    scratch.net("net.ron", "t: a > b*3; u: b > c; init a");
    let drawn = |options: &str, name: &str| {
        scratch.json(&format!("convert net.ron {name} {options}"));
        std::fs::read_to_string(scratch.path(name)).unwrap()
    };
    let part = drawn("--nodes b,u --after t,u --fragment --print", "part.tex");
    assert_eq!((part.matches(r"\node").count(), part.matches(r"\draw").count()), (2, 1));
    assert!(
        part.contains("tokens=2")
            && !part.contains("documentclass")
            && !part.contains("definecolor")
    );
    assert_eq!(drawn("--marking-graph", "graph.dot").matches(" -> ").count(), 4);
}

#[test]
fn every_drawn_graph_is_written_with_its_nodes_and_edges() {
    let scratch = Scratch::new();
    scratch.net("loop.ron", "t: a > b; u: b > a; init a").net("source.ron", "t: a > a b; init a");
    let service = |port: &str, takes: &str, puts: &str| {
        format!(
            "PLACE INTERNAL p, q; {port}; INITIALMARKING p; FINALMARKING q; \
             TRANSITION t CONSUME {takes}; PRODUCE {puts};"
        )
    };
    scratch.file("shop.owfn", service("OUTPUT order", "p", "q, order"));
    scratch.file("store.owfn", service("INPUT order", "p, order", "q"));
    scratch.json("compose shop.owfn store.owfn --by places -o tree.ron");
    scratch.file(
        "colour.ron",
        r#"(version: 1, nets: [(id: "n", declarations: "colset C = with a | b; var x : C;",
           places: {"p": (colour_set: "C", coloured_tokens: "1`a")},
           transitions: {"t": (guard: "TOP")}, arcs: {"a": (from: "p", to: "t", expression: "x")})])"#,
    );
    for (subject, dot, tikz) in [
        ("loop.ron --prefix", r#"(cut-off)", style="dashed""#, r"\node[transition, densely dashed"),
        ("source.ron --marking-graph", r#"label="a, ω × b""#, r"\draw[flow] (s0) "),
        ("colour.ron --marking-graph", "style=dashed];", "densely dashed] (s0) "),
        ("tree.ron --service-tree", r#"0 -> 1 [label="order"]"#, "(s0-0) to[out=0, in=180] (s1-0)"),
    ] {
        for (extension, wanted) in
            [("dot", dot), ("tex", tikz), ("svg", "</text>"), ("pdf", "%PDF"), ("png", "PNG")]
        {
            scratch.json(&format!("convert {subject} out.{extension}"));
            let bytes = std::fs::read(scratch.path(&format!("out.{extension}"))).unwrap();
            let text = String::from_utf8_lossy(&bytes);
            assert!(text.contains(wanted), "{subject}: {text}");
        }
    }
    assert!(scratch.refusal("convert loop.ron out.svg --service-tree").contains("not composed"));
}
