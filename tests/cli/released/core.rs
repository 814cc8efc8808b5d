//! What `refinet-core` 0.1.0 made public.

use super::*;

fn Budget(Budget { .. }: &Budget) {}
const _: usize = Budget::DEFAULT_MEMORY;
fn Budget_with_time(it: Budget, time: std::time::Duration) -> Budget { Budget::with_time(it, time) }
fn Budget_with_memory(it: Budget, bytes: usize) -> Budget { Budget::with_memory(it, bytes) }
fn Budget_with_states(it: Budget, states: usize) -> Budget { Budget::with_states(it, states) }
fn Budget_part(it: &Budget) -> Budget { Budget::part(it) }
fn Budget_cancel(it: &Budget) { Budget::cancel(it) }
fn Budget_check(it: &Budget) -> Result<(), Stopped> { Budget::check(it) }
fn Budget_progress(it: &Budget) -> u64 { Budget::progress(it) }
fn Budget_memory(it: &Budget) -> usize { Budget::memory(it) }
fn Budget_time_left(it: &Budget) -> Option<std::time::Duration> { Budget::time_left(it) }
fn Budget_is(it: Budget) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn Method(Method { .. }: &Method) {}
fn Method_is(it: Method) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Display { it }
fn Reason(it: &Reason) { use Reason as It; match it { It::Stopped(f0) => { let _: &Stopped = f0; } It::Unfinished { why, states } => { let _: &Stopped = why; let _: &u64 = states; } It::NotApplicable(f0) => { let _: &String = f0; } It::NotShown(f0) => { let _: &String = f0; } _ => {} } }
fn Reason_is(it: Reason) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + From<colour::Failure> + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<Stopped> { it }
fn Stopped(it: &Stopped) { use Stopped as It; match it { It::Cancelled => {} It::Time => {} It::Memory => {} It::States(f0) => { let _: &usize = f0; } It::Overflow => {} _ => {} } }
fn Stopped_is(it: Stopped) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn Stopped_is_2(it: colour::Failure) -> impl From<Stopped> { it }
fn Stopped_is_3(it: rules::Refusal) -> impl From<Stopped> { it }
fn Stopped_is_4(it: synthesis::SynthesisError) -> impl From<Stopped> { it }
fn Verdict<E>(it: &Verdict<E>) { use Verdict as It; match it { It::Holds(f0) => { let _: &Method = f0; } It::Fails(f0, f1) => { let _: &Method = f0; let _: &E = f1; } It::Undecided(f0) => { let _: &Reason = f0; } } }
fn Verdict_holds<E>(it: &Verdict<E>) -> Option<bool> { <Verdict<E>>::holds(it) }
fn Verdict_evidence<'it, E>(it: &'it Verdict<E>) -> Option<&'it E> { <Verdict<E>>::evidence(it) }
fn Verdict_map<E, F>(it: Verdict<E>, convert: impl FnOnce(E) -> F) -> Verdict<F> { <Verdict<E>>::map(it, convert) }
fn Verdict_is<E>(it: Verdict<E>) -> impl Send where E: Send { it }
fn Verdict_is_2<E>(it: Verdict<E>) -> impl Sync where E: Sync { it }
fn Verdict_is_3<E>(it: Verdict<E>) -> impl UnwindSafe where E: UnwindSafe { it }
fn Verdict_is_4<E>(it: Verdict<E>) -> impl RefUnwindSafe where E: RefUnwindSafe { it }
fn Verdict_is_5<E: Clone>(it: Verdict<E>) -> impl Clone { it }
fn Verdict_is_6<E: Debug>(it: Verdict<E>) -> impl Debug { it }
fn Verdict_is_7<E: PartialEq>(it: Verdict<E>) -> impl PartialEq { it }
fn Verdict_is_8<E: Eq>(it: Verdict<E>) -> impl Eq { it }

fn Answer(it: &behaviour::Answer) { use behaviour::Answer as It; match it { It::Verdict(f0, f1) => { let _: &behaviour::Property = f0; let _: &Verdict<behaviour::Evidence> = f1; } It::Size(f0) => { let _: &behaviour::Size = f0; } _ => {} } }
fn Answer_is(it: behaviour::Answer) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Answers(behaviour::Answers { .. }: &behaviour::Answers) {}
fn Answers_record(it: &mut behaviour::Answers, answer: behaviour::Answer) { behaviour::Answers::record(it, answer) }
fn Answers_verdict<'it>(it: &'it behaviour::Answers, property: behaviour::Property) -> Option<&'it Verdict<behaviour::Evidence>> { behaviour::Answers::verdict(it, property) }
fn Answers_verdicts<'it>(it: &'it behaviour::Answers) -> impl Iterator<Item = (behaviour::Property, &'it Verdict<behaviour::Evidence>)> { behaviour::Answers::verdicts(it) }
fn Answers_size<'it>(it: &'it behaviour::Answers) -> Option<&'it behaviour::Size> { behaviour::Answers::size(it) }
fn Answers_is(it: behaviour::Answers) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
use behaviour::BigUint as _;
fn Engine(it: &behaviour::Engine) { use behaviour::Engine as It; match it { It::Auto => {} It::Explicit => {} It::Symbolic => {} _ => {} } }
fn Engine_is(it: behaviour::Engine) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn Evidence(it: &behaviour::Evidence) { use behaviour::Evidence as It; match it { It::Deadlock { run, marking, shortest } => { let _: &net::Run = run; let _: &net::Marking = marking; let _: &bool = shortest; } It::Pump { run, cycle, places } => { let _: &net::Run = run; let _: &net::Run = cycle; let _: &Vec<net::PlaceId> = places; } It::Unsafe { run, marking, place } => { let _: &net::Run = run; let _: &net::Marking = marking; let _: &net::PlaceId = place; } It::NeverFires { transitions } => { let _: &Vec<net::TransitionId> = transitions; } It::Dies { run, marking, transition } => { let _: &net::Run = run; let _: &net::Marking = marking; let _: &net::TransitionId = transition; } It::NoReturn { run, marking } => { let _: &net::Run = run; let _: &net::Marking = marking; } It::CannotFinish { run, marking } => { let _: &net::Run = run; let _: &net::Marking = marking; } It::LeftBehind { run, marking, places } => { let _: &net::Run = run; let _: &net::Marking = marking; let _: &Vec<net::PlaceId> = places; } It::Uncovered { places } => { let _: &Vec<net::PlaceId> = places; } _ => {} } }
fn Evidence_run<'it>(it: &'it behaviour::Evidence) -> Option<&'it [net::TransitionId]> { behaviour::Evidence::run(it) }
fn Evidence_marking<'it>(it: &'it behaviour::Evidence) -> Option<&'it net::Marking> { behaviour::Evidence::marking(it) }
fn Evidence_nodes(it: &behaviour::Evidence) -> Vec<net::Node> { behaviour::Evidence::nodes(it) }
fn Evidence_describe(it: &behaviour::Evidence, net: &net::Net) -> String { behaviour::Evidence::describe(it, net) }
fn Evidence_is(it: behaviour::Evidence) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Property(it: &behaviour::Property) { use behaviour::Property as It; match it { It::DeadlockFree => {} It::NeverStuck => {} It::Bounded => {} It::Safe => {} It::QuasiLive => {} It::Live => {} It::Reversible => {} It::Smd => {} It::Sound => {} It::WeaklyTerminating => {} _ => {} } }
const _: &[behaviour::Property] = behaviour::Property::ALL;
fn Property_name(it: behaviour::Property) -> &'static str { behaviour::Property::name(it) }
fn Property_headline(it: behaviour::Property, holds: bool) -> &'static str { behaviour::Property::headline(it, holds) }
fn Property_definition(it: behaviour::Property) -> &'static str { behaviour::Property::definition(it) }
fn Property_needs_goal(it: behaviour::Property) -> bool { behaviour::Property::needs_goal(it) }
fn Property_is(it: behaviour::Property) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Display { it }
fn Request(behaviour::Request { properties, size, engine, threads, .. }: &behaviour::Request) { let _: &Vec<behaviour::Property> = properties; let _: &bool = size; let _: &behaviour::Engine = engine; let _: &usize = threads; }
fn Request_only(properties: impl IntoIterator<Item = behaviour::Property>) -> behaviour::Request { behaviour::Request::only(properties) }
fn Request_all() -> behaviour::Request { behaviour::Request::all() }
fn Request_is(it: behaviour::Request) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Size(it: &behaviour::Size) { use behaviour::Size as It; match it { It::Finite { states, edges, method } => { let _: &num_bigint::BigUint = states; let _: &num_bigint::BigUint = edges; let _: &Method = method; } It::Infinite => {} It::Undecided(f0) => { let _: &Reason = f0; } } }
fn Size_describe(it: &behaviour::Size) -> String { behaviour::Size::describe(it) }
fn Size_is(it: behaviour::Size) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn check(net: &net::Net, request: &behaviour::Request, budget: &Budget, deliver: impl FnMut(&behaviour::Answer) + Send) -> behaviour::Answers { behaviour::check(net, request, budget, deliver) }
fn decide(net: &net::Net, property: behaviour::Property, budget: &Budget) -> Verdict<behaviour::Evidence> { behaviour::decide(net, property, budget) }

