"""Options side by side: their sheet, and the buttons Compare options and Adopt option."""
