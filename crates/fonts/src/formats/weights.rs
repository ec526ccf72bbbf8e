//! How much each source counts at a location, by the OpenType variation model.

use std::collections::HashMap;

use fontdrasil::coords::{NormalizedCoord, NormalizedLocation};
use fontdrasil::types::Tag;
use fontdrasil::variations::{RoundingBehaviour, VariationModel};

// The model takes time with the cube of the sources.
const MOST_SOURCES: usize = 256;
const MOST_AXES: usize = 64;

/// Why there are no weights, in words for the user.
pub struct NoWeights(pub String);

pub fn check_size(sources: usize, axes: usize) -> Result<(), NoWeights> {
    if sources > MOST_SOURCES || axes > MOST_AXES {
        let limits = format!("{MOST_SOURCES} layers or {MOST_AXES} axes");
        return Err(NoWeights(format!("it interpolates more than the limit of {limits}")));
    }
    Ok(())
}

/// A weight for each of the normalized `places`, of which the first is at zero. Of two at one place,
/// the first counts.
pub fn weights(
    places: &[Vec<f64>],
    wanted: &[f64],
    extrapolate: bool,
) -> Result<Vec<f64>, NoWeights> {
    check_size(places.len(), wanted.len())?;
    if !places.iter().flatten().chain(wanted).all(|value| value.is_finite()) {
        return Err(NoWeights("an axis coordinate is not a finite number".into()));
    }
    // The model names axes by tag. These sort in the axes' order.
    let axes: Vec<Tag> = (0..wanted.len() as u32).map(Tag::from_u32).collect();
    let location = |place: &[f64]| -> NormalizedLocation {
        axes.iter().copied().zip(place.iter().map(|&value| NormalizedCoord::new(value))).collect()
    };
    // Interpolating one unit vector for each source gives the weights.
    let mut units = HashMap::new();
    for (source, place) in places.iter().enumerate() {
        let unit = (0..places.len()).map(|other| f64::from(other == source));
        units.entry(location(place)).or_insert_with(|| unit.collect::<Vec<f64>>());
    }
    let new = if extrapolate { VariationModel::new_extrapolating } else { VariationModel::new };
    let model = new(units.keys().cloned().collect(), axes.clone());
    let deltas = model.deltas_with_rounding(&units, RoundingBehaviour::None);
    let deltas = deltas.map_err(|error| NoWeights(error.to_string()))?;
    Ok(model.interpolate_from_deltas(&location(wanted), &deltas))
}
