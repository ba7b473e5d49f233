"""Uses an installed lathe that has been moved. Usage: installed_test.py BUILD [unittest arguments]"""
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import yaml  # type: ignore[import]

BUILD = Path(sys.argv.pop(1))
SOURCE = Path(__file__).resolve().parents[2]


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.prefix = self.folder / "moved here"
        self.environment = {**os.environ, "PATH": f"{self.prefix}/bin:{os.environ['PATH']}"}
        self.install()

    def install(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        (self.folder / "first").rename(self.prefix)

    def call(self, *words, cwd=None):
        done = subprocess.run(list(map(str, words)), cwd=cwd or self.folder, env=self.environment, text=True,
                              capture_output=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def build(self, project):
        self.call("cmake", "-G", "Ninja", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}", cwd=project)
        self.call("cmake", "--build", "build", cwd=project)
        self.environment["LATHE_PLUGIN_PATH"] = str(project / "build/lib/lathe")

    def study(self, deck):
        runs = json.loads(self.call("lathe", "study", deck, "--json"))["runs"]
        self.assertEqual([run for run in runs if run["result"]["status"] != "ok"], [])
        return runs


class Scaffolds(Case):
    def test_each_kind_builds_and_passes_its_test(self):
        for kind in ("basis", "mapping", "boundary", "integrator", "model", "output"):
            with self.subTest(kind):
                project = self.folder / kind
                self.call("lathe", "new-plugin", kind, "first-try", project)
                self.build(project)
                self.call("ctest", "--test-dir", "build", "--output-on-failure", "--no-tests=error", cwd=project)
                self.study(project / "deck.yaml")


class Examples(Case):
    def test_the_tutorial(self):
        project = self.prefix / "share/lathe/examples/hermite"
        page = (SOURCE / "docs/writing-a-basis.md").read_text()
        for name in ("hermite.cpp", "study.yaml"):
            excerpts = re.findall(f" file={name}\n(.*?)```", page, re.DOTALL)
            self.assertEqual("\n".join(excerpts), (project / name).read_text())
        self.build(project)
        self.call("lathe", "check-plugin", "basis", "hermite")
        errors = {tuple(run["set"].values()): run["result"]["fields"]["u"]["error"]["max"]
                  for run in self.study(project / "study.yaml")}
        self.assertLess(errors["hermite", 1, 48], 1e-12)
        self.assertGreater(errors["gauss-radau", 6, 48], 1e-10)

    def test_embedding(self):
        project = self.prefix / "share/lathe/examples/embedding"
        self.build(project)
        rows = [line.split() for line in self.call(project / "build/fin").splitlines()]
        self.assertEqual(len(rows), 3)
        for length, heat in rows:
            self.assertAlmostEqual(float(heat), math.tanh(float(length)), 10)

    def test_each_header_compiles_with_only_the_others(self):
        headers = sorted((self.prefix / "include").rglob("*.hpp"))
        (self.folder / "all.cpp").write_text("".join(f'#include "{header}"\n' for header in headers))
        self.call("c++", "-std=c++20", "-fsyntax-only", "-I", self.prefix / "include", "all.cpp")


def from_xml(element):
    if element.tag == "ParameterList":
        return {child.get("name"): from_xml(child) for child in element}
    text = element.get("value")
    return text.strip("{}").split(",") if element.get("type").startswith("Array") else text


class Documents(Case):
    def test_the_schema_accepts_every_deck_and_no_misspelling(self):
        validator = jsonschema.Draft202012Validator(json.loads(self.call("lathe", "schema")))
        validator.check_schema(validator.schema)
        decks = {path: from_xml(ElementTree.parse(path).getroot()) if path.suffix == ".xml"
                 else yaml.safe_load(path.read_text()) for path in (SOURCE / "inputs").glob("*/*.*ml")}
        self.assertGreater(len(decks), 40)
        for path, deck in decks.items():
            self.assertEqual([error.message for error in validator.iter_errors(deck)], [], path)
        for mistake in ({"basis": "fourrier"}, {"mapping": {"type": "tanh", "alpha": 1}}, {"mapping": "expression"}):
            self.assertFalse(validator.is_valid({**deck, "discretization": {"x": mistake}}), mistake)

    def test_completion(self):
        def completed(*words):
            script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _lathe; echo "${COMPREPLY[*]}"'
            completion = self.prefix / "share/bash-completion/completions/lathe"
            return self.call("bash", "-c", script, completion, *words).split()
        self.assertEqual(completed("lathe", "ch"), ["check", "check-plugin"])
        self.assertEqual(completed("lathe", "run", "--res"), ["--restart"])
        self.assertEqual(completed("lathe", "new-plugin", "ma"), ["mapping"])
        self.assertEqual(completed("lathe", "check-plugin", "basis", "f"), ["finite-difference", "fourier"])


class Package(Case):
    def install(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        self.package = next(self.folder.glob("lathe_*.deb"))
        self.call("dpkg-deb", "--extract", self.package, self.folder / "root")
        (self.folder / "root/usr").rename(self.prefix)

    def test_it_names_its_libraries_and_runs(self):
        needs = self.call("dpkg-deb", "--field", self.package, "Depends")
        for library in ("openblas0", "fftw3", "trilinos-teuchos", "trilinos-belos", "netcdf", "arpack2"):
            self.assertIn(library, needs)
        deck = self.prefix / "share/lathe/inputs/2-evolution/stokes-layer.yaml"
        self.assertLess(json.loads(self.call("lathe", "run", deck, "--json"))["fields"]["u"]["error"]["max"], 2.5e-4)


if __name__ == "__main__":
    unittest.main()
