//! The inference of types by unification (Hindley–Milner). A variable can be constrained to admit
//! equality, to be ordered, to be a number, or to be a record with certain fields.

use super::Name;
use super::types::{Demands, Head, Scheme, Type};

/// Types can double with each declaration, so work on them is limited like an evaluation.
const MOST_WORK: usize = 4_000_000;
const DEEPEST: usize = 100;

#[derive(Clone, Debug)]
enum Slot {
    /// With the depth of the outermost `let` that can see it.
    Free(usize, Demands),
    Solved(Type),
}

pub(super) enum Clash {
    Differ,
    NoEquality,
    NoOrder,
    NoField(Name),
    TooLarge,
}

#[derive(Default)]
pub(super) struct Solver {
    slots: Vec<Slot>,
    pub(super) level: usize,
    work: usize,
}

impl Solver {
    pub(super) fn fresh(&mut self, demands: Demands) -> Type {
        self.slots.push(Slot::Free(self.level, demands));
        Type::Unknown(self.slots.len() - 1)
    }

    pub(super) fn resolve(&self, ty: &Type) -> Type {
        let mut ty = ty;
        while let Type::Unknown(index) = ty
            && let Slot::Solved(next) = &self.slots[*index]
        {
            ty = next;
        }
        ty.clone()
    }

    fn descend(&mut self, depth: usize) -> Result<usize, Clash> {
        self.work += 1;
        if self.work > MOST_WORK || depth > DEEPEST { Err(Clash::TooLarge) } else { Ok(depth + 1) }
    }

    pub(super) fn unify(&mut self, a: &Type, b: &Type, depth: usize) -> Result<(), Clash> {
        let depth = self.descend(depth)?;
        match (self.resolve(a), self.resolve(b)) {
            (Type::Unknown(a), Type::Unknown(b)) if a == b => Ok(()),
            // The younger points to the older, which keeps chains short.
            (Type::Unknown(a), Type::Unknown(b)) => {
                self.solve(a.max(b), &Type::Unknown(a.min(b)), depth)
            }
            (Type::Unknown(index), other) | (other, Type::Unknown(index)) => {
                self.solve(index, &other, depth)
            }
            (Type::Known(a, ours), Type::Known(b, theirs))
                if a == b && ours.len() == theirs.len() =>
            {
                ours.iter().zip(theirs.iter()).try_for_each(|(a, b)| self.unify(a, b, depth))
            }
            _ => Err(Clash::Differ),
        }
    }

    fn solve(&mut self, index: usize, ty: &Type, depth: usize) -> Result<(), Clash> {
        let Slot::Free(level, demands) = self.slots[index].clone() else { return Ok(()) };
        self.adopt(ty, index, level, demands.equality, depth)?;
        let is_ordered = matches!(
            ty,
            Type::Unknown(_) | Type::Known(Head::Int | Head::Real | Head::Text | Head::Char, _)
        );
        if demands.order && !is_ordered {
            return Err(Clash::NoOrder);
        }
        if demands.number
            && !matches!(ty, Type::Unknown(_) | Type::Known(Head::Int | Head::Real, _))
        {
            return Err(Clash::Differ);
        }
        self.slots[index] = Slot::Solved(ty.clone());
        if let Type::Unknown(other) = ty
            && let Slot::Free(_, theirs) = &mut self.slots[*other]
        {
            theirs.order |= demands.order;
            theirs.number |= demands.number;
        }
        demands
            .fields
            .iter()
            .try_for_each(|(label, field)| self.require_field(ty, label, field, depth))
    }

    fn require_field(
        &mut self,
        ty: &Type,
        label: &Name,
        field: &Type,
        depth: usize,
    ) -> Result<(), Clash> {
        let found = match self.resolve(ty) {
            Type::Unknown(index) => {
                let Slot::Free(level, demands) = &mut self.slots[index] else { return Ok(()) };
                let known =
                    demands.fields.iter().find(|(it, _)| it == label).map(|(_, ty)| ty.clone());
                if known.is_none() {
                    let (level, equality) = (*level, demands.equality);
                    demands.fields.push((label.clone(), field.clone()));
                    return self.adopt(field, index, level, equality, depth);
                }
                known
            }
            Type::Known(Head::Record(labels), parts) => {
                labels.iter().position(|it| it == label).map(|index| parts[index].clone())
            }
            Type::Known(Head::Tuple, parts) => {
                label.parse::<usize>().ok().and_then(|n| parts.get(n.checked_sub(1)?).cloned())
            }
            _ => None,
        };
        self.unify(&found.ok_or_else(|| Clash::NoField(label.clone()))?, field, depth)
    }

