"""Options: named changes that are made to the typed cells of a building, before they are read."""
