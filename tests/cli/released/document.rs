//! What `refinet-document` 0.1.0 made public.

use super::*;

fn FileError(it: &formats::FileError) { use formats::FileError as It; match it { It::Refused { path, cause } => { let _: &std::path::PathBuf = path; let _: &String = cause; } It::NotSaved(f0) => {} _ => {} } }
fn FileError_is(it: formats::FileError) -> impl Send + Sync + Debug + std::error::Error + Display { it }
fn Format(it: &formats::Format) { use formats::Format as It; match it { It::Project => {} It::Pnml => {} It::CpnTools => {} It::Lola => {} It::OpenNet => {} It::Tina => {} It::Apt => {} It::Aldebaran => {} It::Promela => {} _ => {} } }
const _: &[formats::Format] = formats::Format::ALL;
const _: &[&str] = formats::Format::READABLE_EXTENSIONS;
fn Format_extensions(it: formats::Format) -> &'static [&'static str] { formats::Format::extensions(it) }
fn Format_title(it: formats::Format) -> &'static str { formats::Format::title(it) }
fn Format_of_path(path: &std::path::Path) -> Option<formats::Format> { formats::Format::of_path(path) }
fn Format_is(it: formats::Format) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash { it }
fn Loaded(formats::Loaded { project, warnings, is_native, .. }: &formats::Loaded) { let _: &model::Project = project; let _: &Vec<String> = warnings; let _: &bool = is_native; }
fn Loaded_is(it: formats::Loaded) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn Progress(formats::Progress { .. }: &formats::Progress) {}
fn Progress_share(it: &formats::Progress) -> f32 { formats::Progress::share(it) }
fn Progress_is(it: formats::Progress) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn ReadError(formats::ReadError { .. }: &formats::ReadError) {}
fn ReadError_is(it: formats::ReadError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Stopped> { it }
fn WriteError(formats::WriteError { .. }: &formats::WriteError) {}
fn WriteError_is(it: formats::WriteError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Stopped> + From<std::fmt::Error> { it }
fn Written(formats::Written { text, warnings, .. }: &formats::Written) { let _: &String = text; let _: &Vec<String> = warnings; }
fn Written_is(it: formats::Written) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn from_bytes(bytes: Vec<u8>, name: &str, budget: &Budget) -> Result<formats::Loaded, formats::ReadError> { formats::from_bytes(bytes, name, budget) }
fn read(path: &std::path::Path, budget: &Budget) -> Result<formats::Loaded, formats::FileError> { formats::read(path, budget) }
fn read_map(path: &std::path::Path) -> Result<Vec<(String, String)>, formats::FileError> { formats::read_map(path) }
fn read_with_progress(path: &std::path::Path, budget: &Budget, progress: &formats::Progress) -> Result<formats::Loaded, formats::FileError> { formats::read_with_progress(path, budget, progress) }
fn to_text(format: formats::Format, project: &model::Project, sheet: &model::Id, budget: &Budget) -> Result<formats::Written, formats::WriteError> { formats::to_text(format, project, sheet, budget) }
fn write(path: &std::path::Path, project: &model::Project, sheet: &model::Id) -> Result<Vec<String>, formats::FileError> { formats::write(path, project, sheet) }

fn from_text(text: &str) -> Result<model::Project, String> { formats::native::from_text(text) }
fn to_text_2(project: &model::Project) -> String { formats::native::to_text(project) }

fn Direction(it: &layout::Direction) { use layout::Direction as It; match it { It::TopDown => {} It::LeftRight => {} } }
fn Direction_is(it: layout::Direction) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn Options(layout::Options { direction, only, groups, .. }: &layout::Options) { let _: &layout::Direction = direction; let _: &Option<Vec<model::Id>> = only; let _: &Vec<Vec<model::Id>> = groups; }
fn Options_is(it: layout::Options) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn lay_out(sheet: &mut model::Sheet, options: &layout::Options, budget: &Budget) -> Result<(), Stopped> { layout::lay_out(sheet, options, budget) }

fn Arc(model::Arc { from, to, style, weight, expression, bends, curved, .. }: &model::Arc) { let _: &model::Id = from; let _: &model::Id = to; let _: &model::ArcStyle = style; let _: &u64 = weight; let _: &String = expression; let _: &Vec<kurbo::Point> = bends; let _: &bool = curved; }
fn Arc_new(from: model::Id, to: model::Id) -> model::Arc { model::Arc::new(from, to) }
fn Arc_is(it: model::Arc) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { it }
fn ArcStyle(it: &model::ArcStyle) { use model::ArcStyle as It; match it { It::Plain => {} It::Read => {} It::Inhibitor => {} It::Reset => {} _ => {} } }
fn ArcStyle_is(it: model::ArcStyle) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + serde::Serialize + serde::de::DeserializeOwned { it }
fn Flaw(it: &model::Flaw) { use model::Flaw as It; match it { It::RepeatedSheet(f0) => { let _: &model::Id = f0; } It::ArcToNowhere { arc, end } => { let _: &model::Id = arc; let _: &model::Id = end; } It::SameKind(f0) => { let _: &model::Id = f0; } It::Backwards(f0) => { let _: &model::Id = f0; } It::OutOfRange(f0) => { let _: &model::Id = f0; } It::NoInitialState(f0) => { let _: &model::Id = f0; } It::Exercise(f0) => { let _: &String = f0; } It::Net(f0) => { let _: &net::NetError = f0; } _ => {} } }
fn Flaw_is(it: model::Flaw) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<net::NetError> { it }
fn Id(model::Id { .. }: &model::Id) {}
fn Id_as_str<'it>(it: &'it model::Id) -> &'it str { model::Id::as_str(it) }
fn Id_fresh(prefix: &str, start: usize, is_taken: impl Fn(&model::Id) -> bool) -> model::Id { model::Id::fresh(prefix, start, is_taken) }
fn Id_is(it: model::Id) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Default + PartialEq + Eq + Hash + serde::Serialize + serde::de::DeserializeOwned + Ord + PartialOrd + From<&'static str> + From<String> + Display + Debug { it }
fn Item(it: &model::Item) { use model::Item as It; match it { It::Node(f0) => { let _: &model::Id = f0; } It::Arc(f0) => { let _: &model::Id = f0; } It::Note(f0) => { let _: &model::Id = f0; } } }
fn Item_node<'it>(it: &'it model::Item) -> Option<&'it model::Id> { model::Item::node(it) }
fn Item_is(it: model::Item) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }
fn Label(it: &model::Label) { use model::Label as It; match it { It::Name => {} It::Silent => {} It::Action(f0) => { let _: &String = f0; } _ => {} } }
fn Label_of(name: &str, label: Option<&str>) -> model::Label { model::Label::of(name, label) }
fn Label_is(it: model::Label) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq + serde::Serialize + serde::de::DeserializeOwned { it }
fn NodeKind(it: &model::NodeKind) { use model::NodeKind as It; match it { It::Place => {} It::Transition => {} } }
fn NodeKind_other(it: model::NodeKind) -> model::NodeKind { model::NodeKind::other(it) }
fn NodeKind_is(it: model::NodeKind) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash { it }
fn Note(model::Note { text, at, .. }: &model::Note) { let _: &String = text; let _: &kurbo::Point = at; }
fn Note_new(text: impl Into<String>, at: kurbo::Point) -> model::Note { model::Note::new(text, at) }
fn Note_is(it: model::Note) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize + serde::de::DeserializeOwned { it }
fn Place(model::Place { name, at, tokens, final_tokens, capacity, port, observed, colour_set, coloured_tokens, name_offset, .. }: &model::Place) { let _: &String = name; let _: &kurbo::Point = at; let _: &u64 = tokens; let _: &u64 = final_tokens; let _: &Option<u64> = capacity; let _: &Option<net::Port> = port; let _: &bool = observed; let _: &String = colour_set; let _: &String = coloured_tokens; let _: &Option<kurbo::Vec2> = name_offset; }
fn Place_new(name: impl Into<String>, at: kurbo::Point) -> model::Place { model::Place::new(name, at) }
fn Place_is(it: model::Place) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize { it }
fn Place_is_2(it: model::Place) -> impl serde::de::DeserializeOwned where model::Place: Default { it }
fn Project(model::Project { nets, systems, maps, exercise, .. }: &model::Project) { let _: &Vec<std::sync::Arc<model::Sheet>> = nets; let _: &Vec<std::sync::Arc<model::SystemSheet>> = systems; }
const _: () = _ = model::Project::offers;
fn Project_ground(it: &model::Project, whole: &model::Sheet, budget: &Budget) -> Result<compose::Ground, compose::ComposeError> { model::Project::ground(it, whole, budget) }
fn Project_square(it: &model::Project, whole: &model::Sheet) -> Result<compose::Square, compose::ComposeError> { model::Project::square(it, whole) }
fn Project_likely_gluing(it: &model::Project, interface: &model::Id, parts: &[model::Id]) -> compose::Gluing { model::Project::likely_gluing(it, interface, parts) }
const _: () = _ = model::Project::start_pattern;
fn Project_tree_of<'a>(it: &'a model::Project, service: &'a model::Id) -> Option<&'a model::Sheet> { model::Project::tree_of(it, service) }
fn Project_wire(it: &mut model::Project, tree: &model::Id, from: (&'_ model::Id, &'_ model::Id), to: (&'_ model::Id, &'_ model::Id)) -> Result<(), compose::ComposeError> { model::Project::wire(it, tree, from, to) }
fn Project_unwire(it: &mut model::Project, port: (&'_ model::Id, &'_ model::Id)) { model::Project::unwire(it, port) }
fn Project_outsource(it: &mut model::Project, a1: (&'_ model::Id, &'_ model::Id)) -> Result<model::Id, compose::ComposeError> { model::Project::outsource(it, a1) }
fn Project_refine_pair(it: &mut model::Project, places: [(&'_ model::Id, &'_ model::Id); 2], by: [&model::Sheet; 2]) -> Result<(), compose::ComposeError> { model::Project::refine_pair(it, places, by) }
fn Project_link_sheet(it: &model::Project, tree: &model::Sheet, services: &[model::Id]) -> Result<model::Sheet, compose::ComposeError> { model::Project::link_sheet(it, tree, services) }
const _: () = _ = model::Project::compose;
fn Project_respoken(it: &model::Project, sheet: &model::Sheet, net: &net::Net) -> Option<net::Net> { model::Project::respoken(it, sheet, net) }
const _: () = _ = model::Project::proposals;
const _: () = _ = model::Project::propose;
const _: () = _ = model::Project::propose_replacing;
const _: () = _ = model::Project::take;
fn Project_matches(it: &model::Project, sheet: &model::Id, budget: &Budget) -> Result<Vec<(rules::Step, String)>, rules::Refusal> { model::Project::matches(it, sheet, budget) }
const _: () = _ = model::Project::shrinking;
fn Project_replay(it: &model::Project, sheet: &model::Id, budget: &Budget) -> Result<(), usize> { model::Project::replay(it, sheet, budget) }
const _: () = _ = model::Project::set_exercise;
fn Project_hides_verdicts(it: &model::Project) -> bool { model::Project::hides_verdicts(it) }
fn Project_of(sheet: model::Sheet) -> model::Project { model::Project::of(sheet) }
fn Project_net<'it>(it: &'it model::Project, id: &model::Id) -> Option<&'it std::sync::Arc<model::Sheet>> { model::Project::net(it, id) }
fn Project_net_mut<'it>(it: &'it mut model::Project, id: &model::Id) -> Option<&'it mut model::Sheet> { model::Project::net_mut(it, id) }
fn Project_system<'it>(it: &'it model::Project, id: &model::Id) -> Option<&'it std::sync::Arc<model::SystemSheet>> { model::Project::system(it, id) }
fn Project_system_mut<'it>(it: &'it mut model::Project, id: &model::Id) -> Option<&'it mut model::SystemSheet> { model::Project::system_mut(it, id) }
fn Project_contents<'it>(it: &'it model::Project) -> impl Iterator<Item = (&'it model::Id, &'it str)> { model::Project::contents(it) }
fn Project_add(it: &mut model::Project, sheet: model::Sheet) -> model::Id { model::Project::add(it, sheet) }
fn Project_add_system(it: &mut model::Project, system: model::SystemSheet) -> model::Id { model::Project::add_system(it, system) }
fn Project_remove(it: &mut model::Project, id: &model::Id) { model::Project::remove(it, id) }
fn Project_rename(it: &mut model::Project, id: &model::Id, wanted: &str) { model::Project::rename(it, id, wanted) }
fn Project_leading_net<'it>(it: &'it model::Project) -> Option<&'it std::sync::Arc<model::Sheet>> { model::Project::leading_net(it) }
const _: () = _ = model::Project::abstraction;
const _: () = _ = model::Project::abstraction_onto;
fn Project_chain<'it>(it: &'it model::Project, sheet: &model::Id) -> Vec<&'it std::sync::Arc<model::Sheet>> { model::Project::chain(it, sheet) }
fn Project_may_refine(it: &model::Project, sheet: &model::Id, target: &model::Id) -> bool { model::Project::may_refine(it, sheet, target) }
fn Project_map_onto(it: &mut model::Project, sheet: &model::Id, nodes: &[model::Id], image: &model::Id) { model::Project::map_onto(it, sheet, nodes, image) }
fn Project_bubble_with(it: &mut model::Project, sheet: &model::Id, nodes: &[model::Id], host: &model::Id) { model::Project::bubble_with(it, sheet, nodes, host) }
fn Project_bubble(it: &mut model::Project, sheet: &model::Id, nodes: &[model::Id]) { model::Project::bubble(it, sheet, nodes) }
fn Project_release(it: &mut model::Project, sheet: &model::Id, nodes: &[model::Id]) { model::Project::release(it, sheet, nodes) }
const _: () = _ = model::Project::apply_mend;
fn Project_rename_bubble(it: &mut model::Project, sheet: &model::Id, image: &model::Id, name: &str) { model::Project::rename_bubble(it, sheet, image, name) }
fn Project_keep_quotient(it: &mut model::Project, sheet: &model::Id) -> Option<model::Id> { model::Project::keep_quotient(it, sheet) }
fn Project_start_map(it: &mut model::Project, sheet: &model::Id, target: &model::Id) { model::Project::start_map(it, sheet, target) }
fn Project_detach(it: &mut model::Project, sheet: &model::Id) { model::Project::detach(it, sheet) }
fn Project_make_canonical(it: &mut model::Project, sheet: &model::Id) -> Result<(), net::NetError> { model::Project::make_canonical(it, sheet) }
const _: () = _ = model::Project::mapping;
const _: () = _ = model::Project::mapping_of_bubbles;
fn Project_mapped_onto(it: &model::Project, from: &model::Id) -> Vec<model::Id> { model::Project::mapped_onto(it, from) }
fn Project_peers<'a>(it: &'a model::Project, of: &'a model::Id) -> impl Iterator<Item = (&'a model::Id, &'a str)> { model::Project::peers(it, of) }
const _: () = _ = model::Project::mapping_by_names;
fn Project_is(it: model::Project) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize { it }
fn Project_is_2(it: model::Project) -> impl serde::de::DeserializeOwned where model::Project: Default { it }
fn Sheet(model::Sheet { id, name, description, semantics, declares_final, declarations, ignored, places, transitions, arcs, notes, refinement, derivation, debugging, composition, data_refinement, .. }: &model::Sheet) { let _: &model::Id = id; let _: &String = name; let _: &String = description; let _: &net::Semantics = semantics; let _: &bool = declares_final; let _: &Option<String> = declarations; let _: &Vec<String> = ignored; let _: &model::Table<model::Place> = places; let _: &model::Table<model::Transition> = transitions; let _: &model::Table<model::Arc> = arcs; let _: &model::Table<model::Note> = notes; }
fn Sheet_observe<'a>(it: &mut model::Sheet, nodes: impl IntoIterator<Item = &'a model::Id>, observed: bool) { model::Sheet::observe(it, nodes, observed) }
fn Sheet_refine_place(it: &mut model::Sheet, place: &model::Id, guest: &model::Sheet) -> Result<(), compose::ComposeError> { model::Sheet::refine_place(it, place, guest) }
fn Sheet_adopt_beside(it: &mut model::Sheet, net: &net::Net) { model::Sheet::adopt_beside(it, net) }
fn Sheet_set_port(it: &mut model::Sheet, place: &model::Id, port: Option<net::Port>) { model::Sheet::set_port(it, place, port) }
fn Sheet_standing_alone(it: &model::Sheet) -> model::Sheet { model::Sheet::standing_alone(it) }
fn Sheet_bare_copy(it: &model::Sheet, name: String) -> model::Sheet { model::Sheet::bare_copy(it, name) }
fn Sheet_walk_to(it: &mut model::Sheet, position: usize) { model::Sheet::walk_to(it, position) }
fn Sheet_connect(it: &mut model::Sheet, from: &model::Id, to: &model::Id) -> Option<model::Item> { model::Sheet::connect(it, from, to) }
fn Sheet_extend(it: &mut model::Sheet, from: &model::Id, at: kurbo::Point) -> Option<model::Id> { model::Sheet::extend(it, from, at) }
const _: () = _ = model::Sheet::reconnect;
fn Sheet_reverse(it: &mut model::Sheet, arc: &model::Id) { model::Sheet::reverse(it, arc) }
fn Sheet_set_arc_style(it: &mut model::Sheet, arc: &model::Id, style: model::ArcStyle) { model::Sheet::set_arc_style(it, arc, style) }
fn Sheet_set_bends(it: &mut model::Sheet, arc: &model::Id, bends: &[kurbo::Point]) { model::Sheet::set_bends(it, arc, bends) }
const _: () = _ = model::Sheet::align;
const _: () = _ = model::Sheet::distribute;
fn Sheet_fragment(it: &model::Sheet, items: &std::collections::BTreeSet<model::Item>) -> model::Sheet { model::Sheet::fragment(it, items) }
fn Sheet_extent(it: &model::Sheet) -> Option<kurbo::Rect> { model::Sheet::extent(it) }
fn Sheet_paste(it: &mut model::Sheet, part: &model::Sheet, by: kurbo::Vec2) -> std::collections::BTreeSet<model::Item> { model::Sheet::paste(it, part, by) }
fn Sheet_add_node(it: &mut model::Sheet, kind: model::NodeKind, at: kurbo::Point) -> model::Id { model::Sheet::add_node(it, kind, at) }
fn Sheet_add_note(it: &mut model::Sheet, text: &str, at: kurbo::Point) -> model::Id { model::Sheet::add_note(it, text, at) }
fn Sheet_free_spot(it: &model::Sheet, wanted: kurbo::Point) -> kurbo::Point { model::Sheet::free_spot(it, wanted) }
fn Sheet_set_text(it: &mut model::Sheet, item: &model::Item, text: &str) { model::Sheet::set_text(it, item, text) }
fn Sheet_put_name(it: &mut model::Sheet, node: &model::Id, offset: Option<kurbo::Vec2>) { model::Sheet::put_name(it, node, offset) }
fn Sheet_room_for_tokens(it: &model::Sheet, place: &model::Id) -> u64 { model::Sheet::room_for_tokens(it, place) }
fn Sheet_add_tokens_or_weight(it: &mut model::Sheet, items: &std::collections::BTreeSet<model::Item>, change: i64) { model::Sheet::add_tokens_or_weight(it, items, change) }
fn Sheet_set_final_tokens(it: &mut model::Sheet, place: &model::Id, tokens: u64) { model::Sheet::set_final_tokens(it, place, tokens) }
fn Sheet_shift(it: &mut model::Sheet, items: &std::collections::BTreeSet<model::Item>, by: kurbo::Vec2) { model::Sheet::shift(it, items, by) }
fn Sheet_delete(it: &mut model::Sheet, items: &std::collections::BTreeSet<model::Item>) { model::Sheet::delete(it, items) }
fn Sheet_ignored_sentence(it: &model::Sheet) -> Option<String> { model::Sheet::ignored_sentence(it) }
fn Sheet_is_only_redrawn_from(it: &model::Sheet, old: &model::Sheet) -> bool { model::Sheet::is_only_redrawn_from(it, old) }
fn Sheet_new(name: impl Into<String>) -> model::Sheet { model::Sheet::new(name) }
fn Sheet_is_coloured(it: &model::Sheet) -> bool { model::Sheet::is_coloured(it) }
fn Sheet_node_count(it: &model::Sheet) -> usize { model::Sheet::node_count(it) }
fn Sheet_node_ids<'it>(it: &'it model::Sheet) -> impl Iterator<Item = &'it model::Id> { model::Sheet::node_ids(it) }
fn Sheet_kind(it: &model::Sheet, node: &model::Id) -> Option<model::NodeKind> { model::Sheet::kind(it, node) }
fn Sheet_has_node(it: &model::Sheet, node: &model::Id) -> bool { model::Sheet::has_node(it, node) }
fn Sheet_position(it: &model::Sheet, node: &model::Id) -> Option<kurbo::Point> { model::Sheet::position(it, node) }
fn Sheet_set_position(it: &mut model::Sheet, node: &model::Id, at: kurbo::Point) { model::Sheet::set_position(it, node, at) }
fn Sheet_node_name<'it>(it: &'it model::Sheet, node: &model::Id) -> Option<&'it str> { model::Sheet::node_name(it, node) }
fn Sheet_title<'a>(it: &'a model::Sheet, node: &'a model::Id) -> &'a str { model::Sheet::title(it, node) }
fn Sheet_lacks_positions(it: &model::Sheet) -> bool { model::Sheet::lacks_positions(it) }
fn Sheet_add_arc(it: &mut model::Sheet, arc: model::Arc) -> model::Id { model::Sheet::add_arc(it, arc) }
fn Sheet_to_net(it: &model::Sheet) -> Result<net::Net, net::NetError> { model::Sheet::to_net(it) }
fn Sheet_from_net(name: impl Into<String>, net: &net::Net) -> model::Sheet { model::Sheet::from_net(name, net) }
fn Sheet_adopt(it: &mut model::Sheet, net: &net::Net) -> Vec<model::Id> { model::Sheet::adopt(it, net) }
fn Sheet_is(it: model::Sheet) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize { it }
fn Sheet_is_2(it: model::Sheet) -> impl serde::de::DeserializeOwned where model::Sheet: Default { it }
fn State(model::State { name, at, .. }: &model::State) { let _: &String = name; let _: &kurbo::Point = at; }
fn State_is(it: model::State) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize { it }
fn State_is_2(it: model::State) -> impl serde::de::DeserializeOwned where model::State: Default { it }
fn Step(model::Step { from, event, to, .. }: &model::Step) { let _: &model::Id = from; let _: &String = event; let _: &model::Id = to; }
fn Step_new(from: model::Id, event: impl Into<String>, to: model::Id) -> model::Step { model::Step::new(from, event, to) }
fn Step_is(it: model::Step) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + serde::Serialize + serde::de::DeserializeOwned { it }
fn SystemSheet(model::SystemSheet { id, name, description, initial, states, steps, .. }: &model::SystemSheet) { let _: &model::Id = id; let _: &String = name; let _: &String = description; let _: &model::Id = initial; let _: &model::Table<model::State> = states; let _: &model::Table<model::Step> = steps; }
fn SystemSheet_from_system(name: impl Into<String>, system: &graph::TransitionSystem) -> model::SystemSheet { model::SystemSheet::from_system(name, system) }
fn SystemSheet_to_system(it: &model::SystemSheet) -> graph::TransitionSystem { model::SystemSheet::to_system(it) }
fn SystemSheet_new(name: impl Into<String>) -> model::SystemSheet { model::SystemSheet::new(name) }
fn SystemSheet_title<'a>(it: &'a model::SystemSheet, state: &'a model::Id) -> &'a str { model::SystemSheet::title(it, state) }
fn SystemSheet_add_state(it: &mut model::SystemSheet, at: kurbo::Point) -> model::Id { model::SystemSheet::add_state(it, at) }
fn SystemSheet_add_step(it: &mut model::SystemSheet, from: model::Id, to: model::Id) -> model::Id { model::SystemSheet::add_step(it, from, to) }
fn SystemSheet_lacks_positions(it: &model::SystemSheet) -> bool { model::SystemSheet::lacks_positions(it) }
fn SystemSheet_lay_out(it: &mut model::SystemSheet, budget: &Budget) -> Result<(), Stopped> { model::SystemSheet::lay_out(it, budget) }
fn SystemSheet_is(it: model::SystemSheet) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize { it }
fn SystemSheet_is_2(it: model::SystemSheet) -> impl serde::de::DeserializeOwned where model::SystemSheet: Default { it }
fn Table<T>(model::Table { .. }: &model::Table<T>) {}
fn Table_len<T>(it: &model::Table<T>) -> usize { <model::Table<T>>::len(it) }
fn Table_is_empty<T>(it: &model::Table<T>) -> bool { <model::Table<T>>::is_empty(it) }
fn Table_contains<T>(it: &model::Table<T>, id: &model::Id) -> bool { <model::Table<T>>::contains(it, id) }
fn Table_get<'it, T>(it: &'it model::Table<T>, id: &model::Id) -> Option<&'it T> { <model::Table<T>>::get(it, id) }
fn Table_iter<'it, T>(it: &'it model::Table<T>) -> impl ExactSizeIterator<Item = (&'it model::Id, &'it T)> + DoubleEndedIterator { <model::Table<T>>::iter(it) }
fn Table_ids<'it, T>(it: &'it model::Table<T>) -> impl ExactSizeIterator<Item = &'it model::Id> + DoubleEndedIterator { <model::Table<T>>::ids(it) }
fn Table_values<'it, T>(it: &'it model::Table<T>) -> impl ExactSizeIterator<Item = &'it T> + DoubleEndedIterator { <model::Table<T>>::values(it) }
fn Table_insert<T>(it: &mut model::Table<T>, id: model::Id, value: T) { <model::Table<T>>::insert(it, id, value) }
fn Table_remove<T>(it: &mut model::Table<T>, id: &model::Id) -> bool { <model::Table<T>>::remove(it, id) }
fn Table_retain<T>(it: &mut model::Table<T>, keep: impl FnMut(&model::Id, &T) -> bool) { <model::Table<T>>::retain(it, keep) }
fn Table_get_mut<'it, T: Clone>(it: &'it mut model::Table<T>, id: &model::Id) -> Option<&'it mut T> { <model::Table<T>>::get_mut(it, id) }
fn Table_change_all<T: Clone>(it: &mut model::Table<T>, change: impl FnMut(&model::Id, &mut T)) { <model::Table<T>>::change_all(it, change) }
fn Table_is<T>(it: model::Table<T>) -> impl Send + Sync where T: Sync + Send { it }
fn Table_is_2<T>(it: model::Table<T>) -> impl UnwindSafe where T: UnwindSafe { it }
fn Table_is_3<T>(it: model::Table<T>) -> impl RefUnwindSafe where T: RefUnwindSafe { it }
fn Table_is_4<T: Clone>(it: model::Table<T>) -> impl Clone { it }
fn Table_is_5<T>(it: model::Table<T>) -> impl Default + FromIterator<(model::Id, T)> { it }
fn Table_is_6<T: PartialEq>(it: model::Table<T>) -> impl PartialEq { it }
fn Table_is_7<T: Debug>(it: model::Table<T>) -> impl Debug { it }
fn Table_is_8<T: serde::Serialize>(it: model::Table<T>) -> impl serde::Serialize { it }
fn Table_is_9<T: serde::de::DeserializeOwned>(it: model::Table<T>) -> impl serde::de::DeserializeOwned { it }
fn Transition(model::Transition { name, at, label, guard, name_offset, .. }: &model::Transition) { let _: &String = name; let _: &kurbo::Point = at; let _: &model::Label = label; let _: &String = guard; let _: &Option<kurbo::Vec2> = name_offset; }
fn Transition_new(name: impl Into<String>, at: kurbo::Point) -> model::Transition { model::Transition::new(name, at) }
fn Transition_action<'it>(it: &'it model::Transition) -> Option<&'it str> { model::Transition::action(it) }
fn Transition_is(it: model::Transition) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + serde::Serialize { it }
fn Transition_is_2(it: model::Transition) -> impl serde::de::DeserializeOwned where model::Transition: Default { it }
