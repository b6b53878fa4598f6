"""`report.html`: what a job gathers for it, and the page. `docs/output.md` describes both."""