    /// Makes `ty` a part of the variable `owner`: it may not contain it, and inherits from it.
    fn adopt(
        &mut self,
        ty: &Type,
        owner: usize,
        level: usize,
        equality: bool,
        depth: usize,
    ) -> Result<(), Clash> {
        let depth = self.descend(depth)?;
        let parts = match self.resolve(ty) {
            Type::Unknown(index) if index == owner => return Err(Clash::Differ),
            Type::Unknown(index) => {
                let Slot::Free(own, demands) = &mut self.slots[index] else { return Ok(()) };
                *own = level.min(*own);
                demands.equality |= equality;
                demands.fields.iter().map(|(_, field)| field.clone()).collect()
            }
            Type::Known(Head::Function, _) if equality => return Err(Clash::NoEquality),
            Type::Known(_, parts) => parts,
            Type::Generic(_) => return Ok(()),
        };
        parts.iter().try_for_each(|part| self.adopt(part, owner, level, equality, depth))
    }

    /// Makes parameters of the variables that nothing outside the present `let` can see.
    pub(super) fn generalise(&mut self, ty: &Type) -> Result<Scheme, Clash> {
        let mut found = Vec::new();
        let body = self.abstracted(ty, &mut found, 0)?;
        Ok(Scheme { parameters: found.into_iter().map(|(_, demands)| demands).collect(), body })
    }

    fn abstracted(
        &mut self,
        ty: &Type,
        found: &mut Vec<(usize, Demands)>,
        depth: usize,
    ) -> Result<Type, Clash> {
        let depth = self.descend(depth)?;
        match self.resolve(ty) {
            Type::Known(head, parts) => {
                let parts = parts.iter().map(|part| self.abstracted(part, found, depth));
                Ok(Type::Known(head, parts.collect::<Result<_, _>>()?))
            }
            Type::Unknown(index) => {
                self.work += found.len();
                if let Some(parameter) = found.iter().position(|(it, _)| *it == index) {
                    return Ok(Type::Generic(parameter));
                }
                match self.slots[index].clone() {
                    Slot::Free(level, mut demands) if level > self.level => {
                        for (_, field) in &mut demands.fields {
                            *field = self.abstracted(field, found, depth)?;
                        }
                        found.push((index, demands));
                        Ok(Type::Generic(found.len() - 1))
                    }
                    _ => Ok(Type::Unknown(index)),
                }
            }
            generic => Ok(generic),
        }
    }

    pub(super) fn instantiate(&mut self, scheme: &Scheme) -> Result<Type, Clash> {
        if scheme.parameters.is_empty() {
            return Ok(scheme.body.clone());
        }
        let first = self.slots.len();
        for mut demands in scheme.parameters.iter().cloned() {
            for (_, field) in &mut demands.fields {
                *field = self.substituted(field, first, 0)?;
            }
            self.fresh(demands);
        }
        self.substituted(&scheme.body, first, 0)
    }

    fn substituted(&mut self, ty: &Type, first: usize, depth: usize) -> Result<Type, Clash> {
        let depth = self.descend(depth)?;
        Ok(match ty {
            Type::Generic(parameter) => Type::Unknown(first + parameter),
            Type::Known(head, parts) if !parts.is_empty() => {
                let parts = parts.iter().map(|part| self.substituted(part, first, depth));
                Type::Known(head.clone(), parts.collect::<Result<_, _>>()?)
            }
            _ => ty.clone(),
        })
    }

    /// For a message; what lies deep or far is left out.
    pub(super) fn show(&self, ty: &Type) -> String {
        self.shown(ty, 0, false)
    }

    fn shown(&self, ty: &Type, depth: usize, is_operand: bool) -> String {
        let (head, parts) = match self.resolve(ty) {
            _ if depth > 4 => return "…".to_owned(),
            Type::Known(head, parts) => (head, parts),
            Type::Unknown(index) if matches!(&self.slots[index], Slot::Free(_, it) if it.number) => {
                return "int or real".to_owned();
            }
            _ => return "_".to_owned(),
        };
        let shown = parts.iter().take(8).map(|part| self.shown(part, depth + 1, true));
        let shown: Vec<String> = shown.collect();
        let bracketed = |text: String| if is_operand { format!("({text})") } else { text };
        match head {
            Head::Int => "int".to_owned(),
            Head::Real => "real".to_owned(),
            Head::Bool => "bool".to_owned(),
            Head::Text => "string".to_owned(),
            Head::Char => "char".to_owned(),
            Head::Tuple if parts.is_empty() => "unit".to_owned(),
            Head::List => shown.concat() + " list",
            Head::Option => shown.concat() + " option",
            Head::Function => bracketed(shown.join(" -> ")),
            Head::Tuple => bracketed(shown.join(" * ")),
            Head::Record(labels) => {
                let fields = labels.iter().zip(shown).map(|(label, ty)| format!("{label}: {ty}"));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            Head::Data(name, _) => name.to_string(),
        }
    }
}
