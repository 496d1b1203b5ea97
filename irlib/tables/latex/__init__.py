"""Tables for papers: `letters` spells text, `layout` fits tables to a page, `studies` fills them."""
