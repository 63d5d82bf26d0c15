"""A page as terminal text, Markdown, HTML or LaTeX."""
