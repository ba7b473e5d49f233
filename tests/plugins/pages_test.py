"""Opens lathe's pages in headless Chromium. Usage: pages_test.py PROGRAM [unittest arguments]"""
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

PROGRAM = str(Path(sys.argv.pop(1)).resolve())
SVG = "{http://www.w3.org/2000/svg}"
MARKUP = "</script><b id=bold>a & 'b'</b><!--"

ROD = """
constants: {c: 1}
domain: {x: [0, 1]}
fields:
  u: {equation: "dx(u, 2) = u", manufactured: c*exp(sin(3*x)), boundary: {all: dirichlet}}
discretization: {x: {basis: ultraspherical, n: 40}}
"""

COOLING = """
domain: {x: [0, pi]}
fields:
  u: {equation: "dt(u) = dx(u, 2)", initial: sin(x), exact: exp(-t)*sin(x), boundary: {all: dirichlet}}
discretization: {x: {basis: ultraspherical, n: 24}}
time: {integrator: crank-nicolson, step: 0.001, end: 1}
"""

DISK = """
domain: {coordinates: cylindrical, r: [0, 1], phi: [0, 2*pi]}
fields:
  u: {equation: lap(u) = u, manufactured: x + 2*y, boundary: {all: dirichlet}}
discretization: {r: {basis: jacobi-galerkin, n: 12}, phi: {n: 32}}
"""

POLAR_SPECTRUM = """
constants: {N: 20, k: 39}
domain: {coordinates: cylindrical, r: [0, 1], mode: k}
fields:
  u: {equation: lap(u) = xi*u, boundary: {r-max: neumann}}
discretization: {r: {basis: gauss-radau, n: N + 1}}
eigen: {variable: xi, count: all}
"""

STRING = """
domain: {x: [0, pi]}
fields:
  u: {equation: "-dx(u, 2) = lambda*u", boundary: {all: dirichlet}}
discretization: {x: {basis: ultraspherical, n: 32}}
eigen: {variable: lambda, count: 3}
"""

# The red, green, blue and alpha of a figure's picture, at fractions of its width and height from the top left.
PIXEL = """
const [figure, across, down, done] = arguments;
const image = new Image();
image.onload = () => {
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
  context.drawImage(image, 0, 0);
  done([...context.getImageData(across * image.width, down * image.height, 1, 1).data]);
};
image.src = figure.querySelector('image').href.baseVal;
"""


class Page(unittest.TestCase):
    browser: webdriver.Chrome

    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        for argument in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1300,1000",
                         "--disable-background-networking"):
            options.add_argument(argument)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver") or "chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def show(self, deck, *assignments, vary=()):
        """Runs the deck, or a study if anything varies, and opens the page."""
        (self.folder / "deck.yaml").write_text(deck, encoding="utf-8")
        options = [word for one in ("output.formats=[html]", *assignments) for word in ("--set", one)]
        options += [word for one in vary for word in ("--vary", one)]
        done = subprocess.run([PROGRAM, "study" if vary else "run", "deck.yaml", "--json", "--output", "out", *options],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.page = self.folder / "out" / ("report.html" if vary else "solution.html")
        self.browser.get(self.page.as_uri())
        self.settle()
        return json.loads(done.stdout)

    def wait(self, condition):
        WebDriverWait(self.browser, 20, poll_frequency=0.02).until(lambda _: condition())

    def settle(self):
        self.wait(lambda: not self.all("[aria-busy=true]"))

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def figure(self, name):
        return self.browser.find_element(By.CSS_SELECTOR, f"figure[data-name='{name}']")

    def text(self, name=None):
        return (self.figure(name) if name else self.all("body")[0]).text

    def boxes(self, name, marks):
        """Where the marks of a figure are on the screen."""
        return self.browser.execute_script(
            "return [...arguments[0].querySelectorAll(arguments[1])].map(mark => mark.getBoundingClientRect())",
            self.figure(name), f"g.{marks} > path")

    def pixel(self, name, across, down):
        return self.browser.execute_async_script(PIXEL, self.figure(name), across, down)

    def number(self, name, pattern):
        found = re.search(pattern, self.text(name))
        assert found, f"no {pattern} in {self.text(name)}"
        return float(found[1].replace("−", "-"))

    def press(self, slider, key):
        self.all(f"input[name='{slider}']")[0].send_keys(key)
        self.settle()

    def choose(self, menu, text):
        Select(self.all(f"select[name='{menu}']")[0]).select_by_visible_text(text)
        self.settle()

    def traces(self, name, kind):
        """The lines over a picture, as lists of x + iy, with the plot running from -1 to 1 both ways."""
        image, path = (self.figure(name).find_element(By.CSS_SELECTOR, part) for part in ("image", f"g.{kind} > path"))
        width, height = (float(image.get_dom_attribute(side)) for side in ("width", "height"))
        lines = [[point.split(",") for point in line.split("L")] for line in path.get_dom_attribute("d").split("M")[1:]]
        return [[complex(2 * float(x) / width - 1, 1 - 2 * float(y) / height) for x, y in line] for line in lines]

    def saved(self, name):
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.folder)})
        self.figure(name).find_element(By.CLASS_NAME, "save").click()
        path = self.folder / f"{name}.svg"
        self.wait(lambda: path.exists() and path.stat().st_size > 0)
        return ElementTree.parse(path).getroot()