fn Abstraction<'a>(colour::Abstraction { .. }: &colour::Abstraction<'a>) {}
fn Abstraction_new<'a>(concrete: &'a colour::ColouredNet, abstracted: &'a colour::ColouredNet, rules: &[colour::SetRule], budget: &Budget) -> Result<colour::Abstraction<'a>, colour::AbstractionError> { <colour::Abstraction<'a>>::new(concrete, abstracted, rules, budget) }
fn Abstraction_check(it: &colour::Abstraction<'_>, budget: &Budget) -> colour::DataReport { <colour::Abstraction<'_>>::check(it, budget) }
fn Abstraction_is<'a>(it: colour::Abstraction<'a>) -> impl Send + Sync + Debug { it }
fn AbstractionError(it: &colour::AbstractionError) { use colour::AbstractionError as It; match it { It::Shape(f0) => { let _: &String = f0; } It::Rule { set, span, message } => { let _: &String = set; let _: &std::ops::Range<usize> = span; let _: &String = message; } It::Failure(f0) => { let _: &colour::Failure = f0; } _ => {} } }
fn AbstractionError_is(it: colour::AbstractionError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<colour::Failure> { it }
fn Breach(colour::Breach { kind, nodes, sentence, .. }: &colour::Breach) { let _: &colour::BreachKind = kind; let _: &Vec<net::Node> = nodes; let _: &String = sentence; }
fn Breach_is(it: colour::Breach) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn BreachKind(it: &colour::BreachKind) { use colour::BreachKind as It; match it { It::Guard => {} It::Output => {} It::Matching => {} It::NotOnto => {} It::InitialMarking => {} _ => {} } }
fn BreachKind_is(it: colour::BreachKind) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn ColouredMarking(colour::ColouredMarking { .. }: &colour::ColouredMarking) {}
fn ColouredMarking_counts(it: &colour::ColouredMarking) -> net::Marking { colour::ColouredMarking::counts(it) }
fn ColouredMarking_is(it: colour::ColouredMarking) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq + Hash { it }
fn ColouredMarking_is_2(it: colour::ColouredRun) -> impl From<colour::ColouredMarking> { it }
fn ColouredNet(colour::ColouredNet { .. }: &colour::ColouredNet) {}
fn ColouredNet_enabling(it: &colour::ColouredNet, marking: &colour::ColouredMarking, transition: net::TransitionId, budget: &Budget) -> Result<colour::Enabling, colour::Failure> { colour::ColouredNet::enabling(it, marking, transition, budget) }
fn ColouredNet_compile(skeleton: net::Net, inscriptions: colour::Inscriptions, budget: &Budget) -> Result<colour::Compiled, Stopped> { colour::ColouredNet::compile(skeleton, inscriptions, budget) }
fn ColouredNet_skeleton<'it>(it: &'it colour::ColouredNet) -> &'it net::Net { colour::ColouredNet::skeleton(it) }
fn ColouredNet_initial<'it>(it: &'it colour::ColouredNet) -> &'it colour::ColouredMarking { colour::ColouredNet::initial(it) }
fn ColouredNet_sets_in_use(it: &colour::ColouredNet) -> Vec<colour::SetInUse> { colour::ColouredNet::sets_in_use(it) }
fn ColouredNet_tokens<'a>(it: &'a colour::ColouredNet, marking: &'a colour::ColouredMarking, place: net::PlaceId) -> impl Iterator<Item = String> + 'a { colour::ColouredNet::tokens(it, marking, place) }
fn ColouredNet_brief_tokens<'a>(it: &'a colour::ColouredNet, marking: &'a colour::ColouredMarking, place: net::PlaceId) -> impl Iterator<Item = String> + 'a { colour::ColouredNet::brief_tokens(it, marking, place) }
fn ColouredNet_is_plain(it: &colour::ColouredNet, place: net::PlaceId) -> bool { colour::ColouredNet::is_plain(it, place) }
fn ColouredNet_describe(it: &colour::ColouredNet, marking: &colour::ColouredMarking) -> String { colour::ColouredNet::describe(it, marking) }
fn ColouredNet_workflow_ends(it: &colour::ColouredNet) -> Option<(net::PlaceId, net::PlaceId)> { colour::ColouredNet::workflow_ends(it) }
fn ColouredNet_goal(it: &colour::ColouredNet) -> Option<net::Marking> { colour::ColouredNet::goal(it) }
fn ColouredNet_binding(it: &colour::ColouredNet, step: &colour::Step) -> Vec<(String, String)> { colour::ColouredNet::binding(it, step) }
fn ColouredNet_show_binding(it: &colour::ColouredNet, step: &colour::Step) -> String { colour::ColouredNet::show_binding(it, step) }
fn ColouredNet_describe_step(it: &colour::ColouredNet, step: &colour::Step) -> String { colour::ColouredNet::describe_step(it, step) }
fn ColouredNet_is(it: colour::ColouredNet) -> impl Send + Sync + Debug { it }
fn ColouredRun(colour::ColouredRun { start, steps, .. }: &colour::ColouredRun) { let _: &colour::ColouredMarking = start; let _: &Vec<(colour::Step, colour::ColouredMarking)> = steps; }
fn ColouredRun_after<'it>(it: &'it colour::ColouredRun, steps: usize) -> &'it colour::ColouredMarking { colour::ColouredRun::after(it, steps) }
fn ColouredRun_end<'it>(it: &'it colour::ColouredRun) -> &'it colour::ColouredMarking { colour::ColouredRun::end(it) }
fn ColouredRun_is(it: colour::ColouredRun) -> impl Send + Sync + Clone + Debug + Default + PartialEq + Eq { it }
fn Compiled(colour::Compiled { net, problems, .. }: &colour::Compiled) { let _: &Option<colour::ColouredNet> = net; let _: &Vec<colour::Problem> = problems; }
fn Compiled_is(it: colour::Compiled) -> impl Send + Sync + Debug { it }
fn Counterexample(colour::Counterexample { flaw, run, no_return, alternatives, .. }: &colour::Counterexample) { let _: &colour::Flaw = flaw; let _: &colour::ColouredRun = run; let _: &Option<debug::NoReturn> = no_return; let _: &Vec<colour::Step> = alternatives; }
fn Counterexample_has_run(it: &colour::Counterexample) -> bool { colour::Counterexample::has_run(it) }
fn Counterexample_nodes(it: &colour::Counterexample) -> Vec<net::Node> { colour::Counterexample::nodes(it) }
fn Counterexample_describe(it: &colour::Counterexample, net: &colour::ColouredNet, budget: &Budget) -> String { colour::Counterexample::describe(it, net, budget) }
fn Counterexample_is(it: colour::Counterexample) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { it }
fn DataReport(colour::DataReport { safe, onto, initial, .. }: &colour::DataReport) { let _: &Verdict<colour::Breach> = safe; let _: &Verdict<colour::Breach> = onto; let _: &Verdict<colour::Breach> = initial; }
fn DataReport_carries_soundness(it: &colour::DataReport) -> bool { colour::DataReport::carries_soundness(it) }
fn DataReport_is(it: colour::DataReport) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Declared(it: &colour::Declared) { use colour::Declared as It; match it { It::Set { name, form, is_timed } => { let _: &String = name; let _: &colour::SetForm = form; let _: &bool = is_timed; } It::Variables { names, set } => { let _: &Vec<String> = names; let _: &String = set; } It::Other => {} } }
fn Declared_is(it: colour::Declared) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Enabling(it: &colour::Enabling) { use colour::Enabling as It; match it { It::Steps(f0) => { let _: &Vec<(colour::Step, colour::ColouredMarking)> = f0; } It::Disabled(f0, f1) => { let _: &String = f0; let _: &Option<net::PlaceId> = f1; } } }
fn Enabling_is(it: colour::Enabling) -> impl Send + Sync + Clone + Debug { it }
fn Failure(it: &colour::Failure) { use colour::Failure as It; match it { It::Stopped(f0) => { let _: &Stopped = f0; } It::Error { transition, site, message } => { let _: &net::TransitionId = transition; let _: &colour::Site = site; let _: &String = message; } It::Refused(f0) => { let _: &String = f0; } _ => {} } }
fn Failure_transition(it: &colour::Failure) -> Option<net::TransitionId> { colour::Failure::transition(it) }
fn Failure_is(it: colour::Failure) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn Flaw(it: &colour::Flaw) { use colour::Flaw as It; match it { It::Deadlock => {} It::NoMustStep => {} It::CannotFinish => {} It::MayNotFinish => {} It::NeverFire(f0) => { let _: &Vec<net::TransitionId> = f0; } It::MayNeverFire(f0) => { let _: &Vec<net::TransitionId> = f0; } It::Pump(f0, f1) => { let _: &usize = f0; let _: &net::PlaceId = f1; } It::Unsafe(f0) => { let _: &net::PlaceId = f0; } It::Dies(f0) => { let _: &net::TransitionId = f0; } It::NoWayBack => {} _ => {} } }
fn Flaw_is(it: colour::Flaw) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Highlight(it: &colour::Highlight) { use colour::Highlight as It; match it { It::Keyword => {} It::Literal => {} It::Comment => {} It::Unknown => {} _ => {} } }
fn Highlight_is(it: colour::Highlight) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn InscribedArc(colour::InscribedArc { place, transition, kind, weight, expression }: &colour::InscribedArc) { let _: &net::PlaceId = place; let _: &net::TransitionId = transition; let _: &net::ArcKind = kind; let _: &u64 = weight; let _: &String = expression; }
fn InscribedArc_is(it: colour::InscribedArc) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Inscriptions(colour::Inscriptions { declarations, colour_sets, tokens, guards, arcs, .. }: &colour::Inscriptions) { let _: &String = declarations; let _: &Vec<String> = colour_sets; let _: &Vec<String> = tokens; let _: &Vec<String> = guards; let _: &Vec<colour::InscribedArc> = arcs; }
fn Inscriptions_is(it: colour::Inscriptions) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn Mismatch(colour::Mismatch { abstract_run, refined_run, side, unmatched, .. }: &colour::Mismatch) { let _: &colour::ColouredRun = abstract_run; let _: &colour::ColouredRun = refined_run; let _: &colour::Side = side; let _: &Option<(colour::Step, colour::ColouredMarking)> = unmatched; }
fn Mismatch_describe(it: &colour::Mismatch, nets: [&colour::ColouredNet; 2], names: [&str; 2]) -> String { colour::Mismatch::describe(it, nets, names) }
fn Mismatch_is(it: colour::Mismatch) -> impl Send + Sync + Clone + Debug + PartialEq + Eq { it }
fn Modal(colour::Modal { may, must, .. }: &colour::Modal) { let _: &Verdict<colour::Counterexample> = may; let _: &Verdict<colour::Counterexample> = must; }
fn Modal_outlook(it: &colour::Modal) -> colour::Outlook { colour::Modal::outlook(it) }
fn Modal_evidence<'it>(it: &'it colour::Modal) -> Option<&'it colour::Counterexample> { colour::Modal::evidence(it) }
fn Modal_settled(it: &colour::Modal) -> Verdict<colour::Counterexample> { colour::Modal::settled(it) }
fn Modal_is(it: colour::Modal) -> impl Send + Sync + Clone + Debug { it }
fn Outlook(it: &colour::Outlook) { use colour::Outlook as It; match it { It::Always => {} It::Depends => {} It::Never => {} It::Undecided => {} } }
fn Outlook_of_soundness(it: colour::Outlook) -> &'static str { colour::Outlook::of_soundness(it) }
fn Outlook_is(it: colour::Outlook) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Problem(colour::Problem { site, span, message, .. }: &colour::Problem) { let _: &colour::Site = site; let _: &std::ops::Range<usize> = span; let _: &String = message; }
fn Problem_describe(it: &colour::Problem, net: &net::Net, inscriptions: &colour::Inscriptions) -> String { colour::Problem::describe(it, net, inscriptions) }
fn Problem_is(it: colour::Problem) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn SetForm<E, S>(it: &colour::SetForm<E, S>) { use colour::SetForm as It; match it { It::Unit(f0) => { let _: &Option<String> = f0; } It::Bool(f0) => { let _: &Option<[String; 2]> = f0; } It::Int(f0) => { let _: &Option<[E; 2]> = f0; } It::String(f0, f1) => { let _: &Option<[E; 2]> = f0; let _: &Option<[E; 2]> = f1; } It::Enumeration(f0) => { let _: &Vec<String> = f0; } It::Index(f0, f1) => { let _: &String = f0; let _: &[E; 2] = f1; } It::Product(f0) => { let _: &Vec<S> = f0; } It::Record(f0) => { let _: &Vec<(String, S)> = f0; } It::Union(f0) => { let _: &Vec<(String, Option<S>)> = f0; } It::List(f0, f1) => { let _: &S = f0; let _: &Option<[E; 2]> = f1; } It::SubsetBy(f0, f1) => { let _: &S = f0; let _: &E = f1; } It::SubsetWith(f0, f1) => { let _: &S = f0; let _: &E = f1; } It::Alias(f0) => { let _: &S = f0; } } }
fn SetForm_is<E, S>(it: colour::SetForm<E, S>) -> impl Send where S: Send, E: Send { it }
fn SetForm_is_2<E, S>(it: colour::SetForm<E, S>) -> impl Sync where S: Sync, E: Sync { it }
fn SetForm_is_3<E, S>(it: colour::SetForm<E, S>) -> impl UnwindSafe where S: UnwindSafe, E: UnwindSafe { it }
fn SetForm_is_4<E, S>(it: colour::SetForm<E, S>) -> impl RefUnwindSafe where S: RefUnwindSafe, E: RefUnwindSafe { it }
fn SetForm_is_5<E: Clone, S: Clone>(it: colour::SetForm<E, S>) -> impl Clone { it }
fn SetForm_is_6<E: Debug, S: Debug>(it: colour::SetForm<E, S>) -> impl Debug { it }
fn SetForm_is_7<E: PartialEq, S: PartialEq>(it: colour::SetForm<E, S>) -> impl PartialEq { it }
fn SetForm_is_8<E: Eq, S: Eq>(it: colour::SetForm<E, S>) -> impl Eq { it }
fn SetInUse(colour::SetInUse { name, size, .. }: &colour::SetInUse) { let _: &String = name; let _: &Option<u64> = size; }
fn SetInUse_is(it: colour::SetInUse) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn SetRule(colour::SetRule { set, onto, by }: &colour::SetRule) { let _: &String = set; let _: &String = onto; let _: &String = by; }
fn SetRule_is(it: colour::SetRule) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn Side(it: &colour::Side) { use colour::Side as It; match it { It::Abstract => {} It::Refined => {} } }
fn Side_is(it: colour::Side) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Site(it: &colour::Site) { use colour::Site as It; match it { It::Declarations => {} It::ColourSet(f0) => { let _: &net::PlaceId = f0; } It::Tokens(f0) => { let _: &net::PlaceId = f0; } It::Guard(f0) => { let _: &net::TransitionId = f0; } It::Arc(f0) => { let _: &usize = f0; } } }
fn Site_is(it: colour::Site) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash { it }
fn Soundness(colour::Soundness { sound, terminating, error, .. }: &colour::Soundness) { let _: &colour::Modal = sound; let _: &colour::Modal = terminating; let _: &Option<(colour::Failure, colour::ColouredRun)> = error; }
fn Soundness_is(it: colour::Soundness) -> impl Send + Sync + Clone + Debug { it }
fn StateSpace(colour::StateSpace { .. }: &colour::StateSpace) {}
fn StateSpace_deadlock_free(it: &colour::StateSpace, finish: Option<&net::Marking>) -> Verdict<colour::Counterexample> { colour::StateSpace::deadlock_free(it, finish) }
fn StateSpace_deadlocks(it: &colour::StateSpace, finish: Option<&net::Marking>, most: usize) -> Vec<colour::Counterexample> { colour::StateSpace::deadlocks(it, finish, most) }
fn StateSpace_modal_deadlock_free(it: &colour::StateSpace, finish: Option<&net::Marking>) -> colour::Modal { colour::StateSpace::modal_deadlock_free(it, finish) }
fn StateSpace_bounded(it: &colour::StateSpace) -> Verdict<colour::Counterexample> { colour::StateSpace::bounded(it) }
fn StateSpace_safe(it: &colour::StateSpace) -> Verdict<colour::Counterexample> { colour::StateSpace::safe(it) }
fn StateSpace_quasi_live(it: &colour::StateSpace, net: &colour::ColouredNet) -> Verdict<colour::Counterexample> { colour::StateSpace::quasi_live(it, net) }
fn StateSpace_live(it: &colour::StateSpace, net: &colour::ColouredNet) -> Verdict<colour::Counterexample> { colour::StateSpace::live(it, net) }
fn StateSpace_reversible(it: &colour::StateSpace) -> Verdict<colour::Counterexample> { colour::StateSpace::reversible(it) }
fn StateSpace_of(net: &colour::ColouredNet, budget: &Budget) -> colour::StateSpace { colour::StateSpace::of(net, budget) }
fn StateSpace_graph<'it>(it: &'it colour::StateSpace) -> &'it graph::StateGraph { colour::StateSpace::graph(it) }
fn StateSpace_marking(it: &colour::StateSpace, state: usize) -> colour::ColouredMarking { colour::StateSpace::marking(it, state) }
fn StateSpace_state_of(it: &colour::StateSpace, marking: &colour::ColouredMarking) -> Option<usize> { colour::StateSpace::state_of(it, marking) }
fn StateSpace_step<'it>(it: &'it colour::StateSpace, event: usize) -> &'it colour::Step { colour::StateSpace::step(it, event) }
fn StateSpace_failure<'it>(it: &'it colour::StateSpace) -> Option<&'it colour::Failure> { colour::StateSpace::failure(it) }
fn StateSpace_expanded(it: &colour::StateSpace) -> usize { colour::StateSpace::expanded(it) }
fn StateSpace_unfinished(it: &colour::StateSpace) -> Option<Reason> { colour::StateSpace::unfinished(it) }
fn StateSpace_run_to_error(it: &colour::StateSpace) -> Option<colour::ColouredRun> { colour::StateSpace::run_to_error(it) }
fn StateSpace_run_to(it: &colour::StateSpace, state: usize) -> colour::ColouredRun { colour::StateSpace::run_to(it, state) }
fn StateSpace_is(it: colour::StateSpace) -> impl Send + Sync + Debug { it }
fn Step(colour::Step { .. }: &colour::Step) {}
fn Step_transition(it: &colour::Step) -> net::TransitionId { colour::Step::transition(it) }
fn Step_is_must(it: &colour::Step) -> bool { colour::Step::is_must(it) }
fn Step_is(it: colour::Step) -> impl Send + Sync + Clone + Debug + PartialEq + Eq + Hash { it }
fn Unfolded(colour::Unfolded { net, warnings, .. }: &colour::Unfolded) { let _: &net::Net = net; let _: &Vec<String> = warnings; }
fn Unfolded_is(it: colour::Unfolded) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn derive(net: &colour::ColouredNet, rules: &[colour::SetRule], budget: &Budget) -> Result<colour::Inscriptions, colour::AbstractionError> { colour::derive(net, rules, budget) }
fn highlights(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, colour::Highlight)> + '_ { colour::highlights(text) }
fn outline(text: &str) -> Vec<(std::ops::Range<usize>, colour::Declared)> { colour::outline(text) }
fn refines(refined: &colour::ColouredNet, abstracted: &colour::ColouredNet, budget: &Budget) -> Verdict<colour::Mismatch> { colour::refines(refined, abstracted, budget) }
fn refines_with_termination(refined: &colour::ColouredNet, abstracted: &colour::ColouredNet, abstraction: Option<&colour::Abstraction<'_>>, budget: &Budget) -> Verdict<colour::Mismatch> { colour::refines_with_termination(refined, abstracted, abstraction, budget) }
fn soundness(net: &colour::ColouredNet, budget: &Budget) -> colour::Soundness { colour::soundness(net, budget) }
fn transitions_pair_off(refined: &colour::ColouredNet, abstracted: &colour::ColouredNet) -> bool { colour::transitions_pair_off(refined, abstracted) }
fn unfold(net: &colour::ColouredNet, budget: &Budget) -> Result<colour::Unfolded, colour::Failure> { colour::unfold(net, budget) }

fn Argument(compose::Argument { theorem, hypotheses, .. }: &compose::Argument) { let _: &Method = theorem; let _: &Vec<compose::Hypothesis> = hypotheses; }
fn Argument_applies(it: &compose::Argument) -> bool { compose::Argument::applies(it) }
fn Argument_verdict(it: &compose::Argument) -> Verdict<std::convert::Infallible> { compose::Argument::verdict(it) }
fn Argument_is(it: compose::Argument) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn ComposeError(it: &compose::ComposeError) { use compose::ComposeError as It; match it { It::Unfit(f0) => { let _: &String = f0; } It::TooLarge => {} It::Net(f0) => { let _: &net::NetError = f0; } _ => {} } }
fn ComposeError_is(it: compose::ComposeError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display + From<net::NetError> { it }
fn Composed(compose::Composed { net, remarks, .. }: &compose::Composed) { let _: &net::Net = net; let _: &Vec<compose::Remark> = remarks; }
fn Composed_origins<'it>(it: &'it compose::Composed, node: impl Into<net::Node>) -> &'it [compose::Origin] { compose::Composed::origins(it, node) }
fn Composed_origin_in(it: &compose::Composed, part: usize, node: impl Into<net::Node>) -> Option<net::Node> { compose::Composed::origin_in(it, part, node) }
fn Composed_is(it: compose::Composed) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Gluing(it: &compose::Gluing) { use compose::Gluing as It; match it { It::Alpha => {} It::NHat => {} } }
fn Gluing_name(it: compose::Gluing) -> &'static str { compose::Gluing::name(it) }
fn Gluing_is(it: compose::Gluing) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + serde::Serialize + serde::de::DeserializeOwned { it }
fn Ground(compose::Ground { whole, argument, finishes, no_dead_transition, sound, .. }: &compose::Ground) { let _: &compose::Composed = whole; let _: &compose::Argument = argument; let _: &Verdict<behaviour::Evidence> = finishes; let _: &Verdict<behaviour::Evidence> = no_dead_transition; let _: &Verdict<behaviour::Evidence> = sound; }
fn Ground_check(pairs: &[(compose::Part<'_>, compose::Part<'_>)], budget: &Budget) -> Result<compose::Ground, compose::ComposeError> { compose::Ground::check(pairs, budget) }
fn Ground_is(it: compose::Ground) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Hypothesis(compose::Hypothesis { claim, verdict, .. }: &compose::Hypothesis) { let _: &String = claim; let _: &Verdict<String> = verdict; }
fn Hypothesis_is(it: compose::Hypothesis) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Origin(compose::Origin { part, node, .. }: &compose::Origin) { let _: &usize = part; let _: &net::Node = node; }
fn Origin_is(it: compose::Origin) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Part<'a>(compose::Part { name, net }: &compose::Part<'a>) { let _: &&'a str = name; let _: &&'a net::Net = net; }
fn Part_is<'a>(it: compose::Part<'a>) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug { it }
fn Remark(compose::Remark { text, nodes, .. }: &compose::Remark) { let _: &String = text; let _: &Vec<net::Node> = nodes; }
fn Remark_is(it: compose::Remark) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Side_2(compose::Side { name, net, onto_interface, projection, .. }: &compose::Side) { let _: &String = name; let _: &net::Net = net; let _: &morphism::NodeMap = onto_interface; let _: &morphism::NodeMap = projection; }
fn Side_is_2(it: compose::Side) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Square(compose::Square { gluing, interface, sides, whole, .. }: &compose::Square) { let _: &compose::Gluing = gluing; let _: &net::Net = interface; let _: &[compose::Side; 2] = sides; let _: &compose::Composed = whole; }
fn Square_new(gluing: compose::Gluing, interface: compose::Part<'_>, parts: [(compose::Part<'_>, &morphism::NodeMap); 2]) -> Result<compose::Square, compose::ComposeError> { compose::Square::new(gluing, interface, parts) }
fn Square_given(it: &compose::Square, side: usize, budget: &Budget) -> compose::Hypothesis { compose::Square::given(it, side, budget) }
fn Square_check(it: &compose::Square, budget: &Budget) -> compose::SquareCheck { compose::Square::check(it, budget) }
fn Square_places_of(it: &compose::Square, side: usize) -> Vec<net::PlaceId> { compose::Square::places_of(it, side) }
fn Square_is(it: compose::Square) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn SquareCheck(compose::SquareCheck { given, projections, commutes, .. }: &compose::SquareCheck) { let _: &[compose::Hypothesis; 2] = given; let _: &[compose::Hypothesis; 2] = projections; let _: &compose::Hypothesis = commutes; }
fn SquareCheck_behaves_as(it: &compose::SquareCheck, side: usize) -> compose::Argument { compose::SquareCheck::behaves_as(it, side) }
fn SquareCheck_is(it: compose::SquareCheck) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn by_labels(parts: &[compose::Part<'_>]) -> Result<compose::Composed, compose::ComposeError> { compose::by_labels(parts) }

fn Channel(compose::services::Channel { .. }: &compose::services::Channel) {}
fn Channel_joins(it: &compose::services::Channel) -> Option<(usize, usize)> { compose::services::Channel::joins(it) }
fn Channel_is(it: compose::services::Channel) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq { it }
fn Denied(it: &compose::services::Denied) { use compose::services::Denied as It; match it { It::Step(f0) => { let _: &net::TransitionId = f0; } It::CleanEnd => {} It::AnyEnd => {} _ => {} } }
fn Denied_is(it: compose::services::Denied) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Host(compose::services::Host { .. }: &compose::services::Host) {}
fn Host_check(parts: &[compose::Part<'_>], budget: &Budget) -> Result<compose::services::Host, compose::ComposeError> { compose::services::Host::check(parts, budget) }
fn Host_outsourcing(it: &compose::services::Host) -> compose::Argument { compose::services::Host::outsourcing(it) }
fn Host_refining(it: &compose::services::Host, service: compose::Part<'_>, by: compose::Part<'_>, budget: &Budget) -> compose::Argument { compose::services::Host::refining(it, service, by, budget) }
fn Host_refining_pair(it: &compose::services::Host, waiting: compose::Part<'_>, working: compose::Part<'_>, budget: &Budget) -> compose::Argument { compose::services::Host::refining_pair(it, waiting, working, budget) }
fn Host_is(it: compose::services::Host) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Letdown(compose::services::Letdown { run, denied, .. }: &compose::services::Letdown) { let _: &net::Run = run; let _: &compose::services::Denied = denied; }
fn Letdown_is(it: compose::services::Letdown) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Link(compose::services::Link { parent, child, parts, check, is_fresh, .. }: &compose::services::Link) { let _: &usize = parent; let _: &usize = child; let _: &Vec<usize> = parts; let _: &std::sync::Arc<compose::services::LinkCheck> = check; let _: &bool = is_fresh; }
fn Link_is(it: compose::services::Link) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn LinkCheck(compose::services::LinkCheck { pair, omega, simulation, markings, synchronised, .. }: &compose::services::LinkCheck) { let _: &compose::Composed = pair; let _: &Verdict<compose::services::Letdown> = omega; let _: &Verdict<compose::services::Letdown> = simulation; let _: &usize = markings; let _: &Vec<compose::services::SynchronisedPair> = synchronised; }
fn LinkCheck_describe(it: &compose::services::LinkCheck, letdown: &compose::services::Letdown, parent: &str, child: &str) -> String { compose::services::LinkCheck::describe(it, letdown, parent, child) }
fn LinkCheck_is(it: compose::services::LinkCheck) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn SynchronisedPair(compose::services::SynchronisedPair { waiting, working, .. }: &compose::services::SynchronisedPair) { let _: &net::PlaceId = waiting; let _: &net::PlaceId = working; }
fn SynchronisedPair_is(it: compose::services::SynchronisedPair) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn TreeCheck(compose::services::TreeCheck { links, argument, .. }: &compose::services::TreeCheck) { let _: &Vec<compose::services::Link> = links; let _: &compose::Argument = argument; }
fn TreeCheck_is(it: compose::services::TreeCheck) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn TreeMemory(compose::services::TreeMemory { .. }: &compose::services::TreeMemory) {}
fn TreeMemory_check(it: &compose::services::TreeMemory, parts: &[compose::Part<'_>], budget: &Budget) -> Result<compose::services::TreeCheck, compose::ComposeError> { compose::services::TreeMemory::check(it, parts, budget) }
fn TreeMemory_scope(it: &compose::services::TreeMemory, parts: &[compose::Part<'_>], links: &[compose::services::Link], service: usize, budget: &Budget) -> Result<Vec<usize>, compose::ComposeError> { compose::services::TreeMemory::scope(it, parts, links, service, budget) }
fn TreeMemory_is(it: compose::services::TreeMemory) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Debug + Default { it }
fn by_places(parts: &[compose::Part<'_>]) -> Result<compose::Composed, compose::ComposeError> { compose::services::by_places(parts) }
fn caller(activity: &str, request: &str, reply: &str) -> net::Net { compose::services::caller(activity, request, reply) }
fn channels<'a>(parts: &[compose::Part<'a>]) -> Result<indexmap::IndexMap<&'a str, compose::services::Channel>, compose::ComposeError> { compose::services::channels(parts) }
fn closed(parts: &[compose::Part<'_>]) -> Result<compose::Composed, compose::ComposeError> { compose::services::closed(parts) }
fn place_flaw(net: &net::Net, place: net::PlaceId) -> Option<String> { compose::services::place_flaw(net, place) }
fn port_flaw(net: &net::Net) -> Option<(net::PlaceId, String)> { compose::services::port_flaw(net) }
fn provider(activity: &str, request: &str, reply: &str) -> net::Net { compose::services::provider(activity, request, reply) }
fn refine_place(host: compose::Part<'_>, place: net::PlaceId, by: compose::Part<'_>) -> Result<compose::Composed, compose::ComposeError> { compose::services::refine_place(host, place, by) }
fn skeleton(net: &net::Net) -> net::Net { compose::services::skeleton(net) }
fn synchronised_pairs(skeleton: &net::Net, budget: &Budget) -> Result<Vec<compose::services::SynchronisedPair>, Reason> { compose::services::synchronised_pairs(skeleton, budget) }
fn workflow_ends(net: &net::Net) -> Result<(net::PlaceId, net::PlaceId), String> { compose::services::workflow_ends(net) }

fn Attack(compose::visibility::Attack { argument, nnv, snnv, unblockable, exposure, .. }: &compose::visibility::Attack) { let _: &compose::Argument = argument; let _: &Verdict<net::Run> = nnv; let _: &Verdict<net::Run> = snnv; let _: &Verdict<net::Run> = unblockable; let _: &compose::visibility::Exposure = exposure; }
fn Attack_check(square: &compose::Square, checked: &compose::SquareCheck, attacker: usize, budget: &Budget) -> compose::visibility::Attack { compose::visibility::Attack::check(square, checked, attacker, budget) }
fn Attack_is(it: compose::visibility::Attack) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Deduction(compose::visibility::Deduction { invariant, hidden, is_marked, .. }: &compose::visibility::Deduction) { let _: &usize = invariant; let _: &Vec<net::PlaceId> = hidden; let _: &bool = is_marked; }
fn Deduction_describe(it: &compose::visibility::Deduction, net: &net::Net) -> String { compose::visibility::Deduction::describe(it, net) }
fn Deduction_is(it: compose::visibility::Deduction) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Exposure(compose::visibility::Exposure { places, argument, .. }: &compose::visibility::Exposure) { let _: &Vec<net::PlaceId> = places; let _: &compose::Argument = argument; }
fn Exposure_is(it: compose::visibility::Exposure) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Inference(compose::visibility::Inference { invariants, is_complete, .. }: &compose::visibility::Inference) { let _: &Vec<structure::Invariant<net::PlaceId>> = invariants; let _: &bool = is_complete; }
fn Inference_new(net: &net::Net, observed: &[net::PlaceId], budget: &Budget) -> Result<compose::visibility::Inference, Reason> { compose::visibility::Inference::new(net, observed, budget) }
fn Inference_deductions<'a>(it: &'a compose::visibility::Inference, seen: &'a net::Marking) -> impl Iterator<Item = compose::visibility::Deduction> + 'a { compose::visibility::Inference::deductions(it, seen) }
fn Inference_weakly_covered_by(it: &compose::visibility::Inference, place: net::PlaceId) -> Vec<net::PlaceId> { compose::visibility::Inference::weakly_covered_by(it, place) }
fn Inference_covered_by(it: &compose::visibility::Inference, place: net::PlaceId) -> Vec<net::PlaceId> { compose::visibility::Inference::covered_by(it, place) }
fn Inference_is(it: compose::visibility::Inference) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Knowledge(it: &compose::visibility::Knowledge) { use compose::visibility::Knowledge as It; match it { It::Certain(f0) => { let _: &u64 = f0; } It::Uncertain { bits } => { let _: &f64 = bits; } } }
fn Knowledge_bits(it: compose::visibility::Knowledge) -> f64 { compose::visibility::Knowledge::bits(it) }
fn Knowledge_is(it: compose::visibility::Knowledge) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq { it }
fn View(compose::visibility::View { markings, run, knowledge, enabled, .. }: &compose::visibility::View) { let _: &usize = markings; let _: &net::Run = run; let _: &Vec<compose::visibility::Knowledge> = knowledge; let _: &Vec<(net::TransitionId, bool)> = enabled; }
fn View_is(it: compose::visibility::View) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq { it }
fn Views(compose::visibility::Views { hidden, views, .. }: &compose::visibility::Views) { let _: &Vec<net::PlaceId> = hidden; let _: &indexmap::IndexMap<net::Marking, compose::visibility::View> = views; }
fn Views_new(net: &net::Net, observed: &[net::PlaceId], budget: &Budget) -> Result<compose::visibility::Views, Reason> { compose::visibility::Views::new(net, observed, budget) }
fn Views_invisible(it: &compose::visibility::Views) -> Vec<net::PlaceId> { compose::visibility::Views::invisible(it) }
fn Views_distinguish_all(it: &compose::visibility::Views) -> bool { compose::visibility::Views::distinguish_all(it) }
fn Views_is(it: compose::visibility::Views) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq { it }

fn Bound(it: &debug::Bound) { use debug::Bound as It; match it { It::Exactly(f0) => { let _: &u64 = f0; } It::Unbounded => {} It::Between { seen, most } => { let _: &u64 = seen; let _: &Option<u64> = most; } _ => {} } }
fn Bound_is(it: debug::Bound) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Display { it }
fn Condition(debug::Condition { .. }: &debug::Condition) {}
fn Condition_spelling(net: &net::Net, place: net::PlaceId) -> String { debug::Condition::spelling(net, place) }
fn Condition_respelled(text: &str, before: &net::Net, after: &net::Net) -> String { debug::Condition::respelled(text, before, after) }
fn Condition_parse(text: &str, net: &net::Net) -> Result<debug::Condition, debug::ConditionError> { debug::Condition::parse(text, net) }
fn Condition_parse_by_names(text: &str, net: &net::Net) -> Result<debug::Condition, debug::ConditionError> { debug::Condition::parse_by_names(text, net) }
fn Condition_holds(it: &debug::Condition, marking: &net::Marking) -> bool { debug::Condition::holds(it, marking) }
fn Condition_places(it: &debug::Condition) -> Vec<net::PlaceId> { debug::Condition::places(it) }
fn Condition_is(it: debug::Condition) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn ConditionError(debug::ConditionError { message, span, .. }: &debug::ConditionError) { let _: &String = message; let _: &std::ops::Range<usize> = span; }
fn ConditionError_is(it: debug::ConditionError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn Conflict(debug::Conflict { place, transitions, .. }: &debug::Conflict) { let _: &net::PlaceId = place; let _: &Vec<net::TransitionId> = transitions; }
fn Conflict_describe(it: &debug::Conflict, net: &net::Net) -> String { debug::Conflict::describe(it, net) }
fn Conflict_is(it: debug::Conflict) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Contact(debug::Contact { run, transition, place, .. }: &debug::Contact) { let _: &net::Run = run; let _: &net::TransitionId = transition; let _: &net::PlaceId = place; }
fn Contact_is(it: debug::Contact) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Count(it: &debug::Count) { use debug::Count as It; match it { It::Finite(f0) => { let _: &u64 = f0; } It::Omega => {} } }
fn Count_is(it: debug::Count) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Display { it }
fn CoverabilityGraph(it: debug::CoverabilityGraph) -> graph::Explored<debug::OmegaMarking> { it }
fn Doom(it: &debug::Doom) { use debug::Doom as It; match it { It::Deadlock => {} It::CannotFinish => {} _ => {} } }
fn Doom_is(it: debug::Doom) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Ending(debug::Ending { lead_in, cycle, .. }: &debug::Ending) { let _: &net::Run = lead_in; let _: &net::Run = cycle; }
fn Ending_is(it: debug::Ending) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Fact(it: &debug::Fact) { use debug::Fact as It; match it { It::Constant(f0) => { let _: &Vec<(net::PlaceId, i64)> = f0; } It::NeverRises(f0) => { let _: &Vec<(net::PlaceId, i64)> = f0; } It::MarkedTrap(f0) => { let _: &Vec<net::PlaceId> = f0; } It::EmptySiphon(f0) => { let _: &Vec<net::PlaceId> = f0; } It::Capacity(f0, f1) => { let _: &net::PlaceId = f0; let _: &u64 = f1; } _ => {} } }
fn Fact_describe(it: &debug::Fact, net: &net::Net) -> String { debug::Fact::describe(it, net) }
fn Fact_is(it: debug::Fact) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Foresight<'a>(debug::Foresight { .. }: &debug::Foresight<'a>) {}
fn Foresight_new<'a>(net: &'a net::Net, budget: &'a Budget) -> debug::Foresight<'a> { <debug::Foresight<'a>>::new(net, budget) }
fn Foresight_leading_to<'a>(it: &mut debug::Foresight<'a>, marking: &net::Marking, doomed: bool) -> Vec<net::TransitionId> { <debug::Foresight<'a>>::leading_to(it, marking, doomed) }
fn Foresight_no_return<'a>(it: &mut debug::Foresight<'a>, run: &[net::TransitionId]) -> Option<debug::NoReturn> { <debug::Foresight<'a>>::no_return(it, run) }
fn Foresight_is<'a>(it: debug::Foresight<'a>) -> impl Send + Sync + UnwindSafe + RefUnwindSafe { it }
fn Landmark(it: &debug::Landmark) { use debug::Landmark as It; match it { It::Dead => {} It::Home => {} It::Terminal(f0) => { let _: &usize = f0; } _ => {} } }
fn Landmark_is(it: debug::Landmark) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn NoReturn(debug::NoReturn { doom, step, alternatives, is_first, .. }: &debug::NoReturn) { let _: &debug::Doom = doom; let _: &usize = step; let _: &Vec<usize> = alternatives; let _: &bool = is_first; }
fn NoReturn_summary(it: &debug::NoReturn) -> String { debug::NoReturn::summary(it) }
fn NoReturn_is(it: debug::NoReturn) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn OmegaMarking(debug::OmegaMarking { .. }: &debug::OmegaMarking) {}
fn OmegaMarking_count(it: &debug::OmegaMarking, place: net::PlaceId) -> debug::Count { debug::OmegaMarking::count(it, place) }
fn OmegaMarking_stands_for(it: &debug::OmegaMarking, marking: &net::Marking) -> bool { debug::OmegaMarking::stands_for(it, marking) }
fn OmegaMarking_has_omega(it: &debug::OmegaMarking) -> bool { debug::OmegaMarking::has_omega(it) }
fn OmegaMarking_is(it: debug::OmegaMarking) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Hash + From<&'static net::Marking> { it }
fn Reach(it: &debug::Reach) { use debug::Reach as It; match it { It::Reached { witness, is_shortest } => { let _: &debug::Witness = witness; let _: &bool = is_shortest; } It::Unreachable(f0) => { let _: &debug::Unreachable = f0; } It::Undecided(f0) => { let _: &Reason = f0; } } }
fn Reach_verdict<'it>(it: &'it debug::Reach) -> Verdict<&'it debug::Unreachable> { debug::Reach::verdict(it) }
fn Reach_describe(it: &debug::Reach, net: &net::Net) -> String { debug::Reach::describe(it, net) }
fn Reach_is(it: debug::Reach) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Repetition(debug::Repetition { start, grows, .. }: &debug::Repetition) { let _: &usize = start; let _: &bool = grows; }
fn Repetition_is(it: debug::Repetition) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Stuck(debug::Stuck { marking, waiting, circle, siphon, .. }: &debug::Stuck) { let _: &net::Marking = marking; let _: &Vec<debug::Waiting> = waiting; let _: &Vec<(net::TransitionId, net::PlaceId)> = circle; let _: &Vec<net::PlaceId> = siphon; }
fn Stuck_explain(net: &net::Net, marking: &net::Marking, budget: &Budget) -> Result<Option<debug::Stuck>, Stopped> { debug::Stuck::explain(net, marking, budget) }
fn Stuck_summary(it: &debug::Stuck, net: &net::Net) -> String { debug::Stuck::summary(it, net) }
fn Stuck_circle_links(it: &debug::Stuck, net: &net::Net) -> Vec<String> { debug::Stuck::circle_links(it, net) }
fn Stuck_siphon_sentence(it: &debug::Stuck, net: &net::Net) -> Option<String> { debug::Stuck::siphon_sentence(it, net) }
fn Stuck_is(it: debug::Stuck) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Unreachable(it: &debug::Unreachable) { use debug::Unreachable as It; match it { It::Facts(f0) => { let _: &Vec<debug::Fact> = f0; } It::NoneOf(f0) => { let _: &usize = f0; } It::NotCovered => {} _ => {} } }
fn Unreachable_describe(it: &debug::Unreachable, net: &net::Net) -> String { debug::Unreachable::describe(it, net) }
fn Unreachable_places(it: &debug::Unreachable) -> Vec<net::PlaceId> { debug::Unreachable::places(it) }
fn Unreachable_is(it: debug::Unreachable) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Waiting(debug::Waiting { transition, obstacles, .. }: &debug::Waiting) { let _: &net::TransitionId = transition; let _: &Vec<net::Obstacle> = obstacles; }
fn Waiting_all<'a>(net: &'a net::Net, marking: &'a net::Marking) -> impl Iterator<Item = debug::Waiting> + 'a { debug::Waiting::all(net, marking) }
fn Waiting_describe(it: &debug::Waiting, net: &net::Net) -> String { debug::Waiting::describe(it, net) }
fn Waiting_is(it: debug::Waiting) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Witness(debug::Witness { run, marking, .. }: &debug::Witness) { let _: &net::Run = run; let _: &net::Marking = marking; }
fn Witness_is(it: debug::Witness) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn conflicts(net: &net::Net, marking: &net::Marking) -> Vec<debug::Conflict> { debug::conflicts(net, marking) }
fn contact_free(net: &net::Net, budget: &Budget) -> Verdict<debug::Contact> { debug::contact_free(net, budget) }
fn coverability_graph(net: &net::Net, from: &net::Marking, budget: &Budget) -> debug::CoverabilityGraph { debug::coverability_graph(net, from, budget) }
fn deadlocks(net: &net::Net, limit: usize, budget: &Budget) -> structure::Listing<debug::Witness> { debug::deadlocks(net, limit, budget) }
fn ending(net: &net::Net, from: &net::Marking, budget: &Budget) -> Result<debug::Ending, Stopped> { debug::ending(net, from, budget) }
fn landmarks(graph: &graph::StateGraph, expanded: usize) -> Vec<Option<debug::Landmark>> { debug::landmarks(graph, expanded) }
fn place_bounds(net: &net::Net, budget: &Budget) -> Vec<debug::Bound> { debug::place_bounds(net, budget) }
fn random_step(net: &net::Net, marking: &net::Marking, seed: u64, step: usize) -> Option<net::TransitionId> { debug::random_step(net, marking, seed, step) }
fn reach(net: &net::Net, condition: &debug::Condition, budget: &Budget) -> debug::Reach { debug::reach(net, condition, budget) }
fn repetition(net: &net::Net, run: &[net::TransitionId]) -> Option<debug::Repetition> { debug::repetition(net, run) }
fn step_conflict(net: &net::Net, marking: &net::Marking, step: &[net::TransitionId]) -> Option<debug::Conflict> { debug::step_conflict(net, marking, step) }

fn Arrow<T>(families::Arrow { source, target, relation, .. }: &families::Arrow<T>) { let _: &T = source; let _: &T = target; let _: &families::NodeRelation = relation; }
fn Arrow_new<T: families::Object>(source: T, target: T, relation: impl Into<families::NodeRelation>) -> families::Arrow<T> { <families::Arrow<T>>::new(source, target, relation) }
fn Arrow_memberships<T: families::Object>(it: &families::Arrow<T>, wanted: impl Fn(&str) -> bool, budget: &Budget) -> Vec<families::Membership> { <families::Arrow<T>>::memberships(it, wanted, budget) }
fn Arrow_compose_on_interface(it: &families::Arrow<net::Net>, other: &families::Arrow<net::Net>, budget: &Budget) -> Result<[families::Arrow<net::Net>; 2], Reason> { <families::Arrow<net::Net>>::compose_on_interface(it, other, budget) }
fn Arrow_compose_on_interface_2(it: &families::Arrow<graph::TransitionSystem>, other: &families::Arrow<graph::TransitionSystem>, budget: &Budget) -> Result<[families::Arrow<graph::TransitionSystem>; 2], Reason> { <families::Arrow<graph::TransitionSystem>>::compose_on_interface(it, other, budget) }
fn Arrow_on_representations(it: &families::Arrow<net::Net>, budget: &Budget) -> Result<families::Arrow<net::Net>, Reason> { <families::Arrow<net::Net>>::on_representations(it, budget) }
fn Arrow_between_unfoldings(it: &families::Arrow<net::Net>, budget: &Budget) -> Result<families::Arrow<net::Net>, Reason> { <families::Arrow<net::Net>>::between_unfoldings(it, budget) }
fn Arrow_between_marking_graphs(it: &families::Arrow<net::Net>, budget: &Budget) -> Result<families::Arrow<graph::TransitionSystem>, Reason> { <families::Arrow<net::Net>>::between_marking_graphs(it, budget) }
fn Arrow_between_synthesised_nets(it: &families::Arrow<graph::TransitionSystem>, budget: &Budget) -> Result<families::Arrow<net::Net>, Reason> { <families::Arrow<graph::TransitionSystem>>::between_synthesised_nets(it, budget) }
fn Arrow_is<T>(it: families::Arrow<T>) -> impl Send where T: Send { it }
fn Arrow_is_2<T>(it: families::Arrow<T>) -> impl Sync where T: Sync { it }
fn Arrow_is_3<T>(it: families::Arrow<T>) -> impl UnwindSafe where T: UnwindSafe { it }
fn Arrow_is_4<T>(it: families::Arrow<T>) -> impl RefUnwindSafe where T: RefUnwindSafe { it }
fn Arrow_is_5<T: Clone>(it: families::Arrow<T>) -> impl Clone { it }
fn Arrow_is_6<T: Debug>(it: families::Arrow<T>) -> impl Debug { it }
fn Arrow_is_7<T: PartialEq>(it: families::Arrow<T>) -> impl PartialEq { it }
fn Arrow_is_8<T: Eq>(it: families::Arrow<T>) -> impl Eq { it }
fn Family<T: 'static>(families::Family { .. }: &families::Family<T>) {}
fn Family_key<T: families::Object>(it: &families::Family<T>) -> &'static str { <families::Family<T>>::key(it) }
fn Family_check<T: families::Object>(it: &families::Family<T>, arrow: &families::Arrow<T>, budget: &Budget) -> Verdict<Vec<morphism::Violation>> { <families::Family<T>>::check(it, arrow, budget) }
fn Family_is<T>(it: families::Family<T>) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Debug { it }
static GAMMA: &families::Family<graph::TransitionSystem> = &families::GAMMA;
fn Membership(families::Membership { key, symbol, domain, guarantee, clauses, verdict, .. }: &families::Membership) { let _: &&'static str = key; let _: &&'static str = symbol; let _: &&'static str = domain; let _: &&'static str = guarantee; let _: &Vec<morphism::Clause> = clauses; let _: &Verdict<Vec<morphism::Violation>> = verdict; }
fn Membership_is(it: families::Membership) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
static N_HAT: &families::Family<net::Net> = &families::N_HAT;
fn NodeRelation(families::NodeRelation { .. }: &families::NodeRelation) {}
fn NodeRelation_pairs<'it>(it: &'it families::NodeRelation) -> impl Iterator<Item = (net::Node, net::Node)> + Clone + 'it { families::NodeRelation::pairs(it) }
fn NodeRelation_images(it: &families::NodeRelation, node: impl Into<net::Node>) -> impl Iterator<Item = net::Node> + Clone { families::NodeRelation::images(it, node) }
fn NodeRelation_preimages(it: &families::NodeRelation, image: impl Into<net::Node>) -> impl Iterator<Item = net::Node> + Clone { families::NodeRelation::preimages(it, image) }
fn NodeRelation_is(it: families::NodeRelation) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq + FromIterator<(net::Node, net::Node)> + From<&'static morphism::NodeMap> { it }
#[derive(Clone, PartialEq)] struct Own;
impl families::Object for Own {
    const FAMILIES: &'static [&'static families::Family<Self>] = &[];
    const KINDS: [&'static str; 2] = [""; 2];
    fn every_node(&self) -> impl Iterator<Item = net::Node> + Clone { std::iter::empty() }
    fn node_id(&self, _: net::Node) -> &str { "" }
    fn node_name(&self, _: net::Node) -> &str { "" }
}

fn Components(graph::Components { .. }: &graph::Components) {}
fn Components_is(it: graph::Components) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn Edge(graph::Edge { .. }: &graph::Edge) {}
fn Edge_event(it: graph::Edge) -> usize { graph::Edge::event(it) }
fn Edge_target(it: graph::Edge) -> usize { graph::Edge::target(it) }
fn Edge_is(it: graph::Edge) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }
fn Explored<S, E>(graph::Explored { .. }: &graph::Explored<S, E>) {}
fn Explored_graph<'it, S: Hash + Eq, E>(it: &'it graph::Explored<S, E>) -> &'it graph::StateGraph { <graph::Explored<S, E>>::graph(it) }
fn Explored_state<'it, S: Hash + Eq, E>(it: &'it graph::Explored<S, E>, index: usize) -> &'it S { <graph::Explored<S, E>>::state(it, index) }
fn Explored_states<'it, S: Hash + Eq, E>(it: &'it graph::Explored<S, E>) -> impl ExactSizeIterator<Item = &'it S> + Clone { <graph::Explored<S, E>>::states(it) }
fn Explored_index_of<S: Hash + Eq, E>(it: &graph::Explored<S, E>, state: &S) -> Option<usize> { <graph::Explored<S, E>>::index_of(it, state) }
fn Explored_expanded<S: Hash + Eq, E>(it: &graph::Explored<S, E>) -> usize { <graph::Explored<S, E>>::expanded(it) }
fn Explored_stopped<'it, S: Hash + Eq, E>(it: &'it graph::Explored<S, E>) -> Option<&'it E> { <graph::Explored<S, E>>::stopped(it) }
fn Explored_whole<S: Hash + Eq, E>(it: graph::Explored<S, E>) -> Result<graph::Explored<S, E>, E> { <graph::Explored<S, E>>::whole(it) }
fn Explored_run_to(it: &graph::Explored<net::Marking>, state: usize) -> net::Run { <graph::Explored<net::Marking>>::run_to(it, state) }
fn Explored_is<S, E>(it: graph::Explored<S, E>) -> impl Send where E: Send, S: Send { it }
fn Explored_is_2<S, E>(it: graph::Explored<S, E>) -> impl Sync where E: Sync, S: Sync { it }
fn Explored_is_3<S, E>(it: graph::Explored<S, E>) -> impl UnwindSafe where E: UnwindSafe, S: UnwindSafe { it }
fn Explored_is_4<S, E>(it: graph::Explored<S, E>) -> impl RefUnwindSafe where E: RefUnwindSafe, S: RefUnwindSafe { it }
fn Explored_is_5<S: Clone, E: Clone>(it: graph::Explored<S, E>) -> impl Clone { it }
fn Explored_is_6<S: Debug, E: Debug>(it: graph::Explored<S, E>) -> impl Debug { it }
fn MarkingGraph(it: graph::MarkingGraph) -> graph::Explored<net::Marking> { it }
fn StateGraph(graph::StateGraph { .. }: &graph::StateGraph) {}
fn StateGraph_from_steps(states: usize, steps: impl IntoIterator<Item = (usize, usize, usize)>) -> graph::StateGraph { graph::StateGraph::from_steps(states, steps) }
fn StateGraph_state_count(it: &graph::StateGraph) -> usize { graph::StateGraph::state_count(it) }
fn StateGraph_edge_count(it: &graph::StateGraph) -> usize { graph::StateGraph::edge_count(it) }
fn StateGraph_states(it: &graph::StateGraph) -> std::ops::Range<usize> { graph::StateGraph::states(it) }
fn StateGraph_edges<'it>(it: &'it graph::StateGraph, state: usize) -> &'it [graph::Edge] { graph::StateGraph::edges(it, state) }
fn StateGraph_steps<'it>(it: &'it graph::StateGraph) -> impl Iterator<Item = (usize, usize, usize)> + 'it { graph::StateGraph::steps(it) }
fn StateGraph_reached_from(it: &graph::StateGraph, starts: impl IntoIterator<Item = usize>) -> Vec<bool> { graph::StateGraph::reached_from(it, starts) }
fn StateGraph_reaching(it: &graph::StateGraph, goals: impl IntoIterator<Item = usize>) -> Vec<bool> { graph::StateGraph::reaching(it, goals) }
fn StateGraph_shortest_path(it: &graph::StateGraph, start: usize, is_goal: impl Fn(usize) -> bool) -> Option<Vec<graph::Edge>> { graph::StateGraph::shortest_path(it, start, is_goal) }
fn StateGraph_is(it: graph::StateGraph) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn TransitionSystem(graph::TransitionSystem { states, events, graph, .. }: &graph::TransitionSystem) { let _: &Vec<String> = states; let _: &Vec<String> = events; let _: &graph::StateGraph = graph; }
fn TransitionSystem_new(states: Vec<String>, events: Vec<String>, steps: impl IntoIterator<Item = (usize, usize, usize)>) -> graph::TransitionSystem { graph::TransitionSystem::new(states, events, steps) }
fn TransitionSystem_reachable_part(it: &graph::TransitionSystem) -> graph::TransitionSystem { graph::TransitionSystem::reachable_part(it) }
fn TransitionSystem_is(it: graph::TransitionSystem) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + families::Object + Clone + Debug + PartialEq + Eq { it }
fn marking_graph(net: &net::Net, from: &net::Marking, budget: &Budget) -> graph::MarkingGraph { graph::marking_graph(net, from, budget) }

fn Action(it: &graph::bisimulation::Action) { use graph::bisimulation::Action as It; match it { It::Silent => {} It::Label(f0) => { let _: &String = f0; } It::Finish => {} _ => {} } }
fn Action_is(it: graph::bisimulation::Action) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Difference(graph::bisimulation::Difference { rounds, able, action, unmatched, .. }: &graph::bisimulation::Difference) { let _: &Vec<graph::bisimulation::Round> = rounds; let _: &graph::bisimulation::Side = able; let _: &graph::bisimulation::Action = action; let _: &Vec<graph::Edge> = unmatched; }
fn Difference_path<'it>(it: &'it graph::bisimulation::Difference, side: graph::bisimulation::Side) -> impl Iterator<Item = graph::Edge> + 'it { graph::bisimulation::Difference::path(it, side) }
fn Difference_run(it: &graph::bisimulation::Difference, side: graph::bisimulation::Side) -> net::Run { graph::bisimulation::Difference::run(it, side) }
fn Difference_describe(it: &graph::bisimulation::Difference, left: &str, right: &str) -> String { graph::bisimulation::Difference::describe(it, left, right) }
fn Difference_is(it: graph::bisimulation::Difference) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Observed<'a>(graph::bisimulation::Observed { .. }: &graph::bisimulation::Observed<'a>) {}
fn Observed_new<'a>(graph: &'a graph::StateGraph, label: impl Fn(usize) -> Option<&'a str>) -> graph::bisimulation::Observed<'a> { <graph::bisimulation::Observed<'a>>::new(graph, label) }
fn Observed_is<'a>(it: graph::bisimulation::Observed<'a>) -> impl Send + Sync + UnwindSafe + RefUnwindSafe { it }
fn Round(graph::bisimulation::Round { leader, action, left, right, .. }: &graph::bisimulation::Round) { let _: &graph::bisimulation::Side = leader; let _: &graph::bisimulation::Action = action; let _: &Vec<graph::Edge> = left; let _: &Vec<graph::Edge> = right; }
fn Round_is(it: graph::bisimulation::Round) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Side_3(it: &graph::bisimulation::Side) { use graph::bisimulation::Side as It; match it { It::Left => {} It::Right => {} } }
fn Side_other(it: graph::bisimulation::Side) -> graph::bisimulation::Side { graph::bisimulation::Side::other(it) }
fn Side_pick<T>(it: graph::bisimulation::Side, left: T, right: T) -> T { graph::bisimulation::Side::pick(it, left, right) }
fn Side_is_3(it: graph::bisimulation::Side) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash { it }
fn weakly_bisimilar(left: &graph::bisimulation::Observed<'_>, right: &graph::bisimulation::Observed<'_>, budget: &Budget) -> Verdict<graph::bisimulation::Difference> { graph::bisimulation::weakly_bisimilar(left, right, budget) }

