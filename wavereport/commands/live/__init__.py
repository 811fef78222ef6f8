"""The parts of `wavereport preview`: what it watches, the report that it keeps current, and its server."""
