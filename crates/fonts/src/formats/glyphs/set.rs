//! The layers of a source as one glyph set: those that are processed, then those that they draw.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, VecDeque};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

use kurbo::Affine;
use rayon::prelude::*;

use super::draw::drawing::Drawing;
use super::draw::instance;
use super::draw::resolve::{Target, resolve};
use super::draw::smart::{Blend, poles};
use super::edit::anchors::Rescue;
use super::edit::rewrite;
use super::source::fault::Fault;
use super::source::font::Font;
use super::source::layer::Layer;
use super::source::shape::placement;
use super::source::{grid, nodes, vet};
use super::text::splice::Splices;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Component, Edit, Glyph};

enum Content {
    /// These shapes of the layer.
    Shapes(Range<usize>),
    /// A layer of several fills, as a component draws it. Each fill is a component of this.
    Fills,
    Blend(Blend),
}

struct Entry {
    layer: usize,
    content: Content,
    role: Role,
    components: Result<Vec<Component>, Fault>,
    /// It draws the composites that it uses as they were, so it must be decomposed if they must.
    is_detached: bool,
    /// It cannot be drawn faithfully, or uses an entry that cannot.
    is_unsupported: bool,
}

/// What is to be done to which layers.
pub struct Job {
    /// Indices into [`Font::layers`].
    pub layers: Vec<usize>,
    /// The layers that cannot go on using a composite once that is decomposed.
    pub detached: BTreeSet<usize>,
    /// The smart glyphs that must go on interpolating.
    pub smart_in_use: BTreeSet<usize>,
    pub is_package: bool,
    pub drop_hinting: bool,
}

pub struct Rewritten {
    pub splices: Splices,
    pub decomposed: Vec<usize>,
}

pub struct LayerSet<'f, 'a> {
    font: &'f Font<'a>,
    entries: Vec<Entry>,
    /// The entry that draws a whole layer, or its copy that never changes.
    whole_layers: HashMap<(usize, bool), usize>,
    /// The entries of blends, by their layers and the bits of their weights.
    blends: HashMap<Vec<(usize, u64)>, usize>,
    /// See [`vet::drawn_with_effects`].
    pinned: OnceLock<HashMap<usize, usize>>,
    job: &'f Job,
}

impl<'f, 'a> LayerSet<'f, 'a> {
    pub fn new(font: &'f Font<'a>, job: &'f Job) -> Self {
        let (entries, whole_layers, blends, pinned) = Default::default();
        let mut set = Self { font, entries, whole_layers, blends, pinned, job };
        for &layer in &job.layers {
            let index = set.add_layer(layer, Role::Editable, false);
            set.entries[index].is_detached = job.detached.contains(&layer);
        }
        // Linking an entry may add those that it draws.
        let mut linked = 0;
        while linked < set.entries.len() {
            let targets: Vec<_> =
                set.entries[linked..].par_iter().map(|e| set.targets(e)).collect();
            for targets in targets {
                if let Some(targets) = targets {
                    let is_detached = set.entries[linked].is_detached;
                    set.entries[linked].components = targets.map(|all| set.link(all, is_detached));
                }
                linked += 1;
            }
        }
        set.mark_unsupported();
        set
    }

    /// A helper is never reported itself, so its fault is told of the layers that draw it.
    fn mark_unsupported(&mut self) {
        let mut faults: Vec<_> = self.entries.par_iter().map(|e| self.draw(e).err()).collect();
        let mut users = vec![Vec::new(); self.entries.len()];
        for (user, entry) in self.entries.iter().enumerate() {
            let bases = entry.components.iter().flatten().flat_map(|component| &component.base);
            bases.for_each(|&base| users[base].push(user));
        }
        let is_unsupported = |&index: &usize| matches!(faults[index], Some(Fault::Unsupported(_)));
        let mut pending: VecDeque<_> =
            (0..faults.len()).filter(is_unsupported).map(|index| (index, index)).collect();
        while let Some((index, source)) = pending.pop_front() {
            for &user in &users[index] {
                if faults[user].is_none() {
                    faults[user] = faults[source].clone().map(|f| f.within(&self.name(source)));
                    pending.push_back((user, source));
                }
            }
        }
        for (entry, fault) in self.entries.iter_mut().zip(faults) {
            let Some(Fault::Unsupported(cause)) = fault else { continue };
            entry.is_unsupported = true;
            if entry.role == Role::Editable {
                entry.role = Role::Unsupported(cause);
            }
        }
    }