fn AlphaReport(morphism::AlphaReport { outside, omega, alpha, objections, .. }: &morphism::AlphaReport) { let _: &Option<morphism::Violation> = outside; let _: &Verdict<Vec<morphism::Violation>> = omega; let _: &Verdict<Vec<morphism::Violation>> = alpha; let _: &Vec<morphism::Violation> = objections; }
fn AlphaReport_is_alpha(it: &morphism::AlphaReport) -> bool { morphism::AlphaReport::is_alpha(it) }
fn AlphaReport_is(it: morphism::AlphaReport) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Behaviour(morphism::Behaviour { well_marked, non_interfering, unfolding_criterion, locally_bisimilar, bisimilar, reflects_markings, .. }: &morphism::Behaviour) { let _: &Verdict<Vec<morphism::Violation>> = well_marked; let _: &Verdict<Vec<morphism::Violation>> = non_interfering; let _: &Verdict<morphism::Violation> = unfolding_criterion; let _: &Verdict<morphism::LocalDifference> = locally_bisimilar; let _: &Verdict<graph::bisimulation::Difference> = bisimilar; let _: &Verdict<morphism::Unreflected> = reflects_markings; }
fn Behaviour_is(it: morphism::Behaviour) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Carried(morphism::Carried { kind, side, carries, what, nodes, images, run, .. }: &morphism::Carried) { let _: &morphism::Trait = kind; let _: &graph::bisimulation::Side = side; let _: &bool = carries; let _: &String = what; let _: &Vec<net::Node> = nodes; let _: &Vec<net::Node> = images; let _: &Option<net::Run> = run; }
fn Carried_is(it: morphism::Carried) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn CarriedOver(morphism::CarriedOver { findings, undecided, .. }: &morphism::CarriedOver) { let _: &Vec<morphism::Carried> = findings; let _: &Vec<(morphism::Trait, Reason)> = undecided; }
fn CarriedOver_is(it: morphism::CarriedOver) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn Clause(morphism::Clause { .. }: &morphism::Clause) {}
const _: morphism::Clause = morphism::Clause::ELEMENTARY;
const _: morphism::Clause = morphism::Clause::COVERED;
const _: morphism::Clause = morphism::Clause::TOTAL;
const _: morphism::Clause = morphism::Clause::ONTO;
const _: morphism::Clause = morphism::Clause::PLACES;
const _: morphism::Clause = morphism::Clause::MARKING;
const _: morphism::Clause = morphism::Clause::ARCS;
const _: morphism::Clause = morphism::Clause::INNER;
const _: morphism::Clause = morphism::Clause::ACYCLIC;
const _: morphism::Clause = morphism::Clause::ENTRIES;
const _: morphism::Clause = morphism::Clause::EXITS;
const _: morphism::Clause = morphism::Clause::MIDDLE;
const _: morphism::Clause = morphism::Clause::ONE_TOKEN;
fn Clause_name(it: morphism::Clause) -> &'static str { morphism::Clause::name(it) }
fn Clause_demand(it: morphism::Clause) -> &'static str { morphism::Clause::demand(it) }
fn Clause_is(it: morphism::Clause) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash + Display { it }
fn Comparison(morphism::Comparison { isomorphic, bisimilar, .. }: &morphism::Comparison) { let _: &Verdict<morphism::Mismatch> = isomorphic; let _: &Verdict<graph::bisimulation::Difference> = bisimilar; }
fn Comparison_is(it: morphism::Comparison) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Destination(it: &morphism::Destination) { use morphism::Destination as It; match it { It::Onto(f0) => { let _: &net::Node = f0; } It::Alone => {} } }
fn Destination_is(it: morphism::Destination) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }
fn Finals(it: &morphism::Finals) { use morphism::Finals as It; match it { It::Ignored => {} It::Respected => {} _ => {} } }
fn Finals_is(it: morphism::Finals) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Group(morphism::Group { id, name, members, .. }: &morphism::Group) { let _: &String = id; let _: &String = name; let _: &Vec<net::Node> = members; }
fn Group_new(id: impl Into<String>, name: impl Into<String>, members: Vec<net::Node>) -> morphism::Group { morphism::Group::new(id, name, members) }
fn Group_is(it: morphism::Group) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn LocalDifference(morphism::LocalDifference { bubble, nets, difference, .. }: &morphism::LocalDifference) { let _: &net::PlaceId = bubble; let _: &morphism::LocalNets = nets; let _: &graph::bisimulation::Difference = difference; }
fn LocalDifference_describe(it: &morphism::LocalDifference, abstract_net: &net::Net) -> String { morphism::LocalDifference::describe(it, abstract_net) }
fn LocalDifference_is(it: morphism::LocalDifference) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn LocalNets(morphism::LocalNets { s1, s2, map, .. }: &morphism::LocalNets) { let _: &net::Net = s1; let _: &net::Net = s2; let _: &morphism::NodeMap = map; }
fn LocalNets_is(it: morphism::LocalNets) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn MapError(it: &morphism::MapError) { use morphism::MapError as It; match it { It::UnknownNode(f0) => { let _: &String = f0; } It::UnknownImage { node, image } => { let _: &String = node; let _: &String = image; } It::TwoImages(f0) => { let _: &String = f0; } It::Missing(f0) => { let _: &String = f0; } _ => {} } }
fn MapError_is(it: morphism::MapError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn Mend(morphism::Mend { label, moves, .. }: &morphism::Mend) { let _: &String = label; let _: &Vec<(net::Node, morphism::Destination)> = moves; }
fn Mend_is(it: morphism::Mend) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Mismatch_2(it: &morphism::Mismatch) { use morphism::Mismatch as It; match it { It::Count(f0, f1) => { let _: &&'static str = f0; let _: &[usize; 2] = f1; } It::NoCounterpart(f0) => { let _: &usize = f0; } It::NoMatching => {} _ => {} } }
fn Mismatch_describe_2(it: &morphism::Mismatch, left: &str, right: &str, node: impl Fn(usize) -> String) -> String { morphism::Mismatch::describe(it, left, right, node) }
fn Mismatch_is_2(it: morphism::Mismatch) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Morphism<'a>(morphism::Morphism { .. }: &morphism::Morphism<'a>) {}
fn Morphism_check(it: &morphism::Morphism<'_>, budget: &Budget) -> morphism::AlphaReport { <morphism::Morphism<'_>>::check(it, budget) }
fn Morphism_behaviour(it: &morphism::Morphism<'_>, budget: &Budget) -> morphism::Behaviour { <morphism::Morphism<'_>>::behaviour(it, budget) }
fn Morphism_bisimilar_by_listing(it: &morphism::Morphism<'_>, budget: &Budget) -> Verdict<graph::bisimulation::Difference> { <morphism::Morphism<'_>>::bisimilar_by_listing(it, budget) }
fn Morphism_realise(it: &morphism::Morphism<'_>, from: &net::Marking, image: net::TransitionId, budget: &Budget) -> Result<Option<net::Run>, Stopped> { <morphism::Morphism<'_>>::realise(it, from, image, budget) }
fn Morphism_is_canonical(it: &morphism::Morphism<'_>) -> bool { <morphism::Morphism<'_>>::is_canonical(it) }
fn Morphism_canonical(it: &morphism::Morphism<'_>) -> Result<(net::Net, morphism::NodeMap), net::NetError> { <morphism::Morphism<'_>>::canonical(it) }
fn Morphism_carried_over(it: &morphism::Morphism<'_>, budget: &Budget) -> morphism::CarriedOver { <morphism::Morphism<'_>>::carried_over(it, budget) }
fn Morphism_local_nets(it: &morphism::Morphism<'_>, bubble: net::PlaceId) -> morphism::LocalNets { <morphism::Morphism<'_>>::local_nets(it, bubble) }
fn Morphism_offer_mends(it: &morphism::Morphism<'_>, report: &mut morphism::AlphaReport, target: morphism::Target, budget: &Budget) -> Result<(), Stopped> { <morphism::Morphism<'_>>::offer_mends(it, report, target, budget) }
fn Morphism_new<'a>(source: &'a net::Net, target: &'a net::Net, map: &'a morphism::NodeMap) -> morphism::Morphism<'a> { <morphism::Morphism<'a>>::new(source, target, map) }
fn Morphism_source<'a>(it: &morphism::Morphism<'a>) -> &'a net::Net { <morphism::Morphism<'a>>::source(it) }
fn Morphism_target<'a>(it: &morphism::Morphism<'a>) -> &'a net::Net { <morphism::Morphism<'a>>::target(it) }
fn Morphism_map<'a>(it: &morphism::Morphism<'a>) -> &'a morphism::NodeMap { <morphism::Morphism<'a>>::map(it) }
fn Morphism_preimage<'it, 'a>(it: &'it morphism::Morphism<'a>, image: impl Into<net::Node>) -> &'it [net::Node] { <morphism::Morphism<'a>>::preimage(it, image) }
fn Morphism_is<'a>(it: morphism::Morphism<'a>) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn NodeMap(morphism::NodeMap { .. }: &morphism::NodeMap) {}
fn NodeMap_from_fn(source: &net::Net, image: impl FnMut(net::Node) -> Option<net::Node>) -> morphism::NodeMap { morphism::NodeMap::from_fn(source, image) }
fn NodeMap_empty(source: &net::Net) -> morphism::NodeMap { morphism::NodeMap::empty(source) }
fn NodeMap_from_ids(source: &net::Net, target: &net::Net, pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Result<morphism::NodeMap, morphism::MapError> { morphism::NodeMap::from_ids(source, target, pairs) }
fn NodeMap_require_total(it: &morphism::NodeMap, source: &net::Net) -> Result<(), morphism::MapError> { morphism::NodeMap::require_total(it, source) }
fn NodeMap_get(it: &morphism::NodeMap, node: impl Into<net::Node>) -> Option<net::Node> { morphism::NodeMap::get(it, node) }
fn NodeMap_pairs<'it>(it: &'it morphism::NodeMap) -> impl Iterator<Item = (net::Node, net::Node)> + 'it { morphism::NodeMap::pairs(it) }
fn NodeMap_id_pairs<'a>(it: &'a morphism::NodeMap, source: &'a net::Net, target: &'a net::Net) -> impl Iterator<Item = (&'a str, &'a str)> { morphism::NodeMap::id_pairs(it, source, target) }
fn NodeMap_unmapped<'it>(it: &'it morphism::NodeMap) -> impl Iterator<Item = net::Node> + 'it { morphism::NodeMap::unmapped(it) }
fn NodeMap_is_total(it: &morphism::NodeMap) -> bool { morphism::NodeMap::is_total(it) }
fn NodeMap_then(it: &morphism::NodeMap, next: &morphism::NodeMap) -> morphism::NodeMap { morphism::NodeMap::then(it, next) }
fn NodeMap_marking(it: &morphism::NodeMap, marking: &net::Marking, target: &net::Net) -> net::Marking { morphism::NodeMap::marking(it, marking, target) }
fn NodeMap_is(it: morphism::NodeMap) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Hash { it }
fn Target(it: &morphism::Target) { use morphism::Target as It; match it { It::Quotient => {} It::Fixed => {} _ => {} } }
fn Target_is(it: morphism::Target) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Trait(it: &morphism::Trait) { use morphism::Trait as It; match it { It::Deadlock => {} It::SequentialComponent => {} It::PlaceInvariant => {} It::TransitionInvariant => {} _ => {} } }
fn Trait_name(it: morphism::Trait) -> &'static str { morphism::Trait::name(it) }
fn Trait_is(it: morphism::Trait) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord { it }
fn Unreflected(morphism::Unreflected { run, marking, .. }: &morphism::Unreflected) { let _: &net::Run = run; let _: &net::Marking = marking; }
fn Unreflected_describe(it: &morphism::Unreflected, abstract_net: &net::Net) -> String { morphism::Unreflected::describe(it, abstract_net) }
fn Unreflected_is(it: morphism::Unreflected) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Violation(morphism::Violation { clause, nodes, images, sentence, mend, .. }: &morphism::Violation) { let _: &morphism::Clause = clause; let _: &Vec<net::Node> = nodes; let _: &Vec<net::Node> = images; let _: &String = sentence; let _: &Option<morphism::Mend> = mend; }
fn Violation_is(it: morphism::Violation) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn bisimilar_nets(left: &net::Net, right: &net::Net, finals: morphism::Finals, budget: &Budget) -> Verdict<graph::bisimulation::Difference> { morphism::bisimilar_nets(left, right, finals, budget) }
fn compare(left: &net::Net, right: &net::Net, finals: morphism::Finals, budget: &Budget) -> morphism::Comparison { morphism::compare(left, right, finals, budget) }
fn find_alpha(source: &net::Net, target: &net::Net, wished: &morphism::NodeMap, budget: &Budget) -> Result<Option<morphism::NodeMap>, Reason> { morphism::find_alpha(source, target, wished, budget) }
fn isomorphic_graphs<'a>(sides: [(&graph::StateGraph, &'_ dyn Fn(usize) -> Option<&'a str>); 2], budget: &Budget) -> Verdict<morphism::Mismatch> { morphism::isomorphic_graphs(sides, budget) }
fn isomorphic_nets(left: &net::Net, right: &net::Net, budget: &Budget) -> Verdict<morphism::Mismatch> { morphism::isomorphic_nets(left, right, budget) }
fn quotient(net: &net::Net, groups: &[morphism::Group]) -> Result<(net::Net, morphism::NodeMap), net::NetError> { morphism::quotient(net, groups) }
fn search_verdict(source: &net::Net, target: &net::Net, budget: &Budget) -> Result<morphism::NodeMap, Verdict<()>> { morphism::search_verdict(source, target, budget) }

