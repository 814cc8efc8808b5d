//! The function from concrete colours to abstract ones, place by place.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use crate::Budget;
use crate::colour::language::{
    Checker, ColourSet, Diagnostic, Fault, Machine, Program, Shape, Value, parse_function,
};
use crate::colour::marking::Bag;
use crate::colour::multiset::only_value;
use crate::colour::{ColouredMarking, ColouredNet, Failure, shortened};
use crate::net::PlaceId;

/// How the user abstracts one colour set of the concrete net.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SetRule {
    /// The set's name.
    pub set: String,
    /// The set's new definition, for [`derive`](super::derive).
    pub onto: String,
    /// A function or a table; it may be empty where the abstraction is evident.
    pub by: String,
}

/// Why there is no abstraction between two nets.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AbstractionError {
    /// They differ in more than their data; the text says how.
    #[error("the nets differ in more than their data: {0}")]
    Shape(String),
    /// The span lies in the rule's `by`.
    #[error("the abstraction of “{set}”: {message}")]
    Rule {
        /// The colour set whose rule is at fault.
        set: String,
        /// In bytes.
        span: Range<usize>,
        /// What is wrong there.
        message: String,
    },
    /// Evaluating gave up.
    #[error(transparent)]
    Failure(#[from] Failure),
}

#[derive(Debug)]
pub(super) struct Mapping {
    from: Arc<ColourSet>,
    to: Arc<ColourSet>,
    how: How,
}

#[derive(Debug)]
enum How {
    Function(Value),
    Constant(Value),
    Same,
    /// By position; by constructor for a union; one for all elements of a list.
    Parts(Vec<Option<Arc<Mapping>>>),
}

impl Mapping {
    pub(super) fn apply(&self, value: &Value, machine: &mut Machine) -> Result<Value, Failure> {
        let image = machine.restart().and_then(|()| self.image(value, machine));
        let checked = image.and_then(|image| match self.to.contains(&image, machine)? {
            true => Ok(image),
            false => Err(Fault::Other(format!(
                "{} is not in “{}”",
                shortened(image.to_string()),
                self.to.name
            ))),
        });
        checked.map_err(|fault| match fault {
            Fault::Stopped(stopped) => stopped.into(),
            _ => Failure::Refused(format!(
                "the abstraction of “{}” fails for {}: {fault}",
                self.from.name,
                shortened(self.from.show(value))
            )),
        })
    }

    fn image(&self, value: &Value, machine: &mut Machine) -> Result<Value, Fault> {
        match &self.how {
            How::Function(function) => machine.apply(function, value.clone()),
            How::Constant(constant) => Ok(constant.clone()),
            How::Same => Ok(value.clone()),
            How::Parts(parts) => {
                let images = value.items().iter().enumerate().map(|(index, item)| {
                    let part = &parts[value.tag().unwrap_or(index).min(parts.len() - 1)];
                    part.as_ref().map_or(Ok(item.clone()), |part| part.image(item, machine))
                });
                value.with_items(images.collect::<Result<_, _>>()?)
            }
        }
    }

    pub(super) fn of_bag(&self, bag: &Bag, machine: &mut Machine) -> Result<Bag, Failure> {
        let images =
            bag.entries().iter().map(|(value, count)| Ok((self.apply(value, machine)?, *count)));
        Ok(Bag::new(images.collect::<Result<_, Failure>>()?)?)
    }
}

/// Makes the mapping between two colour sets from the user's rules and from their forms.
pub(super) struct Mapper<'a> {
    concrete: &'a Program,
    abstracted: &'a Program,
    rules: &'a [SetRule],
    machine: Machine<'a>,
    made: HashMap<[*const ColourSet; 2], Arc<Mapping>>,
    /// For each rule that was tried: that it fitted somewhere, or why it never did.
    fits: HashMap<&'a str, Result<(), Diagnostic>>,
}

impl<'a> Mapper<'a> {
    pub(super) fn new(
        concrete: &'a Program,
        abstracted: &'a Program,
        rules: &'a [SetRule],
        budget: &'a Budget,
    ) -> Self {
        Self {
            concrete,
            abstracted,
            rules,
            machine: Machine::new(budget),
            made: HashMap::default(),
            fits: HashMap::default(),
        }
    }

    pub(super) fn mapping(
        &mut self,
        from: &Arc<ColourSet>,
        to: &Arc<ColourSet>,
    ) -> Result<Arc<Mapping>, AbstractionError> {
        let key = [Arc::as_ptr(from), Arc::as_ptr(to)];
        if let Some(made) = self.made.get(&key) {
            return Ok(made.clone());
        }
        let how = self.how(from, to)?;
        Ok(self
            .made
            .entry(key)
            .or_insert(Arc::new(Mapping { from: from.clone(), to: to.clone(), how }))
            .clone())
    }

