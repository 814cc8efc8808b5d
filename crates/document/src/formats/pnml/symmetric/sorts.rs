//! Sorts, as colour sets. Each is declared when it is first needed.

use roxmltree::Node;

use super::{Colours, integer, literal, only_child, title, unknown};
use crate::formats::xml::{children, elements, error_at, required, tag};
use crate::formats::{ReadError, limits};

pub(super) struct Sort {
    pub(super) name: String,
    pub(super) form: Form,
}

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    Dot,
    Truth,
    Integer,
    Range(i64, i64),
    Enumeration,
    Product(Vec<usize>),
    /// Of this sort, with the members of each part.
    Partition(usize, Vec<(String, Vec<String>)>),
}

impl<'a, 'i> Colours<'a, 'i> {
    pub(super) fn sort(&mut self, node: Node<'a, 'i>, depth: usize) -> Result<usize, ReadError> {
        self.definition(node, None, depth)
    }

    pub(super) fn named_sort(
        &mut self,
        node: Node<'a, 'i>,
        depth: usize,
    ) -> Result<usize, ReadError> {
        let id = required(node, "id")?;
        if let Some(known) = self.sort_ids.get(id) {
            return Ok(*known);
        }
        if depth > limits::NESTING.most {
            return Err(error_at(node, "this sort is made of itself"));
        }
        let sort = match tag(node) {
            "namedsort" => self.definition(only_child(node)?, Some(title(node)), depth + 1)?,
            "partition" => self.partition(node, depth + 1)?,
            _ => return Err(unknown(node)),
        };
        self.sort_ids.insert(id, sort);
        Ok(sort)
    }

    fn definition(
        &mut self,
        node: Node<'a, 'i>,
        name: Option<&str>,
        depth: usize,
    ) -> Result<usize, ReadError> {
        let form = match tag(node) {
            "usersort" => return self.named_sort(self.find(node, "declaration")?, depth),
            "dot" => Form::Dot,
            "bool" => Form::Truth,
            "integer" | "natural" | "positive" => Form::Integer,
            "finiteintrange" => Form::Range(integer(node, "start")?, integer(node, "end")?),
            "cyclicenumeration" | "finiteenumeration" => {
                return self.enumeration(
                    name.unwrap_or("Sort"),
                    elements(node).collect(),
                    "feconstant",
                );
            }
            "productsort" => {
                let factors = elements(node).map(|it| self.sort(it, depth));
                match &factors.collect::<Result<Vec<_>, _>>()?[..] {
                    [] => Form::Dot,
                    [only] => return Ok(*only),
                    factors => Form::Product(factors.to_vec()),
                }
            }
            _ => return Err(unknown(node)),
        };
        Ok(match name {
            Some(name) => self.declare(name, form),
            None => self.unnamed(form),
        })
    }

    pub(super) fn dot(&mut self) -> usize {
        self.unnamed(Form::Dot)
    }

    /// The first sort of this form.
    pub(super) fn unnamed(&mut self, form: Form) -> usize {
        let known = self.sorts.iter().position(|it| it.form == form);
        let name = match form {
            Form::Dot => "Dot",
            Form::Truth => "Bool",
            Form::Integer => "Integer",
            Form::Range(..) => "Range",
            _ => "Product",
        };
        known.unwrap_or_else(|| self.declare(name, form))
    }

    fn declare(&mut self, wanted: &str, form: Form) -> usize {
        let definition = match &form {
            Form::Dot => "unit".to_owned(),
            Form::Truth => "bool".to_owned(),
            Form::Range(low, high) => format!("int with {}..{}", literal(*low), literal(*high)),
            Form::Product(factors) => {
                let names = Vec::from_iter(factors.iter().map(|it| self.sorts[*it].name.as_str()));
                format!("product {}", names.join(" * "))
            }
            _ => "int".to_owned(),
        };
        let name = self.fresh_name(wanted, "Sort");
        self.declarations += &format!("colset {name} = {definition};\n");
        self.sorts.push(Sort { name, form });
        self.sorts.len() - 1
    }

    fn enumeration(
        &mut self,
        wanted: &str,
        members: Vec<Node<'a, 'i>>,
        kind: &str,
    ) -> Result<usize, ReadError> {
        let (name, sort, mut names) =
            (self.fresh_name(wanted, "Sort"), self.sorts.len(), Vec::new());
        for member in members {
            if tag(member) != kind {
                return Err(unknown(member));
            }
            let own = self.fresh_name(title(member), &name.to_lowercase());
            self.values.insert(required(member, "id")?, (own.clone(), sort));
            names.push(own);
        }
        self.declarations += &format!("colset {name} = with {};\n", names.join(" | "));
        self.sorts.push(Sort { name, form: Form::Enumeration });
        Ok(sort)
    }

    fn partition(&mut self, node: Node<'a, 'i>, depth: usize) -> Result<usize, ReadError> {
        let base = elements(node).find(|it| tag(*it) != "partitionelement");
        let base =
            self.sort(base.ok_or_else(|| error_at(node, "this partition has no sort"))?, depth)?;
        let sort = self.enumeration(
            title(node),
            children(node, "partitionelement").collect(),
            "partitionelement",
        )?;
        let mut parts = Vec::new();
        for part in children(node, "partitionelement") {
            let members = elements(part).map(|it| Ok(self.term(it, Some(base), depth)?.text));
            let members = members.collect::<Result<_, ReadError>>()?;
            parts.push((self.values[required(part, "id")?].0.clone(), members));
        }
        self.sorts[sort].form = Form::Partition(base, parts);
        Ok(sort)
    }

    /// The name of a function on the sort, which `clauses` defines from that name and the sort.
    pub(super) fn function(
        &mut self,
        verb: &'static str,
        sort: usize,
        clauses: impl Fn(&str, &Sort) -> String,
    ) -> String {
        if let Some(name) = self.functions.get(&(verb, sort)) {
            return name.clone();
        }
        let name = self.fresh_name(&format!("{verb}_{}", self.sorts[sort].name), "f");
        self.declarations += &format!("fun {};\n", clauses(&name, &self.sorts[sort]));
        self.functions.insert((verb, sort), name.clone());
        name
    }
}