    /// The index in [`Font::layers`] of what an entry draws.
    pub fn layer_of(&self, index: usize) -> usize {
        self.entries[index].layer
    }

    fn add(&mut self, layer: usize, content: Content, role: Role) -> usize {
        self.entries.push(Entry {
            layer,
            content,
            role,
            components: Ok(Vec::new()),
            is_detached: false,
            is_unsupported: false,
        });
        self.entries.len() - 1
    }

    fn add_layer(&mut self, layer: usize, role: Role, is_copy: bool) -> usize {
        if let Some(&index) = self.whole_layers.get(&(layer, is_copy)) {
            return index;
        }
        let fills = self.font.layers[layer].fills().into_iter();
        let fills: Vec<_> =
            fills.map(|fill| self.add(layer, Content::Shapes(fill), role.clone())).collect();
        let mut whole = fills[0];
        if fills.len() > 1 {
            whole = self.add(layer, Content::Fills, Role::Helper);
            let component = |fill| Component { base: Ok(fill), transform: Affine::IDENTITY };
            self.entries[whole].components = Ok(fills.into_iter().map(component).collect());
        }
        self.entries[whole].is_detached = is_copy;
        self.whole_layers.insert((layer, is_copy), whole);
        whole
    }

    fn add_blend(&mut self, blend: Blend) -> usize {
        let key = blend.parts.iter().map(|&(layer, weight)| (layer, weight.to_bits())).collect();
        let index = *self.blends.entry(key).or_insert(self.entries.len());
        if index == self.entries.len() {
            self.add(blend.parts[0].0, Content::Blend(blend), Role::Helper);
        }
        index
    }

    /// What the stored components of an entry draw, and where.
    fn targets(&self, entry: &Entry) -> Option<Result<Vec<(Target, Affine)>, Fault>> {
        let Content::Shapes(range) = &entry.content else { return None };
        let layer = &self.font.layers[entry.layer];
        let target = |component| {
            let target = resolve(self.font, layer, component)?;
            let transform = placement(component)? * target.shift(self.font);
            Ok((target, transform))
        };
        Some(
            layer.shapes()[range.clone()]
                .iter()
                .filter_map(|s| s.component())
                .map(target)
                .collect(),
        )
    }

    fn link(&mut self, targets: Vec<(Target, Affine)>, is_detached: bool) -> Vec<Component> {
        let component = |(target, transform)| {
            let base = match target {
                Target::Layer(layer) => {
                    let is_copy =
                        is_detached && self.font.layers[layer].base_names().next().is_some();
                    Ok(self.add_layer(layer, Role::Helper, is_copy))
                }
                Target::Blend(blend) => Ok(self.add_blend(blend)),
                Target::Missing(name) => Err(name),
            };
            Component { base, transform }
        };
        targets.into_iter().map(component).collect()
    }

    fn draw(&self, entry: &Entry) -> Result<Glyph, Fault> {
        let layer = &self.font.layers[entry.layer];
        let contours = match &entry.content {
            Content::Shapes(range) => {
                Drawing::exported(self.font, layer, range.clone())?.into_contours()
            }
            Content::Fills => Vec::new(),
            Content::Blend(blend) => instance::draw(self.font, blend)?,
        };
        Ok(Glyph { contours, components: entry.components.clone()? })
    }