class Solution(Page):
    def test_profile_error_and_decay_are_drawn(self):
        self.show(ROD)
        for name in ("solution", "error"):
            (line,) = self.boxes(name, "lines")
            self.assertGreater(line["width"], 400)
            self.assertGreater(line["height"], 250)
        self.assertGreater(len(self.boxes("decay-along-x", "points")), 25)
        self.assertEqual(self.browser.execute_script("return performance.getEntriesByType('resource').length"), 0)

    def test_half_line_is_cut_where_the_solution_settles(self):
        self.show(ROD, "domain.x=[0, inf]", "fields.u.manufactured=exp(-x)", "discretization.x.mapping=algebraic")
        reach = self.number("solution", r"(?s)^(?:[\d.]+\n)*([\d.]+)\nx\n")
        self.assertTrue(4 <= reach <= 12, reach)

    def test_disk_is_round_and_the_right_way_up(self):
        self.show(DISK)
        self.assertEqual(self.pixel("solution", 0.1, 0.1)[3], 0)
        warmth = {}
        for side, place in {"top": (0.5, 0.05), "right": (0.95, 0.5), "left": (0.05, 0.5)}.items():
            red, _, blue, alpha = self.pixel("solution", *place)
            self.assertEqual(alpha, 255)
            warmth[side] = red / blue
        self.assertTrue(warmth["top"] > warmth["right"] > 1 > warmth["left"], warmth)
        (image,) = self.saved("solution").iter(f"{SVG}image")
        self.assertTrue(image.attrib["{http://www.w3.org/1999/xlink}href"].startswith("data:image/png"))

    def test_complex_profile_has_its_modulus_and_both_parts(self):
        self.show(ROD, "fields.u.complex=true", "fields.u.manufactured=(1 + x)*exp(2*pi*i*x)")
        menu = Select(self.all("select[name='show']")[0])
        self.assertEqual([option.text for option in menu.options], ["|u|", "arg u", "Re u", "Im u"])
        modulus, real, imaginary = (line["height"] for line in self.boxes("solution", "lines"))
        # The modulus runs from 1 to 2, the real part from -1.508 to 2, and the imaginary part from -1.757 to 1.260.
        self.assertAlmostEqual(real / modulus, 3.508, delta=0.1)
        self.assertAlmostEqual(imaginary / modulus, 3.017, delta=0.1)
        self.assertIn("|error of u|", self.text("error"))

    def test_phase_of_a_vortex_has_no_seam(self):
        self.show(DISK, "fields.u.complex=true", "fields.u.manufactured=x + i*y")
        self.choose("show", "arg u")
        right = self.pixel("solution", 0.9, 0.5)
        left = [self.pixel("solution", 0.1, 0.5 + k / 200) for k in range(-8, 9)]
        self.assertLess(max(math.dist(a, b) for a, b in zip(left, left[1:])), 12)
        self.assertGreater(math.dist(left[8], right), 100)

    def test_slices_of_a_cylinder_move(self):
        self.show(DISK, "domain.z=[-1, 1]", "discretization.z={basis: ultraspherical, n: 9}", "fields.u.manufactured=z")
        self.assertEqual(len(self.all("figure image")), 6)
        self.press("z", Keys.END)
        top = self.pixel("solution-across-z", 0.5, 0.3)
        self.press("z", Keys.HOME)
        bottom = self.pixel("solution-across-z", 0.5, 0.3)
        self.assertIn("z = −1", self.text("solution-across-z"))
        self.assertTrue(top[0] > top[2] and bottom[0] < bottom[2], (top, bottom))

    def test_arrows_of_a_uniform_flow_are_parallel_on_a_disk(self):
        self.show(DISK, "fields.u.rank=vector", "fields.u.manufactured=cartesian(0, 1, 0)")
        self.choose("lines", "arrows")
        turns = re.findall(r"rotate\(([^)]+)\)", self.all("g.arrows")[0].get_attribute("outerHTML"))
        self.assertGreater(len(turns), 80)
        self.assertLess(max(abs(float(turn) + 90) for turn in turns), 1)

    def test_streamlines_keep_the_stream_function_and_run_with_the_flow(self):
        # The plot is not to scale. The stream function is r^2 (1 - r^2) cos(pi z/16).
        self.show(DISK, "domain={coordinates: cylindrical, r: [0, 1], z: [-8, 8]}", "fields.u.rank=vector",
                  "discretization={r: {n: 64}, z: {n: 64}}",
                  "fields.u.manufactured=vec(pi/16*r*(1 - r^2)*sin(pi*z/16), 0, (2 - 4*r^2)*cos(pi*z/16))")
        lines = self.traces("solution", "streamlines")
        self.assertGreater(len(lines), 8)
        self.assertTrue(any(line[0] == line[-1] for line in lines))
        for line in lines:
            radii = [(point.real + 1) / 2 for point in line]
            stream = [r**2 * (1 - r**2) * math.cos(math.pi * point.imag / 2) for r, point in zip(radii, line)]
            self.assertLess(max(stream) - min(stream), 0.002)
        rises = [tip.imag > (one.imag + other.imag) / 2 for one, tip, other in self.traces("solution", "arrowheads")
                 if tip.real < 0 and abs(tip.imag) < 0.7]
        self.assertEqual(set(rises), {True})

    def test_contours_on_a_disk_are_circles_at_round_levels(self):
        self.show(DISK, "fields.u.manufactured=r^2", "discretization={r: {n: 48}, phi: {n: 8}}")
        self.assertIn("Contour lines are 0.1 apart", self.text("solution"))
        levels = [10 * abs(point)**2 for line in self.traces("solution", "contours") for point in line]
        self.assertEqual({round(level) for level in levels}, set(range(1, 10)))
        self.assertLess(max(abs(level - round(level)) for level in levels), 0.02)

    def test_probes_are_followed_in_time(self):
        self.show(COOLING, "output.formats=[html, csv]", "output.probes={middle: 'at(u, x=pi/2)'}")
        self.assertIn("From 201 times", self.text("history-of-middle"))
        self.assertGreater(self.boxes("history-of-middle", "lines")[0]["height"], 170)
        self.show(COOLING, "output.formats=[html, csv]", "output.probes={middle: 'at(u, x=pi/2)'}", "output.every=0.25")
        header, *rows = (self.folder / "out" / "probes.csv").read_text().split()
        self.assertEqual((header, len(rows)), ("t,middle", 5))
        for k, row in enumerate(rows):
            for found, wanted in zip(row.split(","), (k / 4, math.exp(-k / 4))):
                self.assertAlmostEqual(float(found), wanted, delta=1e-7)

    def test_deck_without_a_domain_shows_its_numbers_in_time(self):
        self.show("unknowns: {y: {equation: dt(y) = -y, initial: 1}}\ntime: {step: 1e-2, end: 1}\n")
        self.assertIn("From 101 times", self.text("history-of-y"))
        self.assertGreater(self.boxes("history-of-y", "lines")[0]["height"], 170)

    def test_branch_is_dashed_from_its_fold_on(self):
        # The steady states of du/dt = 1 - c - u^2, in the form that branch_test.cpp finds in the page.
        self.show(ROD, "output.probes={middle: 'at(u, x=0.5)'}")
        points = [{"value": 1 - u * u, "sizes": [abs(u)], "probes": [u], "rates": [-2 * u]}
                  for u in (1 - k / 8 for k in range(13))]
        branch = {"constant": MARKUP, "fields": ["u"], "points": points,
                  "events": [{"type": "fold", "value": 1, "point": 8, "frequency": 0}]}
        self.browser.execute_script("addBranch(arguments[0])", {"branch": branch, "probes": [["middle", -0.5]]})
        self.settle()
        (stable,), (unstable,) = (self.boxes("branch", kind) for kind in ("solids", "dasheds"))
        fold = self.boxes("branch", "points")[len(points)]  # after the markers of the states
        self.assertAlmostEqual(unstable["height"] / stable["height"], 0.5, delta=0.01)
        self.assertAlmostEqual(unstable["width"] / stable["width"], 0.25, delta=0.01)
        self.assertAlmostEqual(fold["y"] + fold["height"] / 2, unstable["y"], delta=1)
        self.assertEqual((len(self.boxes("growth-rates", "solids")), self.all("#bold")), (1, []))

    def test_onset_marks_the_lowest_point_of_its_neutral_curve_and_draws_the_mode(self):
        deck = """
constants: {a: 1, k: 1}
domain: {x: [0, 1]}
fields:
  u: {equation: dt(u) = lap(u) + (a - k^2 - 16/k^2)*u, boundary: {all: u = 0}}
stability: {}
onset: {constant: a, over: k}
"""
        self.show(deck)
        (curve,), (critical,) = (self.boxes("neutral-curve-k", kind) for kind in ("solids", "points"))
        self.assertAlmostEqual(critical["y"] + critical["height"] / 2, curve["bottom"], delta=1)
        self.assertIn("a = 17.8696044", self.text())
        self.assertIn("u_mode", self.text())
        self.assertIn("The critical mode.", self.text())

    def test_evolution_has_a_slider_without_being_asked(self):
        self.show(COOLING)
        slider = self.browser.find_element(By.CSS_SELECTOR, "input[type=range]")
        self.assertGreater(int(slider.get_attribute("max")), 10)

    def test_slider_and_animation_go_through_time(self):
        self.show(COOLING, "output.every=0.25")
        last = self.boxes("solution", "lines")[0]["height"]
        self.press("t", Keys.HOME)
        self.assertIn("t = 0\n", self.text("solution"))
        self.assertAlmostEqual(last / self.boxes("solution", "lines")[0]["height"], math.exp(-1), delta=0.02)
        self.all("button.play")[0].click()
        self.wait(lambda: "t = 1\n" in self.figure("solution").text)

    def test_long_series_keeps_few_frames_and_both_ends(self):
        self.show(COOLING, "output.every=0.001")
        self.assertTrue(64 <= self.number(None, r"holds (\d+) of 1,001 snapshots") <= 128)
        self.assertIn("t = 1\n", self.text("solution"))
        self.press("t", Keys.HOME)
        self.assertIn("t = 0\n", self.text("solution"))

    def test_eigenfunctions_come_with_their_eigenvalues(self):
        self.show(STRING)
        self.assertEqual(len(self.boxes("spectrum", "points")), 3)
        self.press("mode", Keys.END)
        self.assertAlmostEqual(self.number("solution", r"mode 2, eigenvalue ([\d.]+)"), 9)

    def test_raw_spectrum_stands_alone(self):
        result = self.show(POLAR_SPECTRUM)
        self.assertEqual(len(self.boxes("spectrum", "points")), len(result["eigenvalues"]))
        self.assertIn("with 1 complex pair.", self.text())
        self.assertEqual(self.all("figure[data-name=solution]"), [])

    def test_text_stays_text(self):
        self.show(ROD, f"title={json.dumps(MARKUP)}")
        self.assertEqual((self.browser.title, self.all("h1")[0].text, self.all("#bold")), (MARKUP, MARKUP, []))


