//! All that a user can ask for by name: its label, its keys, and the other words that find it.
//!
//! A feature says what an action does, and when, with a [`Command`](crate::command::Command).

use egui::{Key, KeyboardShortcut, Modifiers};
use refinet_core::rules::Rule;

macro_rules! stroke {
    ($held:expr; CTRL $($rest:ident)+) => { stroke!($held.plus(Modifiers::COMMAND); $($rest)+) };
    ($held:expr; SHIFT $($rest:ident)+) => { stroke!($held.plus(Modifiers::SHIFT); $($rest)+) };
    ($held:expr; ALT $($rest:ident)+) => { stroke!($held.plus(Modifiers::ALT); $($rest)+) };
    ($held:expr; $key:ident) => { KeyboardShortcut::new($held, Key::$key) };
}

/// A row is `Name "Label" [keys, other keys] also "search words";`. The last two are optional.
macro_rules! actions {
    ($($name:ident $label:literal $([$($($key:ident)+),+])? $(also $words:literal)?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Action {
            $($name,)*
            Apply(Rule),
        }

        impl Action {
            #[cfg(test)]
            pub(crate) const LISTED: &[Self] = &[$(Self::$name),*];

            pub(crate) fn label(self) -> &'static str {
                match self {
                    $(Self::$name => $label,)*
                    Self::Apply(rule) => rule.about().name,
                }
            }

            /// The first is the one that is shown.
            pub(crate) fn shortcuts(self) -> &'static [KeyboardShortcut] {
                match self {
                    $(Self::$name => const { &[$($(stroke!(Modifiers::NONE; $($key)+)),+)?] },)*
                    Self::Apply(_) => &[],
                }
            }

            /// What the field calls it, where the label says something plainer.
            pub(crate) fn search_words(self) -> String {
                match self {
                    $(Self::$name => concat!($($words)?).to_owned(),)*
                    Self::Apply(rule) => format!("{rule} {}", rule.about().term),
                }
            }
        }
    };
}

