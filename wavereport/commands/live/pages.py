"""What the browser is sent: the report, or the spec's faults, with the script that keeps it current."""

import base64
import hashlib
import html
import re
from importlib import resources

from .report import Edition

_SCRIPT = (resources.files(__package__) / "reload.js").read_text("utf-8")
_DIGEST = base64.b64encode(hashlib.sha256(_SCRIPT.encode()).digest()).decode()
# The report's own policy, but for that one script and its requests.
POLICY = (
    f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{_DIGEST}'; connect-src 'self';"
    " base-uri 'none'; form-action 'none'"
)
_OWN_POLICY = re.compile(r"<meta[^>]*http-equiv=.?Content-Security-Policy[^>]*>", re.IGNORECASE)
_FAULTS = """<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The report cannot be built</title>
<link rel="icon" href="data:,">
<style>
body {{ max-width: 52rem; margin: 3rem auto; padding: 0 1.5rem; font: 16px/1.5 Arial, sans-serif; color: #1b2430; }}
h1 {{ font-size: 1.5rem; }}
.fault {{ padding: 0.7em 1em; border-left: 4px solid #b3261e; background: #fbf0ef; overflow-wrap: anywhere; white-space: pre-wrap; }}
</style>
</head>
<body data-faulty>
<h1>The report cannot be built</h1>
{faults}
<p>Correct this and save. The report will return, at the place where you were reading.</p>
</body>
</html>
"""  # noqa: E501


def plain_page(edition: Edition) -> str:
    """With a fault there is no report, as the last one's numbers could be taken for the present spec's."""
    faults = "\n".join(f'<p class="fault" role="alert">{html.escape(each, False)}</p>' for each in edition.problems)
    return _FAULTS.format(faults=faults) if edition.problems else edition.page


def live_page(edition: Edition) -> str:
    return _OWN_POLICY.sub("", plain_page(edition)) + f'<script data-edition="{edition.name}">{_SCRIPT}</script>'