class Report(Page):
    def test_orders_of_differences_and_a_failed_method(self):
        methods = "[finite-difference, {type: finite-difference, order: 4}, fourier]"
        self.show(ROD, "discretization.x.n=10*N", "constants.N=4",
                  vary=[f"discretization.x.basis={methods}", "constants.N=[4, 8, 16, 32]"])
        name = "error-against-n-x"
        self.assertAlmostEqual(self.number(name, r"finite-difference: order ([\d.]+)"), 2, delta=0.05)
        self.assertAlmostEqual(self.number(name, r"\(order: 4\): order ([\d.]+)"), 4, delta=0.3)
        self.assertIn("80 to 320", self.text(name))
        self.assertEqual((len(self.boxes(name, "points")), len(self.boxes(name, "fits"))), (8, 2))
        self.assertIn("4 runs failed", self.text())
        self.assertEqual(len(self.all("#runs tbody tr")), 12)
        Select(self.all("select[name=rows]")[0]).select_by_visible_text("failed")
        self.assertEqual(len(self.all("#runs tbody tr")), 4)

    def test_exponential_rate_is_that_of_the_nearest_pole(self):
        self.show(ROD, "domain.x=[-1, 1]", "fields.u.manufactured=1/(2 - x)", "discretization.x.basis=jacobi-galerkin",
                  vary=["discretization.x.n=[8, 12, 16, 20, 24, 40, 50, 60]"])
        name = "error-against-n-x"
        self.assertAlmostEqual(self.number(name, r"exp\((\S+) n\)"), -math.log(2 + math.sqrt(3)), delta=0.08)
        self.assertRegex(self.text(name), "round-off near .* from n = 40")
        self.assertEqual(len(self.boxes(name, "levels")), 1)
        drawing = self.saved(name)
        self.assertIn("round-off plateau", [label.text for label in drawing.iter(f"{SVG}text")])
        self.assertEqual([len(group) for group in drawing.iter(f"{SVG}g") if "points" in group.get("class", "")], [8])

    def test_order_in_time_shows_only_where_space_is_resolved(self):
        self.show(COOLING, vary=["discretization.x.n=[5, 24]", "time.step=[0.01, 0.04, 0.02, 0.005]"])
        self.assertAlmostEqual(self.number("error-against-step", r"n = 24: order ([\d.]+)"), 2, delta=0.05)
        self.assertIn("n = 5: stalls near", self.text("error-against-step"))

    def test_fits_tell_known_laws_apart(self):
        self.show(ROD, vary=["constants.c=[1]"])
        doubling, dense = [8, 16, 32, 64, 128, 256], list(range(4, 60))
        for sizes, error, law, slope, plateau in [
            (doubling, lambda n: n**-0.5, "power", -0.5, None),
            (doubling, lambda n: n**-2 + 1e-18 * n**2, "power", -2, None),
            (list(range(100, 110)), lambda n: n**-1, "power", -1, None),
            ([2**k for k in range(3, 14)], lambda n: n**-4 + 1e-17 * n**2, "power", -4, True),
            ([2**k for k in range(3, 14)], lambda n: n**-2 + 1e-5, "power", -2, False),
            (dense, lambda n: math.exp(-n) + 1e-13 * (2 + math.sin(n * n)), "exponential", -1, True),
            ([6, 10, 14, 18], lambda n: math.exp(-1.3 * n) if n < 14 else 5e-8, "exponential", -1.3, False),
            (dense[:20], lambda n: math.exp(-(n // 2)), "exponential", -0.5, None),
            (doubling, lambda n: math.exp(-1.5 * math.sqrt(n)), "root-exponential", -1.5, None),
        ]:
            with self.subTest(law=law, slope=slope):
                found = self.browser.execute_script(
                    "const {fit, plateau} = fitConvergence(arguments[0], 'n');"
                    "return [fit.law, fit.slope, plateau?.isRoundOff]", [{"x": n, "y": error(n)} for n in sizes])
                self.assertEqual((found[0], found[2]), (law, plateau))
                self.assertAlmostEqual(found[1], slope, delta=0.04 * -slope)

    def test_cheapest_run_is_the_cheapest_that_is_accurate_enough(self):
        study = self.show(ROD, vary=["discretization.x.basis=[finite-difference, gauss-lobatto]",
                                     "discretization.x.n=[6, 20, 48, 200]"])
        sentences = self.all(".cheapest")
        self.assertEqual(len(sentences), 3)
        for sentence, tolerance in zip(sentences, (1e-3, 1e-6, 1e-10)):
            enough = [run for run in study["runs"] if run["result"]["fields"]["u"]["error"]["max"] <= tolerance]
            best = min(enough, key=lambda run: run["result"]["seconds"]["setup"] + run["result"]["seconds"]["solve"])
            basis, n = (best["set"][f"discretization.x.{key}"] for key in ("basis", "n"))
            self.assertIn(f"most cheaply by {basis}, n = {n},", sentence.text)

    def test_condition_number_of_differences_grows_as_n_squared(self):
        self.show(ROD, "output.condition=true", "discretization.x.basis=finite-difference",
                  vary=["discretization.x.n=[32, 64, 128, 256]"])
        self.assertAlmostEqual(self.number("condition-against-n-x", r"slope ([\d.]+)"), 2, delta=0.1)

    def test_finest_run_as_reference_is_declared(self):
        self.show(ROD, "fields.u.manufactured=null", "fields.u.equation=dx(u, 2) = exp(x)",
                  vary=["discretization.x.n=[4, 6, 8, 16]"])
        self.assertIn("There is no exact solution", self.text())
        self.assertIn("against the finest run", self.text("error-against-n-x"))
        self.assertEqual(len(self.boxes("error-against-n-x", "points")), 3)

    def test_difference_between_two_mappings_is_drawn(self):
        study = self.show(DISK, "fields.u.manufactured=x^3", "discretization.r={basis: gauss-radau, n: 8}",
                          vary=["discretization.r.mapping=[linear, {type: kosloff-tal-ezer, alpha: 0.9}]"])
        # The first run is exact, so the difference is the error of the second, also between its points.
        error = study["runs"][1]["result"]["fields"]["u"]["error"]["max"]
        self.assertTrue(error <= self.number("difference", r"largest difference is ([\d.]*\d)\.") < 10 * error)
        self.assertEqual(self.pixel("difference", 0.6, 0.5)[3], 255)
        self.show(DISK, "constants.c=1", "fields.u.manufactured=c*x", vary=["constants.c=[1, 2]"])
        self.assertEqual(self.all("figure[data-name=difference]"), [])

    def test_probe_against_a_constant(self):
        self.show(ROD, "output.probes={middle: 'at(u, x=0.5)'}", vary=["constants.c=[1, 2, 4]"])
        first, second, third = self.boxes("middle-against-c", "points")
        for side in ("x", "y"):
            self.assertAlmostEqual((third[side] - first[side]) / (second[side] - first[side]), 3, delta=0.01)

    def test_scan_marks_every_complex_run_and_stays_small(self):
        study = self.show(POLAR_SPECTRUM, vary=["constants.N=10..24", "constants.k=0..99"])
        wanted = sum(any(y > 1e-6 * (1 + math.hypot(x, y)) for x, y in run["result"]["eigenvalues"])
                     for run in study["runs"])
        self.assertGreater(wanted, 4)
        self.assertEqual(len(self.boxes("complex-eigenvalues", "points")), wanted)
        self.assertGreater(len(self.boxes("spectrum", "points")), 50)
        self.assertAlmostEqual(self.number("radius-against-n-r", r"k = 0: slope ([\d.]+)"), 4, delta=0.4)
        self.assertLess(self.page.stat().st_size, 700_000)
        self.press("page", Keys.END)
        self.assertIn("Rows 1401 to 1500 of 1500", self.text())

    def test_map_of_complex_runs_names_the_methods(self):
        self.show(POLAR_SPECTRUM, vary=["discretization.r.basis=[gauss-radau, ultraspherical]", "constants.k=38..40"])
        self.assertIn("gauss-radau\nultraspherical", self.text("complex-eigenvalues"))

    def test_text_stays_text(self):
        self.show(ROD, f"title={json.dumps(MARKUP)}",
                  vary=[f"discretization.x.basis=[ultraspherical, {json.dumps(MARKUP)}]", "discretization.x.n=[8, 16]"])
        self.assertEqual((self.all("h1")[0].text, self.all("#bold")), (MARKUP, []))
        self.assertNotIn("<b id=bold>", self.page.read_text(encoding="utf-8"))
        labels = [label.text or "" for label in self.saved("error-against-n-x").iter(f"{SVG}text")]
        self.assertTrue(any("<b id=bold>a & " in label for label in labels), labels)


if __name__ == "__main__":
    unittest.main()
