//! What is chosen in the dialog that composes nets, and what comes of it.

use refinet_core::compose::Gluing;
use refinet_core::words::listed;
use refinet_document::compose::{self, By};
use refinet_document::model::{Id, Project};
use refinet_document::scene::{Decor, Drawing, Scene};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Labels,
    Interface,
    Places,
}

#[derive(Clone, PartialEq)]
pub(super) struct Recipe {
    pub(super) kind: Kind,
    /// In the order in which they were chosen.
    pub(super) parts: Vec<Id>,
    pub(super) interface: Option<Id>,
    /// `None` is whichever the maps suggest.
    pub(super) gluing: Option<Gluing>,
    pub(super) has_attacker: bool,
}

/// The picture of the result, and its remarks; or why there is none.
pub(super) type Trial = Result<(Scene, Vec<String>), String>;

impl Recipe {
    fn by(&self, project: &Project) -> Result<By, String> {
        match (self.kind, self.parts.len(), &self.interface) {
            (Kind::Labels, 2.., _) => Ok(By::Labels),
            (Kind::Labels | Kind::Interface, ..) if project.nets.len() < 2 => {
                Err("this project has only one net. Add another with + in the list of nets, or choose Compose ▸ Start from a pattern".to_owned())
            }
            (Kind::Labels, ..) => Err("choose two nets or more".to_owned()),
            (Kind::Places, 1.., _) => Ok(By::Places),
            (Kind::Places, ..) => Err("choose the root, and then its services".to_owned()),
            (Kind::Interface, 2, Some(net)) => {
                let gluing = self.gluing.unwrap_or_else(|| project.likely_gluing(net, &self.parts));
                Ok(By::Interface { net: net.clone(), gluing })
            }
            (Kind::Interface, ..) => Err("choose two nets and their interface".to_owned()),
        }
    }

    /// Adds the composition, or gives `changing` this recipe.
    pub(super) fn apply(&self, project: &mut Project, changing: Option<&Id>) -> Result<Id, String> {
        let by = self.by(project)?;
        let names = self.parts.iter().filter_map(|id| Some(project.net(id)?.name.clone()));
        let name = match self.kind {
            Kind::Places => format!("{} tree", listed(names.take(1))),
            _ => listed(names),
        };
        let whole = match changing {
            Some(whole) => whole.clone(),
            None => project
                .compose(&name, by.clone(), self.parts.clone())
                .map_err(|why| why.to_string())?,
        };
        if let Some(sheet) = project.net_mut(&whole) {
            let attacker =
                self.parts.get(1).filter(|_| self.has_attacker && self.kind == Kind::Interface);
            sheet.composition.reshape(by, self.parts.clone());
            sheet.composition.set_attacker(attacker.cloned());
        }
        Ok(whole)
    }

    pub(super) fn try_out(&self, mut project: Project) -> Trial {
        let whole = self.apply(&mut project, None)?;
        let sheet = project.net(&whole).ok_or("there is no result")?;
        let (drawing, mut decor) = (Drawing::new(sheet), Decor::default());
        compose::decorate(&project, sheet, &drawing, &mut decor);
        Ok((
            drawing.scene(&decor),
            sheet.composition.remarks().iter().map(|it| it.0.clone()).collect(),
        ))
    }
}
