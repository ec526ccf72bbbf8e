//! The tables that are read or changed.

use read_fonts::types::Tag;

pub const AVAR: Tag = Tag::new(b"avar");
pub const BASE: Tag = Tag::new(b"BASE");
pub const CFF: Tag = Tag::new(b"CFF ");
pub const CFF2: Tag = Tag::new(b"CFF2");
pub const CMAP: Tag = Tag::new(b"cmap");
pub const COLR: Tag = Tag::new(b"COLR");
pub const DSIG: Tag = Tag::new(b"DSIG");
pub const EXTENDED_GLYF: Tag = Tag::new(b"GLYF");
pub const EXTENDED_GVAR: Tag = Tag::new(b"GVAR");
pub const FVAR: Tag = Tag::new(b"fvar");
pub const GDEF: Tag = Tag::new(b"GDEF");
pub const GLYF: Tag = Tag::new(b"glyf");
pub const GPOS: Tag = Tag::new(b"GPOS");
pub const GVAR: Tag = Tag::new(b"gvar");
pub const HDMX: Tag = Tag::new(b"hdmx");
pub const HEAD: Tag = Tag::new(b"head");
pub const HHEA: Tag = Tag::new(b"hhea");
pub const HMTX: Tag = Tag::new(b"hmtx");
pub const HVAR: Tag = Tag::new(b"HVAR");
pub const LOCA: Tag = Tag::new(b"loca");
pub const LTSH: Tag = Tag::new(b"LTSH");
pub const MAXP: Tag = Tag::new(b"maxp");
pub const POST: Tag = Tag::new(b"post");
pub const VARC: Tag = Tag::new(b"VARC");
pub const VDMX: Tag = Tag::new(b"VDMX");
pub const VHEA: Tag = Tag::new(b"vhea");
pub const VMTX: Tag = Tag::new(b"vmtx");
pub const VVAR: Tag = Tag::new(b"VVAR");
