"""What the stages share: grids and tables of text, and what a cell or a header looks like."""