fn Arc(net::Arc { transition, kind, place, weight, .. }: &net::Arc) { let _: &net::TransitionId = transition; let _: &net::ArcKind = kind; let _: &net::PlaceId = place; let _: &u64 = weight; }
fn Arc_is(it: net::Arc) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }
fn ArcKind(it: &net::ArcKind) { use net::ArcKind as It; match it { It::Read => {} It::Inhibitor => {} It::Input => {} It::Reset => {} It::Output => {} } }
fn ArcKind_is(it: net::ArcKind) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }
fn Marking(net::Marking { .. }: &net::Marking) {}
fn Marking_empty(places: usize) -> net::Marking { net::Marking::empty(places) }
fn Marking_counts<'it>(it: &'it net::Marking) -> &'it [u64] { net::Marking::counts(it) }
fn Marking_marked<'it>(it: &'it net::Marking) -> impl Iterator<Item = (net::PlaceId, u64)> + Clone + 'it { net::Marking::marked(it) }
fn Marking_total(it: &net::Marking) -> u128 { net::Marking::total(it) }
fn Marking_covers(it: &net::Marking, other: &net::Marking) -> bool { net::Marking::covers(it, other) }
fn Marking_describe(it: &net::Marking, net: &net::Net) -> String { net::Marking::describe(it, net) }
fn Marking_is(it: net::Marking) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + FromIterator<u64> + std::ops::IndexMut<net::PlaceId> { it }
fn Marking_is_2(it: net::Marking) -> impl std::ops::Index<net::PlaceId, Output = u64> { it }
fn Net(net::Net { .. }: &net::Net) {}
fn Net_with_idle_ports(it: &net::Net) -> Option<net::Net> { net::Net::with_idle_ports(it) }
fn Net_to_builder(it: &net::Net) -> net::NetBuilder { net::Net::to_builder(it) }
fn Net_firing_flaw(it: &net::Net) -> Option<String> { net::Net::firing_flaw(it) }
fn Net_obstacles<'a>(it: &'a net::Net, marking: &'a net::Marking, transition: net::TransitionId) -> impl Iterator<Item = net::Obstacle> + 'a { net::Net::obstacles(it, marking, transition) }
fn Net_is_enabled(it: &net::Net, marking: &net::Marking, transition: net::TransitionId) -> bool { net::Net::is_enabled(it, marking, transition) }
fn Net_enabled<'a>(it: &'a net::Net, marking: &'a net::Marking) -> impl Iterator<Item = net::TransitionId> + 'a { net::Net::enabled(it, marking) }
fn Net_fire(it: &net::Net, marking: &net::Marking, transition: net::TransitionId) -> Result<Option<net::Marking>, Stopped> { net::Net::fire(it, marking, transition) }
fn Net_replay(it: &net::Net, run: &[net::TransitionId]) -> Result<net::Marking, usize> { net::Net::replay(it, run) }
fn Net_is_deadlock(it: &net::Net, marking: &net::Marking) -> bool { net::Net::is_deadlock(it, marking) }
fn Net_goal(it: &net::Net) -> Option<net::Marking> { net::Net::goal(it) }
fn Net_semantics(it: &net::Net) -> net::Semantics { net::Net::semantics(it) }
fn Net_with_semantics(it: net::Net, semantics: net::Semantics) -> net::Net { net::Net::with_semantics(it, semantics) }
fn Net_place_count(it: &net::Net) -> usize { net::Net::place_count(it) }
fn Net_transition_count(it: &net::Net) -> usize { net::Net::transition_count(it) }
fn Net_node_count(it: &net::Net) -> usize { net::Net::node_count(it) }
fn Net_places(it: &net::Net) -> impl ExactSizeIterator<Item = net::PlaceId> + DoubleEndedIterator + Clone + use<> { net::Net::places(it) }
fn Net_transitions(it: &net::Net) -> impl ExactSizeIterator<Item = net::TransitionId> + DoubleEndedIterator + Clone + use<> { net::Net::transitions(it) }
fn Net_nodes(it: &net::Net) -> impl Iterator<Item = net::Node> + Clone + use<> { net::Net::nodes(it) }
fn Net_node_index(it: &net::Net, node: impl Into<net::Node>) -> usize { net::Net::node_index(it, node) }
fn Net_place<'it>(it: &'it net::Net, place: net::PlaceId) -> &'it net::Place { net::Net::place(it, place) }
fn Net_transition<'it>(it: &'it net::Net, transition: net::TransitionId) -> &'it net::Transition { net::Net::transition(it, transition) }
fn Net_find(it: &net::Net, id: &str) -> Option<net::Node> { net::Net::find(it, id) }
fn Net_id<'it>(it: &'it net::Net, node: impl Into<net::Node>) -> &'it str { net::Net::id(it, node) }
fn Net_name<'it>(it: &'it net::Net, node: impl Into<net::Node>) -> &'it str { net::Net::name(it, node) }
fn Net_names(it: &net::Net, nodes: impl IntoIterator<Item = impl Into<net::Node>>) -> String { net::Net::names(it, nodes) }
fn Net_label<'it>(it: &'it net::Net, transition: net::TransitionId) -> Option<&'it str> { net::Net::label(it, transition) }
fn Net_initial<'it>(it: &'it net::Net) -> &'it net::Marking { net::Net::initial(it) }
fn Net_final_marking<'it>(it: &'it net::Net) -> Option<&'it net::Marking> { net::Net::final_marking(it) }
fn Net_arcs<'it>(it: &'it net::Net) -> &'it [net::Arc] { net::Net::arcs(it) }
fn Net_arcs_of<'it>(it: &'it net::Net, transition: net::TransitionId) -> &'it [net::Arc] { net::Net::arcs_of(it, transition) }
fn Net_inputs<'it>(it: &'it net::Net, transition: net::TransitionId) -> &'it [net::PlaceId] { net::Net::inputs(it, transition) }
fn Net_outputs<'it>(it: &'it net::Net, transition: net::TransitionId) -> &'it [net::PlaceId] { net::Net::outputs(it, transition) }
fn Net_producers<'it>(it: &'it net::Net, place: net::PlaceId) -> &'it [net::TransitionId] { net::Net::producers(it, place) }
fn Net_consumers<'it>(it: &'it net::Net, place: net::PlaceId) -> &'it [net::TransitionId] { net::Net::consumers(it, place) }
fn Net_preset<'it>(it: &'it net::Net, node: net::Node) -> impl Iterator<Item = net::Node> + Clone + 'it { net::Net::preset(it, node) }
fn Net_postset<'it>(it: &'it net::Net, node: net::Node) -> impl Iterator<Item = net::Node> + Clone + 'it { net::Net::postset(it, node) }
fn Net_is(it: net::Net) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + families::Object + std::str::FromStr<Err = net::NetError> + Clone + Debug + PartialEq + Eq { it }
fn NetBuilder(net::NetBuilder { .. }: &net::NetBuilder) {}
fn NetBuilder_new(semantics: net::Semantics) -> net::NetBuilder { net::NetBuilder::new(semantics) }
fn NetBuilder_place(it: &mut net::NetBuilder, place: net::Place, tokens: u64) -> net::PlaceId { net::NetBuilder::place(it, place, tokens) }
fn NetBuilder_transition(it: &mut net::NetBuilder, transition: net::Transition) -> net::TransitionId { net::NetBuilder::transition(it, transition) }
fn NetBuilder_arc(it: &mut net::NetBuilder, place: net::PlaceId, transition: net::TransitionId, kind: net::ArcKind, weight: u64) { net::NetBuilder::arc(it, place, transition, kind, weight) }
fn NetBuilder_input(it: &mut net::NetBuilder, place: net::PlaceId, transition: net::TransitionId) { net::NetBuilder::input(it, place, transition) }
fn NetBuilder_output(it: &mut net::NetBuilder, transition: net::TransitionId, place: net::PlaceId) { net::NetBuilder::output(it, transition, place) }
fn NetBuilder_set_tokens(it: &mut net::NetBuilder, place: net::PlaceId, tokens: u64) { net::NetBuilder::set_tokens(it, place, tokens) }
fn NetBuilder_finish_with(it: &mut net::NetBuilder, tokens: impl IntoIterator<Item = (net::PlaceId, u64)>) { net::NetBuilder::finish_with(it, tokens) }
fn NetBuilder_build(it: net::NetBuilder) -> Result<net::Net, net::NetError> { net::NetBuilder::build(it) }
fn NetBuilder_is(it: net::NetBuilder) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default { it }
fn NetError(it: &net::NetError) { use net::NetError as It; match it { It::RepeatedId(f0) => { let _: &String = f0; } It::ZeroWeight { place, transition } => { let _: &String = place; let _: &String = transition; } It::WeightOverflow { place, transition } => { let _: &String = place; let _: &String = transition; } It::Notation(f0) => { let _: &String = f0; } _ => {} } }
fn NetError_is(it: net::NetError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn NetError_is_2(it: synthesis::SynthesisError) -> impl From<net::NetError> { it }
fn Node(it: &net::Node) { use net::Node as It; match it { It::Place(f0) => { let _: &net::PlaceId = f0; } It::Transition(f0) => { let _: &net::TransitionId = f0; } } }
fn Node_place(it: net::Node) -> Option<net::PlaceId> { net::Node::place(it) }
fn Node_transition(it: net::Node) -> Option<net::TransitionId> { net::Node::transition(it) }
fn Node_is_place(it: net::Node) -> bool { net::Node::is_place(it) }
fn Node_is(it: net::Node) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + From<net::PlaceId> + From<net::TransitionId> { it }
fn NotElementary(it: &net::NotElementary) { use net::NotElementary as It; match it { It::Weight(f0, f1) => { let _: &net::PlaceId = f0; let _: &net::TransitionId = f1; } It::SpecialArc(f0, f1) => { let _: &net::PlaceId = f0; let _: &net::TransitionId = f1; } It::SeveralTokens(f0) => { let _: &net::PlaceId = f0; } It::SelfLoop(f0, f1) => { let _: &net::PlaceId = f0; let _: &net::TransitionId = f1; } It::Isolated(f0) => { let _: &net::PlaceId = f0; } It::NoInput(f0) => { let _: &net::TransitionId = f0; } It::NoOutput(f0) => { let _: &net::TransitionId = f0; } _ => {} } }
fn NotElementary_describe(it: net::NotElementary, net: &net::Net) -> String { net::NotElementary::describe(it, net) }
fn NotElementary_is(it: net::NotElementary) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Obstacle(it: &net::Obstacle) { use net::Obstacle as It; match it { It::Lacks(f0, f1) => { let _: &net::PlaceId = f0; let _: &u64 = f1; } It::Inhibited(f0) => { let _: &net::PlaceId = f0; } It::Full(f0) => { let _: &net::PlaceId = f0; } It::Contact(f0) => { let _: &net::PlaceId = f0; } _ => {} } }
fn Obstacle_place(it: net::Obstacle) -> net::PlaceId { net::Obstacle::place(it) }
fn Obstacle_describe(it: net::Obstacle, net: &net::Net) -> String { net::Obstacle::describe(it, net) }
fn Obstacle_is(it: net::Obstacle) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Place(net::Place { id, name, capacity, port, .. }: &net::Place) { let _: &String = id; let _: &String = name; let _: &Option<u64> = capacity; let _: &Option<net::Port> = port; }
fn Place_new(id: impl Into<String>, name: impl Into<String>) -> net::Place { net::Place::new(id, name) }
fn Place_is(it: net::Place) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn PlaceId(net::PlaceId { .. }: &net::PlaceId) {}
const fn PlaceId_new(index: usize) -> net::PlaceId { net::PlaceId::new(index) }
const fn PlaceId_index(it: net::PlaceId) -> usize { net::PlaceId::index(it) }
fn PlaceId_is(it: net::PlaceId) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }
fn Port(it: &net::Port) { use net::Port as It; match it { It::Input => {} It::Output => {} } }
fn Port_is(it: net::Port) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::de::DeserializeOwned { it }
fn Run(it: net::Run) -> Vec<net::TransitionId> { it }
fn Semantics(it: &net::Semantics) { use net::Semantics as It; match it { It::Elementary => {} It::PlaceTransition => {} } }
fn Semantics_is(it: net::Semantics) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + serde::Serialize + serde::de::DeserializeOwned { it }
fn Transition(net::Transition { id, name, label, .. }: &net::Transition) { let _: &String = id; let _: &String = name; let _: &Option<String> = label; }
fn Transition_new(id: impl Into<String>, name: impl Into<String>, label: Option<String>) -> net::Transition { net::Transition::new(id, name, label) }
fn Transition_is(it: net::Transition) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn TransitionId(net::TransitionId { .. }: &net::TransitionId) {}
const fn TransitionId_new(index: usize) -> net::TransitionId { net::TransitionId::new(index) }
const fn TransitionId_index(it: net::TransitionId) -> usize { net::TransitionId::index(it) }
fn TransitionId_is(it: net::TransitionId) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash { it }