    fn how(&mut self, from: &Arc<ColourSet>, to: &Arc<ColourSet>) -> Result<How, AbstractionError> {
        let mut refusal =
            Diagnostic::new(&(0..0), format!("say how its values become those of “{}”", to.name));
        if let Some(rule) =
            self.rules.iter().find(|it| *it.set == *from.name && !it.by.trim().is_empty())
        {
            match self.function(&rule.by, from, to) {
                Ok(function) => {
                    self.fits.insert(&rule.set, Ok(()));
                    return Ok(How::Function(function));
                }
                // One set can have different images on different places, of which the rule is for one.
                Err(error) => {
                    self.fits.entry(&rule.set).or_insert(Err(error.clone()));
                    refusal = error;
                }
            }
        }
        if let Some(only) = only_value(to) {
            return Ok(How::Constant(only));
        }
        let pairs: Vec<Option<[&Arc<ColourSet>; 2]>> = match (&from.shape, &to.base().shape) {
            (Shape::Alias(base) | Shape::Listed(base, _) | Shape::Tested(base, _), _) => {
                return self.how(base, to);
            }
            (Shape::Product(a), Shape::Product(b)) if a.len() == b.len() => {
                a.iter().zip(b).map(|it| Some(it.into())).collect()
            }
            (Shape::Record(ours, a, _), Shape::Record(theirs, b, _)) if ours == theirs => {
                a.iter().zip(b).map(|it| Some(it.into())).collect()
            }
            (Shape::List(a, _), Shape::List(b, _)) => vec![Some([a, b])],
            (Shape::Constructors(a), Shape::Constructors(b))
                if a.iter()
                    .map(|(it, of)| (it, of.is_some()))
                    .eq(b.iter().map(|(it, of)| (it, of.is_some()))) =>
            {
                a.iter()
                    .zip(b)
                    .map(|((_, a), (_, b))| a.as_ref().zip(b.as_ref()).map(Into::into))
                    .collect()
            }
            _ if from.type_digest == to.type_digest => return Ok(How::Same),
            _ => return Err(rule_error(&from.name, refusal)),
        };
        let parts = pairs.into_iter().map(|pair| pair.map(|[a, b]| self.mapping(a, b)).transpose());
        Ok(How::Parts(parts.collect::<Result<_, _>>()?))
    }

    fn function(
        &mut self,
        text: &str,
        from: &ColourSet,
        to: &ColourSet,
    ) -> Result<Value, Diagnostic> {
        let expr = parse_function(text)?;
        let (code, _) = Checker::for_abstraction(self.concrete, self.abstracted)
            .compile(&expr, &from.ty.to(&to.ty))?;
        self.machine.evaluate(&code).map_err(|fault| Diagnostic::new(&expr.span, fault.to_string()))
    }

    /// Refuses a rule that was tried and fitted nowhere.
    pub(super) fn finish(mut self) -> Result<(), AbstractionError> {
        let mut outcomes =
            self.rules.iter().filter_map(|it| Some((it, self.fits.remove(it.set.as_str())?)));
        outcomes.try_for_each(|(rule, fit)| fit.map_err(|error| rule_error(&rule.set, error)))
    }
}

pub(super) fn rule_error(set: &str, error: Diagnostic) -> AbstractionError {
    AbstractionError::Rule { set: set.to_owned(), span: error.span, message: error.message }
}

/// Two nets with the same nodes and arcs, and the abstraction of each place's colours.
#[derive(Debug)]
pub struct Abstraction<'a> {
    pub(super) concrete: &'a ColouredNet,
    pub(super) abstracted: &'a ColouredNet,
    places: Vec<Arc<Mapping>>,
}

impl<'a> Abstraction<'a> {
    /// A set without a rule is abstracted to the only abstract value, part by part, or to itself.
    pub fn new(
        concrete: &'a ColouredNet,
        abstracted: &'a ColouredNet,
        rules: &[SetRule],
        budget: &Budget,
    ) -> Result<Self, AbstractionError> {
        if let Some(difference) = difference(concrete, abstracted) {
            return Err(AbstractionError::Shape(difference));
        }
        let mut mapper = Mapper::new(&concrete.program, &abstracted.program, rules, budget);
        let places = concrete
            .skeleton()
            .places()
            .map(|it| mapper.mapping(concrete.set(it), abstracted.set(it)));
        let places = places.collect::<Result<_, _>>()?;
        mapper.finish()?;
        Ok(Self { concrete, abstracted, places })
    }

    pub(super) fn at(&self, place: PlaceId) -> &Mapping {
        &self.places[place.index()]
    }

    pub(in crate::colour) fn of_marking(
        &self,
        marking: &ColouredMarking,
        budget: &Budget,
    ) -> Result<ColouredMarking, Failure> {
        let mut machine = Machine::new(budget);
        let bags = self
            .places
            .iter()
            .zip(&marking.0)
            .map(|(mapping, bag)| mapping.of_bag(bag, &mut machine));
        Ok(ColouredMarking(bags.collect::<Result<_, _>>()?))
    }
}

fn difference(concrete: &ColouredNet, abstracted: &ColouredNet) -> Option<String> {
    let (ours, theirs) = (concrete.skeleton(), abstracted.skeleton());
    for (one, other) in [(concrete, theirs), (abstracted, ours)] {
        if let Some(node) =
            one.skeleton().nodes().find(|it| other.find(one.skeleton().id(*it)).is_none())
        {
            return Some(format!("only one has {}", one.name(node)));
        }
    }
    if ours.nodes().any(|node| theirs.find(ours.id(node)) != Some(node)) {
        return Some("their nodes are not of the same kinds or not in the same order".to_owned());
    }
    if let Some(place) =
        ours.places().find(|it| ours.place(*it).capacity != theirs.place(*it).capacity)
    {
        return Some(format!("the capacities of {} differ", concrete.name(place)));
    }
    let flows = |net: &ColouredNet, transition| -> Vec<_> {
        let flows = net.rule(transition).flows.iter();
        flows
            .map(|it| {
                (
                    it.place,
                    it.kind,
                    (it.kind == crate::net::ArcKind::Inhibitor).then_some(it.threshold),
                )
            })
            .collect()
    };
    let transition =
        ours.transitions().find(|it| flows(concrete, *it) != flows(abstracted, *it))?;
    Some(format!("the arcs of {} differ", concrete.name(transition)))
}
