//! The layers of a source as one glyph set: those that are processed, then those that they draw.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::PathBuf;

use kurbo::Affine;
use rayon::prelude::*;

use super::draw::drawing::Drawing;
use super::draw::instance;
use super::draw::resolve::{Blend, Target, poles, resolve};
use super::edit::anchors::Rescue;
use super::edit::rewrite;
use super::source::fault::Fault;
use super::source::font::Font;
use super::source::layer::{Layer, Shape, placement};
use super::source::nodes;
use super::text::splice::Splices;
use crate::model::glyph_set::{Conventions, Encoded, GlyphError, GlyphSet, Role};
use crate::model::outline::{Component, Edit, Glyph};

/// A stored third of a unit is this close to the grid that it was rounded to.
const OFF_GRID: f64 = 1e-3;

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
    job: &'f Job,
}

impl<'f, 'a> LayerSet<'f, 'a> {
    pub fn new(font: &'f Font<'a>, job: &'f Job) -> Self {
        let (entries, whole_layers, blends) = Default::default();
        let mut set = Self { font, entries, whole_layers, blends, job };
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
        let faults: Vec<_> = set.entries.par_iter().map(|entry| set.draw(entry).err()).collect();
        for (entry, fault) in set.entries.iter_mut().zip(faults) {
            if let Some(Fault::Unsupported(cause)) = fault {
                entry.role = Role::Unsupported(cause);
            }
        }
        set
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

    /// Whether other glyphs interpolate this layer as a smart component.
    fn is_pole_in_use(&self, index: usize) -> bool {
        let layer = self.stored(index);
        let master = self.font.master_layer(layer.glyph, layer.master);
        let poles = master.map(|master| poles(self.font, master)).unwrap_or_default();
        self.job.smart_in_use.contains(&layer.glyph)
            && poles.len() > 1
            && poles.contains(&self.layer_of(index))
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
        let grid = self.font.grid;
        let on_grid =
            |value: f64| (value - (value / grid).round() * grid).abs() < OFF_GRID.min(grid / 100.0);
        let paths = self.stored(index).shapes().into_iter().filter(|s| matches!(s, Shape::Path(_)));
        let mut nodes = paths.flat_map(|path| nodes::read(path.value()).unwrap_or_default());
        nodes.all(|node| on_grid(node.point.x) && on_grid(node.point.y))
    }

    fn decomposes_whole(&self, index: usize, decomposed: &[usize]) -> bool {
        Rescue::plan(self.font, self.stored(index), decomposed).falls_short
    }

    fn read(&self, index: usize) -> Result<Cow<'_, Glyph>, GlyphError> {
        Ok(Cow::Owned(self.draw(&self.entries[index])?))
    }

    fn encode(&self, index: usize, edit: &Edit) -> Result<Encoded<Rewritten>, GlyphError> {
        let layer = self.stored(index);
        let range = match &self.entries[index].content {
            Content::Shapes(range) if !self.is_pole_in_use(index) => range.clone(),
            _ => return Err(GlyphError("other glyphs interpolate it as a smart component".into())),
        };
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