fn About(rules::About { code, name, term, explanation, effect, example, .. }: &rules::About) { let _: &&'static str = code; let _: &&'static str = name; let _: &&'static str = term; let _: &&'static str = explanation; let _: &rules::Effect = effect; let _: &(&'static str, &'static [&'static str]) = example; }
fn About_is(it: rules::About) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Debug { it }
fn Abstraction_2(rules::Abstraction { steps, net, map, is_exhaustive, stopped, .. }: &rules::Abstraction) { let _: &Vec<rules::Fusion> = steps; let _: &net::Net = net; let _: &morphism::NodeMap = map; let _: &bool = is_exhaustive; let _: &Option<Stopped> = stopped; }
fn Abstraction_is_2(it: rules::Abstraction) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Effect(it: &rules::Effect) { use rules::Effect as It; match it { It::Abstracts => {} It::Refines => {} It::Extends => {} _ => {} } }
fn Effect_is(it: rules::Effect) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Fusion(rules::Fusion { step, classes, .. }: &rules::Fusion) { let _: &rules::Step = step; let _: &Vec<Vec<String>> = classes; }
fn Fusion_is(it: rules::Fusion) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Outcome(rules::Outcome { net, map, effect, choice, .. }: &rules::Outcome) { let _: &net::Net = net; let _: &morphism::NodeMap = map; let _: &rules::Effect = effect; let _: &Vec<String> = choice; }
fn Outcome_morphism<'a>(it: &'a rules::Outcome, before: &'a net::Net) -> morphism::Morphism<'a> { rules::Outcome::morphism(it, before) }
fn Outcome_classes(it: &rules::Outcome, before: &net::Net) -> Vec<Vec<String>> { rules::Outcome::classes(it, before) }
fn Outcome_is_gamma(it: &rules::Outcome, before: &net::Net, budget: &Budget) -> Verdict<Vec<morphism::Violation>> { rules::Outcome::is_gamma(it, before, budget) }
fn Outcome_id_pairs<'a>(it: &'a rules::Outcome, before: &'a net::Net) -> impl Iterator<Item = (&'a str, &'a str)> { rules::Outcome::id_pairs(it, before) }
fn Outcome_is(it: rules::Outcome) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Refusal(it: &rules::Refusal) { use rules::Refusal as It; match it { It::Constraint { why, nodes } => { let _: &String = why; let _: &Vec<String> = nodes; } It::Outside { why, nodes } => { let _: &String = why; let _: &Vec<String> = nodes; } It::Stopped(f0) => { let _: &Stopped = f0; } _ => {} } }
fn Refusal_nodes<'it>(it: &'it rules::Refusal) -> &'it [String] { rules::Refusal::nodes(it) }
fn Refusal_is(it: rules::Refusal) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn Rule(it: &rules::Rule) { use rules::Rule as It; match it { It::A1 => {} It::A2 => {} It::A3 => {} It::A4 => {} It::A5 => {} It::A6 => {} It::A7 => {} It::R1 => {} It::R2 => {} It::R3 => {} It::R4 => {} It::Handle => {} It::CounterHandle => {} It::Aquarium => {} _ => {} } }
const _: &[rules::Rule] = rules::Rule::ALL;
fn Rule_about(it: rules::Rule) -> &'static rules::About { rules::Rule::about(it) }
fn Rule_takes(it: rules::Rule, net: &net::Net, at: &[String]) -> bool { rules::Rule::takes(it, net, at) }
fn Rule_wants(it: rules::Rule) -> &'static str { rules::Rule::wants(it) }
fn Rule_is(it: rules::Rule) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + serde::Serialize + serde::de::DeserializeOwned + Display + std::str::FromStr<Err = rules::UnknownRule> { it }
fn Step_2(rules::Step { rule, at, choice, .. }: &rules::Step) { let _: &rules::Rule = rule; let _: &Vec<String> = at; let _: &Vec<String> = choice; }
fn Step_new(rule: rules::Rule, at: impl IntoIterator<Item = impl std::string::ToString>) -> rules::Step { rules::Step::new(rule, at) }
fn Step_choosing(it: rules::Step, choice: impl IntoIterator<Item = impl std::string::ToString>) -> rules::Step { rules::Step::choosing(it, choice) }
fn Step_is_2(it: rules::Step) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + Hash + serde::Serialize + serde::de::DeserializeOwned { it }
fn UnknownRule(rules::UnknownRule { .. }: &rules::UnknownRule) {}
fn UnknownRule_is(it: rules::UnknownRule) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + std::error::Error + Display { it }
fn abstract_fully(net: &net::Net, budget: &Budget) -> Result<rules::Abstraction, rules::Refusal> { rules::abstract_fully(net, budget) }
fn apply(net: &net::Net, step: &rules::Step, budget: &Budget) -> Result<rules::Outcome, rules::Refusal> { rules::apply(net, step, budget) }
fn matches(net: &net::Net, budget: &Budget) -> Result<Vec<rules::Step>, rules::Refusal> { rules::matches(net, budget) }
fn replace_place(net: &net::Net, place: &str, inner: &net::Net, budget: &Budget) -> Result<rules::Outcome, rules::Refusal> { rules::replace_place(net, place, inner, budget) }

fn Breach_2(structure::Breach { nodes, why, .. }: &structure::Breach) { let _: &Vec<net::Node> = nodes; let _: &String = why; }
fn Breach_is_2(it: structure::Breach) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Class(it: &structure::Class) { use structure::Class as It; match it { It::Ordinary => {} It::Pure => {} It::Elementary => {} It::StateMachine => {} It::MarkedGraph => {} It::FreeChoice => {} It::ExtendedFreeChoice => {} It::AsymmetricChoice => {} It::Workflow => {} It::Conservative => {} It::Connected => {} It::StronglyConnected => {} _ => {} } }
const _: &[structure::Class] = structure::Class::ALL;
fn Class_name(it: structure::Class) -> &'static str { structure::Class::name(it) }
fn Class_definition(it: structure::Class) -> &'static str { structure::Class::definition(it) }
fn Class_judge(it: structure::Class, net: &net::Net) -> Verdict<structure::Breach> { structure::Class::judge(it, net) }
fn Class_is(it: structure::Class) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Hash { it }
fn Cover(structure::Cover { components, uncovered, .. }: &structure::Cover) { let _: &Vec<Vec<net::PlaceId>> = components; let _: &Vec<net::PlaceId> = uncovered; }
fn Cover_is(it: structure::Cover) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq { it }
fn Cut(it: &structure::Cut) { use structure::Cut as It; match it { It::TooMany => {} It::Stopped(f0) => { let _: &Stopped = f0; } _ => {} } }
fn Cut_is(it: structure::Cut) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + Display { it }
fn Incidence(structure::Incidence { .. }: &structure::Incidence) {}
fn Incidence_of(net: &net::Net) -> Result<structure::Incidence, Reason> { structure::Incidence::of(net) }
fn Incidence_entry(it: &structure::Incidence, place: net::PlaceId, transition: net::TransitionId) -> i128 { structure::Incidence::entry(it, place, transition) }
fn Incidence_is(it: structure::Incidence) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Invariant<N>(structure::Invariant { .. }: &structure::Invariant<N>) {}
fn Invariant_weights<'it, N: Copy + Into<net::Node>>(it: &'it structure::Invariant<N>) -> &'it [(N, num_bigint::BigUint)] { <structure::Invariant<N>>::weights(it) }
fn Invariant_support<'it, N: Copy + Into<net::Node>>(it: &'it structure::Invariant<N>) -> impl ExactSizeIterator<Item = N> + Clone + 'it { <structure::Invariant<N>>::support(it) }
fn Invariant_sum<N: Copy + Into<net::Node>>(it: &structure::Invariant<N>, net: &net::Net) -> String { <structure::Invariant<N>>::sum(it, net) }
fn Invariant_equation(it: &structure::Invariant<net::PlaceId>, net: &net::Net) -> String { <structure::Invariant<net::PlaceId>>::equation(it, net) }
fn Invariant_is<N>(it: structure::Invariant<N>) -> impl Send where N: Send { it }
fn Invariant_is_2<N>(it: structure::Invariant<N>) -> impl Sync where N: Sync { it }
fn Invariant_is_3<N>(it: structure::Invariant<N>) -> impl UnwindSafe where N: UnwindSafe { it }
fn Invariant_is_4<N>(it: structure::Invariant<N>) -> impl RefUnwindSafe where N: RefUnwindSafe { it }
fn Invariant_is_5<N: Clone>(it: structure::Invariant<N>) -> impl Clone { it }
fn Invariant_is_6<N: Debug>(it: structure::Invariant<N>) -> impl Debug { it }
fn Invariant_is_7<N: PartialEq>(it: structure::Invariant<N>) -> impl PartialEq { it }
fn Invariant_is_8<N: Eq>(it: structure::Invariant<N>) -> impl Eq { it }
fn Invariant_is_9<N: Hash>(it: structure::Invariant<N>) -> impl Hash { it }
fn Listing<T>(structure::Listing { items, cut, .. }: &structure::Listing<T>) { let _: &Vec<T> = items; let _: &Option<structure::Cut> = cut; }
fn Listing_map<T, U>(it: structure::Listing<T>, convert: impl FnMut(T) -> U) -> structure::Listing<U> { <structure::Listing<T>>::map(it, convert) }
fn Listing_is<T>(it: structure::Listing<T>) -> impl Send where T: Send { it }
fn Listing_is_2<T>(it: structure::Listing<T>) -> impl Sync where T: Sync { it }
fn Listing_is_3<T>(it: structure::Listing<T>) -> impl UnwindSafe where T: UnwindSafe { it }
fn Listing_is_4<T>(it: structure::Listing<T>) -> impl RefUnwindSafe where T: RefUnwindSafe { it }
fn Listing_is_5<T: Clone>(it: structure::Listing<T>) -> impl Clone { it }
fn Listing_is_6<T: Debug>(it: structure::Listing<T>) -> impl Debug { it }
fn Listing_is_7<T: PartialEq>(it: structure::Listing<T>) -> impl PartialEq { it }
fn Listing_is_8<T: Eq>(it: structure::Listing<T>) -> impl Eq { it }
fn SequentialComponents<'a>(structure::SequentialComponents { .. }: &structure::SequentialComponents<'a>) {}
fn SequentialComponents_new<'a>(net: &'a net::Net, budget: &Budget) -> structure::SequentialComponents<'a> { <structure::SequentialComponents<'a>>::new(net, budget) }
fn SequentialComponents_cover<'a>(it: &mut structure::SequentialComponents<'a>) -> Result<structure::Cover, Stopped> { <structure::SequentialComponents<'a>>::cover(it) }
fn SequentialComponents_is<'a>(it: structure::SequentialComponents<'a>) -> impl Send + Sync + UnwindSafe + RefUnwindSafe { it }
fn place_invariants(net: &net::Net, limit: usize, budget: &Budget) -> Result<structure::Listing<structure::Invariant<net::PlaceId>>, Reason> { structure::place_invariants(net, limit, budget) }
fn siphons(net: &net::Net, limit: usize, budget: &Budget) -> structure::Listing<Vec<net::PlaceId>> { structure::siphons(net, limit, budget) }
fn transition_invariants(net: &net::Net, limit: usize, budget: &Budget) -> Result<structure::Listing<structure::Invariant<net::TransitionId>>, Reason> { structure::transition_invariants(net, limit, budget) }
fn traps(net: &net::Net, limit: usize, budget: &Budget) -> Result<structure::Listing<Vec<net::PlaceId>>, Reason> { structure::traps(net, limit, budget) }

