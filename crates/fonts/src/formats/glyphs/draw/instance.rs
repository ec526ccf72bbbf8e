//! Draws a component that is interpolated: a smart component, or any in a brace layer that its base
//! does not have.

use kurbo::Affine;

use super::drawing::{Drawing, MOST_POINTS};
use super::resolve::{Target, resolve};
use super::smart::Blend;
use crate::formats::glyphs::source::fault::Fault;
use crate::formats::glyphs::source::font::Font;
use crate::formats::glyphs::source::hints::{self, Kind};
use crate::formats::glyphs::source::layer::Layer;
use crate::formats::glyphs::source::nodes::{self, Node};
use crate::formats::glyphs::source::shape::{Shape, base_name, placement};
use crate::formats::glyphs::source::version::Version;
use crate::formats::open_corners;
use crate::model::limits::COMPONENT_DEPTH;
use crate::model::outline::Contour;

/// What visiting a layer costs, in points, so that empty layers add up too.
const VISIT_COST: usize = 64;
/// Nested smart components draw each of their poles, so the work is a multiple of the result.
const WORK_LIMIT: usize = 4 * MOST_POINTS;

/// The contours of a blend, those of its components included.
pub fn draw(font: &Font, blend: &Blend) -> Result<Vec<Contour>, Fault> {
    Painter { font, ancestors: Vec::new(), work: 0 }.finished(blend)
}

/// What a component of a smart glyph draws before open corners are erased, which is how
/// glyphs-reader gives it.
pub fn draw_unfinished(font: &Font, target: &Target) -> Result<Vec<Contour>, Fault> {
    let mut painter = Painter { font, ancestors: Vec::new(), work: 0 };
    painter.target(target, true)
}

struct Painter<'f, 'a> {
    font: &'f Font<'a>,
    /// The layers through which the current one was reached.
    ancestors: Vec<usize>,
    work: usize,
}

impl Painter<'_, '_> {
    /// The open corners of a smart component are erased once it is interpolated.
    fn finished(&mut self, blend: &Blend) -> Result<Vec<Contour>, Fault> {
        let mut contours = self.blend(blend)?;
        let master = &self.font.masters[self.font.layers[blend.parts[0].0].master];
        for contour in contours.iter_mut().filter(|_| blend.is_smart && master.erases_open_corners)
        {
            if let Some(erased) = open_corners::erase(contour) {
                *contour = erased.contour;
            }
        }
        Ok(contours)
    }

    fn target(&mut self, target: &Target, is_in_pole: bool) -> Result<Vec<Contour>, Fault> {
        match target {
            Target::Layer(base) => self.layer(*base, false),
            Target::Blend(blend) if is_in_pole => self.blend(blend),
            Target::Blend(blend) => self.finished(blend),
            Target::Missing(name) => {
                Err(Fault::Unreadable(format!("its component '{name}' is missing")))
            }
        }
    }

    fn blend(&mut self, blend: &Blend) -> Result<Vec<Contour>, Fault> {
        if blend.parts.iter().any(|part| has_higher_order(&self.font.layers[part.0])) {
            return Err(Fault::Unsupported("it has higher-order interpolation".into()));
        }
        if blend.is_smart {
            self.check_smart(blend)?;
        }
        let (first, weight) = blend.parts[0];
        let mut sum = self.layer(first, blend.is_smart)?;
        sum.iter_mut().for_each(|contour| *contour = contour.placed(Affine::scale(weight), false));
        for &(layer, weight) in blend.parts[1..].iter().filter(|part| part.1 != 0.0) {
            let part = self.layer(layer, blend.is_smart)?;
            let kinds =
                |contour: &Contour| Vec::from_iter(contour.points.iter().map(|p| p.is_on_curve()));
            if !sum.iter().map(kinds).eq(part.iter().map(kinds)) {
                let cause = "it is interpolated here, and its layers are not compatible";
                return Err(Fault::Unsupported(cause.into()));
            }
            let points = part.iter().flat_map(|contour| &contour.points);
            for (total, point) in sum.iter_mut().flat_map(|c| &mut c.points).zip(points) {
                total.x += weight * point.x;
                total.y += weight * point.y;
            }
        }
        Ok(sum)
    }

    /// Refuses what Glyphs interpolates and the compilers do not, since either result would change
    /// somebody's export.
    fn check_smart(&self, blend: &Blend) -> Result<(), Fault> {
        let plain_placements = |layer: &Layer| -> Result<Vec<Affine>, Fault> {
            let is_smart = |component| {
                let glyph = self.font.glyph_named(&base_name(component));
                glyph.is_some_and(|glyph| self.font.glyphs[glyph].is_smart())
            };
            let components = layer.shapes().into_iter().filter_map(Shape::component);
            components.filter(|&component| !is_smart(component)).map(placement).collect()
        };
        let first = plain_placements(&self.font.layers[blend.parts[0].0])?;
        for layer in blend.parts.iter().map(|part| &self.font.layers[part.0]) {
            let what =
                if layer.value.items_of("hints").any(|hint| hints::kind(hint) == Kind::Corner) {
                    "corner components"
                } else if plain_placements(layer)? != first {
                    "components that move"
                } else {
                    continue;
                };
            return Err(Fault::Unsupported(format!("it is a smart glyph with {what}")));
        }
        Ok(())
    }

    fn layer(&mut self, index: usize, is_pole: bool) -> Result<Vec<Contour>, Fault> {
        if self.ancestors.contains(&index) {
            return Err(Fault::Unreadable("its components are circular".into()));
        } else if self.ancestors.len() > COMPONENT_DEPTH {
            let cause = format!("its components nest deeper than the limit of {COMPONENT_DEPTH}");
            return Err(Fault::Unreadable(cause));
        }
        let layer = &self.font.layers[index];
        let shapes = layer.shapes();
        let drawing = match is_pole {
            true => Drawing::stored(layer, 0..shapes.len())?,
            false => Drawing::exported(self.font, layer, 0..shapes.len())?,
        };
        let mut contours = drawing.into_contours();
        self.spend(&contours)?;

        self.ancestors.push(index);
        for component in shapes.into_iter().filter_map(Shape::component) {
            let base = self.target(&resolve(self.font, layer, component)?, is_pole)?;
            self.spend(&base)?;
            let transform = placement(component)?;
            contours
                .extend(base.iter().map(|c| c.placed(transform, transform.determinant() < 0.0)));
        }
        self.ancestors.pop();
        let shift = Affine::translate(-layer.origin());
        Ok(contours.iter().map(|contour| contour.placed(shift, false)).collect())
    }

    fn spend(&mut self, contours: &[Contour]) -> Result<(), Fault> {
        self.work += VISIT_COST + contours.iter().map(|c| c.points.len()).sum::<usize>();
        if self.work > WORK_LIMIT { Err(Fault::too_many_segments()) } else { Ok(()) }
    }
}

fn has_higher_order(layer: &Layer) -> bool {
    let paths = || layer.shapes().into_iter().filter_map(Shape::path);
    layer.version == Version::Four
        && paths()
            .flat_map(|path| nodes::read(path).unwrap_or_default())
            .any(Node::has_higher_order)
}
