"""The notebooks run, and so do the examples in the manual."""

import doctest

import nbclient
import nbformat
import pytest
from support import ROOT


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # Jupyter's own
@pytest.mark.parametrize("file", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda file: file.name)
def test_notebook(file):
    notebook = nbformat.read(file, as_version=4)
    assert "<svg" in str(notebook), "store the notebook with its pictures"
    nbclient.NotebookClient(notebook, timeout=300).execute()
    assert "<svg" in str(notebook)


PAGES = [
    page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if ">>>" in page.read_text()
]


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_examples(page):
    text = page.read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(examples).failed == 0