fn Axioms(synthesis::Axioms { state_separation, forward_closure, .. }: &synthesis::Axioms) { let _: &Verdict<synthesis::Inseparable> = state_separation; let _: &Verdict<synthesis::NotClosed> = forward_closure; }
fn Axioms_check(system: &graph::TransitionSystem, budget: &Budget) -> synthesis::Axioms { synthesis::Axioms::check(system, budget) }
fn Axioms_hold(it: &synthesis::Axioms) -> Option<bool> { synthesis::Axioms::hold(it) }
fn Axioms_is(it: synthesis::Axioms) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Crossing(it: &synthesis::Crossing) { use synthesis::Crossing as It; match it { It::Enters => {} It::Leaves => {} It::Neither => {} } }
fn Crossing_is(it: synthesis::Crossing) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Inconsistency(synthesis::Inconsistency { event, steps, .. }: &synthesis::Inconsistency) { let _: &usize = event; let _: &[(usize, usize); 2] = steps; }
fn Inconsistency_describe(it: &synthesis::Inconsistency, system: &graph::TransitionSystem) -> String { synthesis::Inconsistency::describe(it, system) }
fn Inconsistency_is(it: synthesis::Inconsistency) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Inseparable(synthesis::Inseparable { states, .. }: &synthesis::Inseparable) { let _: &[usize; 2] = states; }
fn Inseparable_describe(it: &synthesis::Inseparable, system: &graph::TransitionSystem) -> String { synthesis::Inseparable::describe(it, system) }
fn Inseparable_is(it: synthesis::Inseparable) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Listed(synthesis::Listed { regions, is_whole, .. }: &synthesis::Listed) { let _: &Vec<synthesis::Region> = regions; let _: &bool = is_whole; }
fn Listed_is(it: synthesis::Listed) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn NotClosed(synthesis::NotClosed { event, state, .. }: &synthesis::NotClosed) { let _: &usize = event; let _: &usize = state; }
fn NotClosed_describe(it: &synthesis::NotClosed, system: &graph::TransitionSystem) -> String { synthesis::NotClosed::describe(it, system) }
fn NotClosed_is(it: synthesis::NotClosed) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Places(it: &synthesis::Places) { use synthesis::Places as It; match it { It::Minimal => {} It::All => {} _ => {} } }
fn Places_is(it: synthesis::Places) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + Hash { it }
fn Region(synthesis::Region { .. }: &synthesis::Region) {}
fn Region_of(system: &graph::TransitionSystem, members: impl IntoIterator<Item = usize>) -> Result<synthesis::Region, synthesis::Inconsistency> { synthesis::Region::of(system, members) }
fn Region_states<'it>(it: &'it synthesis::Region) -> impl Iterator<Item = usize> + 'it { synthesis::Region::states(it) }
fn Region_size(it: &synthesis::Region) -> usize { synthesis::Region::size(it) }
fn Region_events<'it>(it: &'it synthesis::Region, crossing: synthesis::Crossing) -> impl Iterator<Item = usize> + 'it { synthesis::Region::events(it, crossing) }
fn Region_describe(it: &synthesis::Region, system: &graph::TransitionSystem) -> String { synthesis::Region::describe(it, system) }
fn Region_is(it: synthesis::Region) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Synthesis(synthesis::Synthesis { net, regions, isomorphic, .. }: &synthesis::Synthesis) { let _: &net::Net = net; let _: &Vec<synthesis::Region> = regions; let _: &Verdict<()> = isomorphic; }
fn Synthesis_named_after(it: &synthesis::Synthesis, system: &graph::TransitionSystem, listed: &[synthesis::Region]) -> Result<net::Net, net::NetError> { synthesis::Synthesis::named_after(it, system, listed) }
fn Synthesis_is(it: synthesis::Synthesis) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug { it }
fn SynthesisError(it: &synthesis::SynthesisError) { use synthesis::SynthesisError as It; match it { It::NotElementary(f0) => { let _: &String = f0; } It::Empty => {} It::TooManyRegions => {} It::Stopped(f0) => { let _: &Stopped = f0; } It::Net(f0) => { let _: &net::NetError = f0; } _ => {} } }
fn SynthesisError_is(it: synthesis::SynthesisError) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display { it }
fn case_graph(net: &net::Net, budget: &Budget) -> Result<(graph::TransitionSystem, graph::MarkingGraph), Stopped> { synthesis::case_graph(net, budget) }
fn minimal_regions(system: &graph::TransitionSystem, most: usize, budget: &Budget) -> Result<synthesis::Listed, Stopped> { synthesis::minimal_regions(system, most, budget) }
fn synthesize(system: &graph::TransitionSystem, axioms: &synthesis::Axioms, places: synthesis::Places, budget: &Budget) -> Result<synthesis::Synthesis, synthesis::SynthesisError> { synthesis::synthesize(system, axioms, places, budget) }

