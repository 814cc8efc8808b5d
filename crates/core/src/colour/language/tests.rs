use super::*;
use crate::Budget;

const DECLARATIONS: &str = r#"
    val n = 3;  (* a (* nested *) comment *)
    colset PH = index ph with 1..n;
    colset E = unit with e;
    colset YES = bool with (no, yes);
    colset C = with red | green;
    colset PAIR = product PH * PH;
    colset OTHERS = subset PAIR by (fn (a, b) => a <> b);
    colset R = record z : C * a : YES;
    colset U = union Data : R + Ack : INT + Quit;
    colset SHORT = list C with 0..2;
    colset WORD = string with "a".."b" and 1..2;
    colset EVEN = subset INT by (fn i => i mod 2 = 0);
    colset FEW = subset INT with [3, 1];
    exception Oops;
    fun next (ph i) = ph (i mod n + 1);
    fun even 0 = true | even k = odd (k - 1) and odd 0 = false | odd k = even (k - 1);
    fun sum [] = 0 | sum (x :: rest) = x + sum rest
    fun twice f x = f (f x)
    fun colour r = #z r;
    fun kind (Data {z = red, ...}) = "red" | kind (whole as Ack _) = U.mkstr whole | kind _ = "other";
    val rec forever = fn x => 1 + forever x;
    fun slow 0 = 0 | slow k = slow (k - 1) + slow (k - 1);
    fun grow 0 l = l | grow k l = grow (k - 1) (l ^^ l);
    fun wrap 0 f = f | wrap k f = wrap (k - 1) (fn x => f x);
    local exception Inner of int val n = 10 fun add x = x + n in fun shift x = add x end;
    fun nest k = hd (map nest [k]);
"#;

fn outcome(program: &Program, text: &str) -> String {
    let compiled = parse_expression(text).and_then(|expr| Checker::new(program).compile_any(&expr));
    match compiled {
        Ok((code, _)) => Machine::new(&Budget::default())
            .evaluate(&code)
            .map_or_else(|it| it.to_string(), |it| it.to_string()),
        Err(error) => format!("{} at {}", error.message, text.get(error.span).unwrap_or("?")),
    }
}

fn assert_outcomes(cases: &[(&str, &str)]) {
    let program = Program::compile(DECLARATIONS, &Budget::default()).unwrap();
    assert!(program.errors.is_empty(), "{:?}", program.errors);
    for (text, expected) in cases {
        assert_eq!(outcome(&program, text), *expected, "{text}");
    }
}

#[test]
fn expressions_have_the_values_of_standard_ml() {
    assert_outcomes(&[
        (
            "(1 + 2 * 3 - 4, ~7 div 2, ~7 mod 2, 7 mod ~2, Int.quot (~7, 2), ~ n)",
            "(3, ~4, 1, ~1, ~3, ~3)",
        ),
        (
            "(even 10, sum [1, 2, 3], twice next (ph 3), twice (fn s => s ^ \"!\") \"a\")",
            "(true, 6, ph(2), \"a!!\")",
        ),
        (
            "let val (a, b) = (1, 2) fun id x = x val a = a + b in (id a, id \"s\") end",
            "(3, \"s\")",
        ),
        ("(colour {z = red, a = no}, colour {z = 1}, #2 (1, 2))", "(red, 1, 2)"),
        ("map kind [Data {a = yes, z = red}, Ack 1, Quit]", "[\"red\", \"Ack(1)\", \"other\"]"),
        ("(shift 1, n)", "(11, 3)"),
        (
            "(1.5 * 3.0, 1.0 / 4.0 < 1.0, ~2.5 < ~2.0, round 2.5, floor ~1.5e0, {}, (1; 2))",
            "(4.5, true, true, 2, ~2, (), 2)",
        ),
        ("case [1, 2] of [] => 0 | [_] => 1 | a :: b :: _ => a + b", "3"),
        ("(foldl op- 0 [1, 2, 3], foldr (op ::) [] [1, 2], (hd o tl) [1, 2])", "(2, [1, 2], 2)"),
        ("String.tokens (fn c => c = #\"|\") \"a||b\\n\"", "[\"a\", \"b\\n\"]"),
        (
            "(substring (\"hello\", 1, 3), \"a\" < \"b\", valOf (Int.fromString \"-12x\"))",
            "(\"ell\", true, ~12)",
        ),
        (
            "(remdupl [1, 2, 1], rm 1 [1, 2, 1], intersect [2, 1, 2] [2], sort INT.lt [3, 1, 2])",
            "([2, 1], [2, 1], [2], [1, 2, 3])",
        ),
        (
            "(List.find (fn x => x > 1) [1, 2], List.all (fn x => x > 1) [1, 2], List.drop ([1, 2], 1))",
            "(SOME(2), false, [2])",
        ),
        (
            "(2`1 ++ 1`2 -- 1`1, 2 ** 1`0, size (3`e), cf (1, 2`1), 1`1 ++ 1`2 == 1`2 ++ 1`1, 1`1 << 1`1)",
            "([1, 2], [0, 0], 3, 2, true, false)",
        ),
    ]);
}