actions! {
    // Files
    New "New" [CTRL N];
    Open "Open…" [CTRL O] also "import load PNML CPN file";
    Save "Save" [CTRL S];
    SaveAs "Save as…" [CTRL SHIFT S];
    Close "Close and show the examples" [CTRL W] also "gallery";
    Quit "Quit" [CTRL Q] also "exit";
    ExportFigure "Export a figure…" [CTRL E] also "picture PDF SVG PNG TikZ LaTeX print";
    ExportNet "Export for another tool…" also "convert PNML LoLA Tina APT Promela CPN";
    CopyImage "Copy as image" also "picture PNG";
    CopyTikz "Copy as TikZ" also "LaTeX";

    // Nets and history
    Undo "Undo" [CTRL Z];
    Redo "Redo" [CTRL SHIFT Z, CTRL Y];
    AddNet "Add a net";
    RenameNet "Rename net";
    DuplicateNet "Duplicate net";
    DeleteNet "Delete net";

    // Drawing
    Cut "Cut" [CTRL X];
    Copy "Copy" [CTRL C];
    Paste "Paste" [CTRL V];
    Duplicate "Duplicate" [CTRL D];
    Delete "Delete" [Delete, Backspace] also "remove";
    AddPlace "Add a place" [P] also "condition";
    AddTransition "Add a transition" [T] also "event task activity";
    AddArc "Add an arc from here" [A] also "flow edge connect";
    AddNote "Add a note" [N] also "comment text";
    AddPlaceHere "Add a place here";
    AddTransitionHere "Add a transition here";
    AddNoteHere "Add a note here";
    Rename "Rename" [F2] also "label";
    RenameOrLink "Rename, or finish the arc" [Enter];
    NudgeLeft "Nudge left" [ArrowLeft, SHIFT ArrowLeft];
    NudgeRight "Nudge right" [ArrowRight, SHIFT ArrowRight];
    NudgeUp "Nudge up" [ArrowUp, SHIFT ArrowUp];
    NudgeDown "Nudge down" [ArrowDown, SHIFT ArrowDown];
    AddToken "Add a token or weight" [Plus, Equals] also "initial marking multiplicity";
    TakeToken "Take a token or weight" [Minus] also "initial marking multiplicity";
    FinalPlace "Final place" also "final marking sink end";
    SilentTransition "Silent transition" also "tau τ invisible internal";
    ReverseArc "Reverse the arc";
    StraightenArc "Straighten the arc";
    ResetName "Put the name back";
    LayOutDown "Lay out top-down" [CTRL L] also "layout tidy";
    LayOutRight "Lay out left-right" [CTRL SHIFT L] also "layout tidy";
    AlignRow "Align in a row";
    AlignColumn "Align in a column";
    DistributeAcross "Distribute across";
    DistributeDown "Distribute down";
    SelectAll "Select all" [CTRL A];
    SelectLeft "Select the node to the left" [ALT ArrowLeft, ALT SHIFT ArrowLeft];
    SelectRight "Select the node to the right" [ALT ArrowRight, ALT SHIFT ArrowRight];
    SelectAbove "Select the node above" [ALT ArrowUp, ALT SHIFT ArrowUp];
    SelectBelow "Select the node below" [ALT ArrowDown, ALT SHIFT ArrowDown];

    // The token game
    StepBack "Step back" [ArrowLeft];
    StepForward "Step forward" [ArrowRight];
    GoToStart "Go to the start of the run" [Home] also "reset rewind";
    GoToEnd "Go to the end of the run" [End];
    ChooseNext "Choose the next enabled transition" [ArrowDown];
    ChoosePrevious "Choose the previous enabled transition" [ArrowUp];
    FireChosen "Fire the chosen transition" [Enter] also "occur";
    Gather "Gather into a concurrent step" [SHIFT Enter] also "step semantics";
    DropGathered "Drop the concurrent step" [Escape];
    PlayAtRandom "Play at random" [Space] also "simulate simulation";
    WarnOfFatalSteps "Warn of fatal steps" also "point of no return";
    ClearRun "Clear the run";
    SaveRun "Save the run" also "trace firing sequence";
    CopyRun "Copy the run as text" also "trace firing sequence";
    KeepMarking "Make this the initial marking";

    // Checks
    ShowAllChecks "Show every check" also "verify properties liveness soundness boundedness safeness reversibility deadlock-freedom dead transitions";
    ShowDeadlock "Show the deadlock" also "counterexample stuck";
    NextDeadlock "Next deadlock";
    ShowOnlyFault "Show only the fault" also "reduce fold cause debug unsound";
    FindMends "Find a mend" also "repair fix monitor control supervisor";
    AskQuestion "Ask a question…" also "reachability query formula model checking mutual exclusion CTL LTL temporal logic fairness starvation";
    StopQuestions "Stop answering the questions" also "cancel";
    DeclareFinalMarking "Declare the final marking";
    StopChecks "Stop the checks" also "cancel";
    CheckAgain "Check again";

    // Analyses
    MarkingGraph "Draw the marking graph" also "reachability coverability graph tree state space case graph";
    PlaceInvariants "Place invariants" also "P-invariants S-invariants semiflows conservative";
    StateEquation "State equation" also "marking equation firing counts Parikh vector";
    Liveness "Levels of liveness" also "L0 L1 L2 L3 L4 dead";
    TransitionInvariants "Transition invariants" also "T-invariants semiflows";
    IncidenceMatrix "Incidence matrix" also "state equation";
    NetClass "Net class" also "free-choice marked graph state machine workflow";
    Bounds "Bounds" also "boundedness safeness";
    Siphons "Siphons" also "Commoner";
    Traps "Traps" also "Commoner";
    SequentialComponents "Sequential components" also "S-components state machine decomposition SMD cover";
    RedundantPlaces "Redundant places" also "implicit superfluous";
    ShowUnfolding "Show the unfolding" also "occurrence net branching process prefix causality partial order";

    // Colours
    AddColours "Add colours" also "colors coloured colored high-level data";
    EditDeclarations "Edit the declarations" also "colour sets colset variables ML";
    EditInscription "Edit the inscription" [I] also "guard expression";
    OpenGuard "Leave the guard open (⊤)" also "top unknown";
    UnfoldColours "Unfold the colours";
    RefineData "Refine the data in a copy";
    CompareData "Compare with an abstract net" also "data refinement";
    DeriveAbstractNet "Derive the abstract net" also "data abstraction";
    AbstractSigns "Abstract the integers to signs" also "data abstraction negative positive";

    // Composition
    StartFromPattern "Start from a pattern…" also "interaction template";
    SavePattern "Save as a pattern" also "interaction template";
    ComposeByLabels "Compose by labels…" also "composition synchronise synchronous product";
    ComposeOnInterface "Compose on an interface…" also "composition pullback";
    ComposeServices "Compose services…" also "composition open nets channels";
    ChangeParts "Change the parts…";
    FollowParts "Rebuild from the parts";
    KeepComposed "Keep as an ordinary net";
    InputPlace "Input place" also "port channel";
    OutputPlace "Output place" also "port channel";
    Outsource "Outsource this place" also "service";
    RefineByWorkflow "Refine this place by a workflow…";
    AddPartner "Add a matching service" also "partner mirror class N correct by construction";
    ShowServiceTree "Show the service tree";
    BackToTree "Back to the tree";
    SeenByObserver "Seen by the observer" also "visibility observable";
    ComposeAttacker "Compose a defender and an attacker…" also "visibility non-interference information flow";
    PlayAsObserver "Play as the observer" also "visibility";

    // Transition systems and families
    AddSystem "Add a transition system" also "LTS automaton";
    MakeSystem "Make its transition system" also "LTS reachability graph";
    Synthesise "Synthesise a net" also "synthesis synthesize regions";
    LayOutStates "Lay out the states" also "layout";
    RenameState "Rename state or event" [Enter, F2];
    MakeInitialState "Make initial state";
    DeleteStates "Delete states or step" [Delete, Backspace];
    CompareFamilies "Compare the families of morphisms" also "Winskel N-morphism omega";
    TakeOff "Take off this handle or aquarium" also "side path return path cycle";

    // Rules
    AbstractFully "Abstract as far as possible" also "reduce reduction simplify";
    KeepThese "Keep these, hide the rest" also "abstract project slice view silent";
    SubSteps "This step has sub-steps" also "subprocess refine transition hierarchy";
    FillSequence "Fill with a sequence" also "refine pattern";
    FillChoice "Fill with a choice" also "refine pattern alternative";
    FillParallel "Fill with parallel steps" also "refine pattern concurrent";
    FillOptional "Fill with an optional step" also "refine pattern skip";
    FillRetry "Fill with a retry" also "refine pattern loop";
    WalkBack "Walk back one rule" [OpenBracket];
    WalkOn "Walk on one rule" [CloseBracket];
    ReplayRules "Replay the rules applied" also "derivation";
    ExplainRules "Explain the rules…";

    // Bubbles and maps
    MakeBubble "Make a bubble" [CTRL G] also "group";
    ReleaseFromBubble "Take out of the bubble" [CTRL SHIFT G] also "ungroup";
    MakeSubprocess "Make a subprocess" also "group page substitution transition hierarchy";
    ToggleBubble "Fold or open the part" also "collapse expand bubble subprocess";
    RenameBubble "Rename the part" also "bubble subprocess";
    DissolveBubble "Dissolve the part" also "bubble subprocess ungroup";
    CutLoose "Cut the copy loose" also "unlink detach";
    CompareWithPlace "Compare with its place" also "local nets S1 S2";
    CollapseAll "Fold all bubbles" also "collapse subprocesses";
    RefineFurther "Refine further" also "level below";
    AbstractFurther "Abstract further" also "level above";
    CarryUp "Carry this up" also "level abstract net";
    CarryDown "Carry it down" also "level abstract net";
    RemoveMap "Remove the bubbles and the map";
    KeepQuotient "Keep the quotient as a net";
    MapOnto "Map onto another net…" also "morphism";
    FindMap "Find the map" also "alpha α-morphism search";
    DetachMap "Go back to the live quotient";
    MakeCanonical "Make the net canonical";
    WhatCarriesOver "What carries over" also "preserved reflected properties";
    CompareNets "Compare with another net…" also "bisimulation bisimilarity equivalence";

    // Teaching
    LessonOfFirstNet "A first net" also "tutorial";
    LessonOfTokenGame "The token game" also "tutorial";
    LessonOfDeadlock "Finding a deadlock" also "tutorial";
    LessonOfRefinement "A first refinement" also "tutorial";
    LessonOfBubble "A first bubble" also "tutorial";
    MakeExercise "Make an exercise…" also "homework assignment";
    RemoveExercise "Remove the exercise";
    HandOut "Hand out or print the sheet…" also "exercises student copy variants solutions PDF LaTeX";
    MarkAnswers "Mark answers…" also "grade class zip feedback points";
    Present "Present" [F5] also "full screen slides lecture";
    PresentNext "Next step of the presentation" [PageDown];
    PresentPrevious "Previous step of the presentation" [PageUp];
    PresentBeside "Next view beside the presentation" [V] also "second graph tree matrix order";
    Manual "Manual" [F1] also "help documentation tutorials";
    Glossary "Glossary" also "terms definitions";

    // The window
    DrawMode "Draw mode" [CTRL Num1] also "edit";
    PlayMode "Play mode" [CTRL Num2] also "token game simulate simulation";
    BubblesMode "Bubbles mode" [CTRL Num3] also "morphism abstraction";
    RulesMode "Rules mode" [CTRL Num4] also "refinement transformation";
    Fit "Fit to the window" [F];
    ZoomIn "Zoom in" [CTRL Plus, CTRL Equals];
    ZoomOut "Zoom out" [CTRL Minus];
    ActualSize "Actual size" [CTRL Num0];
    EnlargeInterface "Enlarge the interface" [CTRL ALT Plus, CTRL ALT Equals] also "scale text font bigger larger";
    ReduceInterface "Reduce the interface" [CTRL ALT Minus] also "scale text font smaller";
    UsualInterface "Interface at its usual size" [CTRL ALT Num0] also "scale text font reset";
    ShowGrid "Show the grid";
    SnapToGrid "Snap to the grid";
    ShowMinimap "Show the minimap";
    ShowNets "Show the list of nets" also "sidebar panel";
    ShowChecks "Show the checks" also "sidebar panel";
    ShowBothPanes "Show both panes" also "abstract net level beside";
    FoldParts "Fold the parts" also "collapse fragments";
    UnfoldAll "Unfold everything" also "expand";
    SystemAppearance "As the system" also "theme";
    LightAppearance "Light" also "theme";
    DarkAppearance "Dark" also "theme";
    Settings "Settings…" [CTRL Comma] also "preferences options memory";
    FindNode "Find a node…" [CTRL F] also "search";
    Palette "Search commands…" [CTRL K];
    Shortcuts "Shortcuts and gestures" [SHIFT F1] also "keys help";
}

impl Action {
    pub(crate) const LESSONS: [Self; 5] = [
        Self::LessonOfFirstNet,
        Self::LessonOfTokenGame,
        Self::LessonOfDeadlock,
        Self::LessonOfRefinement,
        Self::LessonOfBubble,
    ];

    pub(crate) fn shortcut_text(self, ctx: &egui::Context) -> String {
        let text = self.shortcuts().first().map(|it| ctx.format_shortcut(it)).unwrap_or_default();
        let signs = [
            ("Left", "←"),
            ("Right", "→"),
            ("Up", "↑"),
            ("Down", "↓"),
            ("Plus", "+"),
            ("Minus", "−"),
            ("Comma", ","),
            ("OpenBracket", "["),
            ("CloseBracket", "]"),
        ];
        let sign = signs
            .into_iter()
            .find_map(|(word, sign)| Some(format!("{}{sign}", text.strip_suffix(word)?)));
        sign.filter(|_| !text.contains("Page")).unwrap_or(text)
    }
}
