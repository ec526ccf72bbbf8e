- id: overlap-check
  name: check fonts for overlaps
  description: Fails if a font that the commit touches has a glyph that overlaps.
  entry: overlap-remove --check
  # The wheel ships the command. pre-commit's Rust support cannot install from a workspace.
  language: python
  files: (?i)\.(glif|glyph|glyphs|ufoz|designspace|ttf|otf|ttc|otc|woff|woff2)$
  # One call, so that a font with many changed files is checked once.
  require_serial: true