fn Causality(unfolding::Causality { .. }: &unfolding::Causality) {}
fn Causality_around(net: &net::Net, chosen: net::Node) -> unfolding::Causality { unfolding::Causality::around(net, chosen) }
fn Causality_of(it: &unfolding::Causality, node: impl Into<net::Node>) -> unfolding::Relation { unfolding::Causality::of(it, node) }
fn Causality_is(it: unfolding::Causality) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Companion(it: &unfolding::Companion) { use unfolding::Companion as It; match it { It::Start => {} It::Event(f0) => { let _: &net::TransitionId = f0; } } }
fn Companion_is(it: unfolding::Companion) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Condition_2(unfolding::Condition { place, count, .. }: &unfolding::Condition) { let _: &net::PlaceId = place; let _: &Option<u64> = count; }
fn Condition_tokens(it: unfolding::Condition) -> u64 { unfolding::Condition::tokens(it) }
fn Condition_is_2(it: unfolding::Condition) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Event(unfolding::Event { transition, depth, cutoff, past_cutoff, .. }: &unfolding::Event) { let _: &net::TransitionId = transition; let _: &usize = depth; let _: &Option<unfolding::Companion> = cutoff; let _: &usize = past_cutoff; }
fn Event_is(it: unfolding::Event) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Extent(it: &unfolding::Extent) { use unfolding::Extent as It; match it { It::Complete => {} It::Depth { depth, unbounded } => { let _: &usize = depth; let _: &Option<net::PlaceId> = unbounded; } It::Events(f0) => { let _: &usize = f0; } } }
fn Extent_is(it: unfolding::Extent) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn NotOccurrenceNet(it: &unfolding::NotOccurrenceNet) { use unfolding::NotOccurrenceNet as It; match it { It::Shape(f0) => { let _: &net::NotElementary = f0; } It::TwoProducers(f0) => { let _: &net::PlaceId = f0; } It::Cycle(f0) => { let _: &net::Node = f0; } It::SelfConflict(f0) => { let _: &net::Node = f0; } _ => {} } }
fn NotOccurrenceNet_describe(it: unfolding::NotOccurrenceNet, net: &net::Net) -> String { unfolding::NotOccurrenceNet::describe(it, net) }
fn NotOccurrenceNet_is(it: unfolding::NotOccurrenceNet) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn Options(unfolding::Options { depth, past_cutoffs, events, run, .. }: &unfolding::Options) { let _: &Option<usize> = depth; let _: &usize = past_cutoffs; let _: &Option<usize> = events; let _: &net::Run = run; }
fn Options_is(it: unfolding::Options) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + Default + PartialEq + Eq + Hash { it }
fn Prefix(unfolding::Prefix { .. }: &unfolding::Prefix) {}
fn Prefix_net<'it>(it: &'it unfolding::Prefix) -> &'it net::Net { unfolding::Prefix::net(it) }
fn Prefix_condition(it: &unfolding::Prefix, condition: net::PlaceId) -> unfolding::Condition { unfolding::Prefix::condition(it, condition) }
fn Prefix_event(it: &unfolding::Prefix, event: net::TransitionId) -> unfolding::Event { unfolding::Prefix::event(it, event) }
fn Prefix_origin(it: &unfolding::Prefix, node: net::Node) -> net::Node { unfolding::Prefix::origin(it, node) }
fn Prefix_extent(it: &unfolding::Prefix) -> unfolding::Extent { unfolding::Prefix::extent(it) }
fn Prefix_cutoffs<'it>(it: &'it unfolding::Prefix) -> impl Iterator<Item = net::TransitionId> + 'it { unfolding::Prefix::cutoffs(it) }
fn Prefix_counted_places<'it>(it: &'it unfolding::Prefix) -> impl Iterator<Item = net::PlaceId> + 'it { unfolding::Prefix::counted_places(it) }
fn Prefix_history(it: &unfolding::Prefix, node: net::Node) -> net::Run { unfolding::Prefix::history(it, node) }
fn Prefix_locate(it: &unfolding::Prefix, run: &[net::TransitionId]) -> Result<net::Run, Stopped> { unfolding::Prefix::locate(it, run) }
fn Prefix_counting_remark(it: &unfolding::Prefix, folded: &net::Net) -> Option<String> { unfolding::Prefix::counting_remark(it, folded) }
fn Prefix_summary(it: &unfolding::Prefix, folded: &net::Net) -> String { unfolding::Prefix::summary(it, folded) }
fn Prefix_is(it: unfolding::Prefix) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq { it }
fn Relation(it: &unfolding::Relation) { use unfolding::Relation as It; match it { It::Same => {} It::Past => {} It::Future => {} It::Conflict => {} It::Concurrent => {} } }
fn Relation_is(it: unfolding::Relation) -> impl Send + Sync + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq { it }
fn unfold_2(net: &net::Net, options: &unfolding::Options, budget: &Budget) -> Result<unfolding::Prefix, Stopped> { unfolding::unfold(net, options, budget) }
