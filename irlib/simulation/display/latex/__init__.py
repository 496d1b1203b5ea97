"""Tables for papers: `letters` spells text, `layout` fits a page, and `studies` fills it."""