    fn stored(&self, index: usize) -> &Layer<'a> {
        &self.font.layers[self.layer_of(index)]
    }

    /// As much of an unsupported entry as is known, from which the loop tells whether a change to a
    /// base would alter it.
    fn sketch(&self, entry: &Entry) -> Glyph {
        let shapes = match &entry.content {
            Content::Shapes(range) => {
                self.font.layers[entry.layer].shapes()[range.clone()].to_vec()
            }
            _ => Vec::new(),
        };
        let paths = shapes.into_iter().filter_map(|shape| nodes::read(shape.path()?).ok());
        let contours =
            paths.map(|nodes| nodes::contour(&nodes)).filter(|c| c.count_segments().is_ok());
        Glyph {
            contours: contours.collect(),
            components: entry.components.clone().unwrap_or_default(),
        }
    }

    /// Whether other glyphs interpolate this layer as a smart component.
    fn is_pole_in_use(&self, index: usize) -> bool {
        let layer = self.stored(index);
        let master = self.font.master_layer(layer.glyph, layer.master);
        let poles = master.map(|master| poles(self.font, master)).unwrap_or_default();
        self.job.smart_in_use.contains(&layer.glyph)
            && (self.font.glyphs[layer.glyph].has_own_axes
                || (poles.len() > 1 && poles.contains(&self.layer_of(index))))
    }
}

impl GlyphSet for LayerSet<'_, '_> {
    type Stored = Rewritten;

    fn conventions(&self) -> Conventions {
        Conventions {
            grid: self.font.grid,
            integers_only: false,
            rounds_components: true,
            reverses_mirrored: true,
            mixes_components: true,
            units_per_em: self.font.units_per_em,
        }
    }

    fn glyph_count(&self) -> usize {
        self.entries.len()
    }

    fn name(&self, index: usize) -> Cow<'_, str> {
        Cow::Borrowed(&self.font.glyph_of(self.layer_of(index)).name)
    }

    fn layer(&self, index: usize) -> Option<String> {
        let layer = self.stored(index);
        (self.font.masters.len() > 1 || !layer.is_master).then(|| self.font.label(layer))
    }

    fn file(&self, index: usize) -> Option<PathBuf> {
        self.job.is_package.then(|| self.font.glyph_of(self.layer_of(index)).file.path.clone())
    }

    fn role(&self, index: usize) -> Role {
        self.entries[index].role.clone()
    }

    fn may_have_components(&self, index: usize) -> bool {
        self.entries[index].components.as_ref().is_ok_and(|components| !components.is_empty())
    }

    /// Corners and erased open corners leave points off the grid that are stored nowhere.
    fn rounds_whole(&self, index: usize) -> bool {
        grid::holds_nodes(self.stored(index), self.font.grid)
    }

    fn decomposes_whole(&self, index: usize, decomposed: &[usize]) -> bool {
        Rescue::plan(self.font, self.stored(index), decomposed).falls_short
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        let entry = &self.entries[index];
        Ok(Cow::Owned(if entry.is_unsupported { self.sketch(entry) } else { self.draw(entry)? }))
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Rewritten>, GlyphError> {
        let layer = self.stored(index);
        let range = match &self.entries[index].content {
            Content::Shapes(range) if !self.is_pole_in_use(index) => range.clone(),
            _ => return Err(GlyphError("other glyphs interpolate it as a smart component".into())),
        };
        let pinned = self.pinned.get_or_init(|| vet::drawn_with_effects(self.font));
        if let Some(&user) = pinned.get(&layer.glyph) {
            let user = &self.font.glyphs[user].name;
            return Err(GlyphError(format!("'{user}' draws it in a way that only Glyphs can")));
        }
        if layer.painted && !edit.decomposed.is_empty() {
            return Err(GlyphError(
                "its component has a paint, which its paths would not have".into(),
            ));
        }
        let Encoded { data: splices, dropped } =
            rewrite::rewrite(self.font, layer, range, edit, self.job.drop_hinting)?;
        Ok(Encoded { data: Rewritten { splices, decomposed: edit.decomposed.clone() }, dropped })
    }
}