#[test]
fn colour_sets_list_and_test_their_values() {
    assert_outcomes(&[
        ("PAIR.mult (1`ph 1, PH.all () -- 1`ph 1)", "[(ph(1), ph(2)), (ph(1), ph(3))]"),
        (
            "(OTHERS.size (), SHORT.size (), WORD.all (), FEW.all ())",
            "(6, 7, [\"a\", \"aa\", \"ab\", \"b\", \"ba\", \"bb\"], [1, 3])",
        ),
        (
            "(R.col 1, R.ord {z = green, a = no}, R.lt ({z = red, a = yes}, {z = green, a = no}))",
            "({a = true, z = red}, 2, true)",
        ),
        (
            "(EVEN.legal 3, PH.legal (ph 4), SHORT.legal [red], U.of_Ack Quit)",
            "(false, false, true, false)",
        ),
        ("R.mkstr (R.set_z {z = red, a = yes} green)", "\"{a = yes,z = green}\""),
        ("INT.all ()", "the colour set “INT” has more than 100,000 values"),
    ]);
}

#[test]
fn truth_has_three_values() {
    assert_outcomes(&[
        (
            "(TOP andalso false, ⊤ andalso true, TOP orelse true, false orelse TOP, not TOP, TOP = TOP)",
            "(false, TOP, true, TOP, TOP, TOP)",
        ),
        ("(false andalso 1 div 0 = 1, if n > 0 then TOP else false)", "(false, TOP)"),
        ("if TOP then 1 else 2", "⊤ is used where only true or false will do"),
        ("case TOP of true => 1 | _ => 2", "⊤ is used where only true or false will do"),
        ("mem [true] TOP", "⊤ is used where only true or false will do"),
    ]);
}

#[test]
fn errors_point_at_their_cause() {
    assert_outcomes(&[
        ("1 + \"a\"", "this has the type string, where int is needed at \"a\""),
        ("if n then 1 else 2", "this has the type int, where bool is needed at n"),
        ("red < green", "only numbers, strings and characters are ordered, not C at red"),
        ("next = next", "functions cannot be compared at next"),
        ("#b {a = 1}", "{a: int} has no field “b” at {a = 1}"),
        ("fn f => f f", "this has the type _ -> _, where _ is needed at f"),
        ("(1, m)", "“m” is not declared at m"),
        ("(1, 2", "“)” is missing at the end at "),
        ("1.5 + 1", "this has the type int, where real is needed at 1"),
        ("C.ran ()", "a random choice stands where one value is needed"),
        ("raise Oops", "the exception Oops is raised"),
        ("1`1 -- 1`2", "a subtraction takes away what is not there"),
    ]);
}

#[test]
fn evaluation_has_limits() {
    let too_large = Fault::TooLarge.to_string();
    assert_outcomes(&[
        ("forever 1", "the recursion is too deep"),
        ("nest 1", "the recursion is too deep"),
        ("slow 60", "the evaluation takes more than 5,000,000 steps"),
        ("grow 60 [[1, 2, 3, 4, 5, 6, 7, 8, 9]]", &too_large),
        ("wrap 100000 not", &too_large),
        ("~9223372036854775808 div ~1", "integer overflow"),
    ]);
}

#[test]
fn no_nesting_overflows_the_stack() {
    let program = Program::empty();
    let shapes = [
        ("(", ")"),
        ("[", "]"),
        ("1 + ", ""),
        ("1 :: ", ""),
        ("fn x => ", ""),
        ("let fun f x y = ", " in f end"),
        ("{a = ", "}"),
        ("case 1 of x => ", ""),
        ("abs (", ")"),
    ];
    for (open, close) in shapes {
        for depth in [30, 58, 118, 5000] {
            let told =
                outcome(&program, &format!("{}1{}", open.repeat(depth), close.repeat(depth)));
            assert!(depth < 5000 || told.starts_with("this is nested too deeply"), "{open}");
        }
    }
    let doubling: String =
        (0..40).map(|it| format!("fun f{} x = f{it} (f{it} x);", it + 1)).collect();
    let errors = Program::compile(&format!("fun f0 x = (x, x); {doubling}"), &Budget::default())
        .unwrap()
        .errors;
    assert_eq!(errors[0].0.message, "the type of this is too large");
}

#[test]
fn text_cut_anywhere_is_refused_or_read() {
    for (end, _) in DECLARATIONS.char_indices().step_by(7) {
        for text in [&DECLARATIONS[..end], &DECLARATIONS[end..]] {
            let program = Program::compile(text, &Budget::default()).unwrap();
            assert!(program.errors.iter().all(|(error, _)| text.get(error.span.clone()).is_some()));
        }
    }
}
