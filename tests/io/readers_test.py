"""Reads lathe's files with xarray, VTK and SciPy. Usage: readers_test.py PROGRAM [unittest arguments]"""
import json
import subprocess
import sys
import tempfile
import unittest
import zlib
from pathlib import Path
from xml.etree import ElementTree

import netCDF4
import numpy as np
import scipy.io
import scipy.linalg
import xarray
import yaml  # type: ignore[import]
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkFeatureEdges
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

PROGRAM = sys.argv.pop(1)
STORED = Path(__file__).parent / "formats/version-1"

CYLINDER = """
title: "Wärme <in> a 'can'"
domain: {coordinates: cylindrical, r: [0, 2], phi: [0, 2*pi], z: [-1, 2]}
fields:
  T: {equation: dt(T) = lap(T), manufactured: (1 + t)*(x*y + z + x), boundary: {all: dirichlet}}
  u:
    rank: vector
    equation: dt(u) = lap(u)
    manufactured: cartesian(1 - y, x*z, t)
    boundary: {all: neumann}
discretization:
  r: {basis: jacobi-galerkin, n: 6}
  phi: {n: 16}
  z: {basis: ultraspherical, n: 5}
time: {step: 0.25, end: 1}
"""

CHANNEL = """
domain: {x: [0, 3], z: [0, 2*pi], periodic: [z]}
fields:
  u: {rank: vector, equation: lap(u) = u, manufactured: "vec(x, sin(z))", boundary: {all: dirichlet}}
discretization: {x: {basis: gauss-radau, n: 5}, z: {n: 8}}
"""

RING = """
domain: {x: [0, 2*pi], periodic: [x]}
fields: {u: {equation: lap(u) + dx(u) = E*u}}
discretization: {x: {n: 16}}
eigen: {variable: E, count: 2, near: -1 + 0.9*i}
"""

PLATE = """
domain: {x: [0, pi], y: [0, pi]}
fields: {u: {equation: i*u/2 - lap(u) = E*u, boundary: {x-min: u = 0, x-max: u = 0, all: neumann}}}
eigen: {variable: E}
"""


class Run(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def solve(self, deck, *assignments):
        (self.folder / "deck.yaml").write_text(deck, encoding="utf-8")
        options = [word for one in (f"output.formats=[{type(self).__name__.lower()}]", *assignments)
                   for word in ("--set", one)]
        done = subprocess.run([PROGRAM, "run", "deck.yaml", "--json", "--output", "out", *options],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)


class Netcdf(Run):
    def read(self):
        return xarray.load_dataset(self.folder / "out/solution.nc")

    def test_series_has_named_dimensions_and_values(self):
        self.solve(CYLINDER, "output.every=0.5")
        data = self.read()
        self.assertEqual(data["T"].dims, ("t", "phi", "r", "z"))
        assert_allclose(data.t, [0, 0.5, 1])
        self.assertEqual(data.phi.attrs["topology"], "periodic")
        cosine, sine = np.cos(data.phi), np.sin(data.phi)
        x, y = data.r * cosine, data.r * sine
        self.assertLess(abs(data["T"] - (1 + data.t) * (x * y + data.z + x)).max(), 1e-12)
        self.assertLess(abs(data.u_r - cosine * (1 - y) - sine * x * data.z).max(), 1e-12)
        self.assertLess(abs(data.u_z - data.t).max(), 1e-12)

    def test_file_describes_itself(self):
        self.solve(CYLINDER, "time.end=0.5")
        data = self.read()
        self.assertEqual(data.coords["t"], 0.5)
        self.assertEqual(data.attrs["format_version"], 1)
        self.assertEqual(data.attrs["title"], "Wärme <in> a 'can'")
        self.assertEqual(data.attrs["coordinate_system"], "cylindrical")
        self.assertEqual(self.solve(data.attrs["deck"])["time"], 0.5)

    def test_eigenfunctions_come_with_their_eigenvalues(self):
        self.solve(RING)
        data = self.read()
        self.assertEqual(data.u.dims, ("eigenfunction", "x"))
        self.assertEqual(data.eigenfunction.dtype, np.int32)
        assert_allclose(data.eigenvalue_real + 1j * data.eigenvalue_imag, [-1 + 1j, 0], atol=1e-12)
        assert_allclose((data.u + 1j * data.u_imag)[0], np.exp(1j * data.x), atol=1e-12)

    def test_complex_field_comes_as_two(self):
        self.solve(CHANNEL, "fields.u.complex=true", "fields.u.manufactured=vec(x + 2*i, exp(i*z))")
        data = self.read()
        self.assertEqual(set(data.data_vars), {"u_x", "u_z", "u_x_imag", "u_z_imag"})
        self.assertLess(abs(data.u_x + 1j * data.u_x_imag - data.x - 2j).max(), 1e-12)
        self.assertLess(abs(data.u_z + 1j * data.u_z_imag - np.exp(1j * data.z)).max(), 1e-12)

    def test_steady_file_has_no_time(self):
        self.solve(CHANNEL)
        data = self.read()
        self.assertEqual(set(data.variables), {"x", "z", "u_x", "u_z"})
        self.assertLess(abs(data.u_z - np.sin(data.z)).max(), 1e-13)


def structure_of(path):
    """All but the values. What lathe may print otherwise is compared by its meaning."""
    with netCDF4.Dataset(path) as file:
        attributes = vars(file)
        return {"model": file.data_model,
                "attributes": {**attributes, "deck": yaml.safe_load(attributes["deck"]),
                               "source": attributes["source"].split()[0]},
                "dimensions": {name: (len(one), one.isunlimited()) for name, one in file.dimensions.items()},
                "variables": {name: (one.dtype, one.dimensions, vars(one)) for name, one in file.variables.items()}}


def stored_fields(t, x, y):
    return {"T": t**3 * (x**2 - y**2 + x * y) + x, "u_x": t**2 * y, "u_y": t * x * y}


class Stored(Run):
    """The files that the first release wrote."""

    def test_result_holds_the_closed_form(self):
        data = xarray.load_dataset(STORED / "solution.nc")
        assert_allclose(data.t, [0, 1, 2])
        for name, exact in stored_fields(data.t, data.x, data.y).items():
            self.assertLess(abs(data[name] - exact).max(skipna=False), 1e-11)

    def test_result_is_laid_out_like_a_new_one(self):
        subprocess.run([PROGRAM, "run", STORED / "deck.yaml", "--output", self.folder], check=True, capture_output=True)
        new, stored = self.folder / "solution.nc", STORED / "solution.nc"
        np.testing.assert_equal(structure_of(new), structure_of(stored))
        xarray.testing.assert_allclose(xarray.load_dataset(new), xarray.load_dataset(stored), rtol=0, atol=1e-11)

    def test_checkpoint_reads_as_documented(self):
        content = (STORED / "checkpoint.nc").read_bytes()
        self.assertEqual(content[-22:], b"\nlathe crc32 %08x\n" % zlib.crc32(content[:-22]))
        data = xarray.load_dataset(STORED / "checkpoint.nc")
        assert_allclose(data.history_t, [2, 1.98, 1.96])
        for array, t in ((data["values"], data.attrs["t"]), (data.history_values, data.history_t)):
            for i, name in enumerate(data.attrs["scalars"].splitlines()):
                error = array.isel(scalar=i) - stored_fields(t, data.x, data.y)[name]
                self.assertLess(abs(error).max(skipna=False), 1e-11)


def sizes_of_cells(grid, measure):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure))


def surface_of(grid):
    surface = vtkDataSetSurfaceFilter()
    surface.SetInputData(grid)
    surface.Update()
    return surface.GetOutput()


class Vtk(Run):
    def read(self, name="solution.vtu"):
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.folder / "out" / name))
        reader.Update()
        grid = reader.GetOutput()
        return grid, vtk_to_numpy(grid.GetPoints().GetData()).T

    def test_cylinder_is_closed_and_whole(self):
        self.solve(CYLINDER)
        grid, _ = self.read()
        volumes = sizes_of_cells(grid, "Volume")
        lid, rim = 32 * np.sin(np.pi / 8), 64 * np.sin(np.pi / 16)  # of the 16-gon in a circle of radius 2
        self.assertGreater(volumes.min(), 0)
        assert_allclose(volumes.sum(), 3 * lid)
        # An open seam or a hollow axis would add to the surface.
        assert_allclose(sizes_of_cells(surface_of(grid), "Area").sum(), 2 * lid + 3 * rim)

    def test_fields_are_right_on_walls_and_axis_and_vectors_are_cartesian(self):
        self.solve(CYLINDER)
        grid, (x, y, z) = self.read()
        assert_allclose(vtk_to_numpy(grid.GetPointData().GetScalars()), 2 * (x * y + z + x), atol=1e-11)
        assert_allclose(vtk_to_numpy(grid.GetPointData().GetVectors()).T, [1 - y, x * z, 1 + 0 * x], atol=1e-11)

    def test_both_parts_of_a_complex_vector_are_cartesian(self):
        self.solve(CYLINDER, "fields.u.complex=true", "fields.u.manufactured=cartesian(1 + i*y, i*x*z, t - i)")
        grid, (x, y, z) = self.read()
        real, imaginary = (vtk_to_numpy(grid.GetPointData().GetArray(name)).T for name in ("u", "u_imag"))
        assert_allclose(real + 1j * imaginary, [1 + 1j * y, 1j * x * z, 1 - 1j + 0 * x], atol=1e-11)

    def test_disk_and_annulus_have_only_their_rims(self):
        flat = ["domain.z=null", "discretization.z=null", "fields.u=null", "fields.T.manufactured=x"]
        for inner, rims in ((0, 1), (1, 2)):
            self.solve(CYLINDER, *flat, f"domain.r=[{inner}, 2]")
            edges = vtkFeatureEdges()
            edges.SetInputData(surface_of(self.read()[0]))
            edges.FeatureEdgesOff()
            edges.Update()
            self.assertEqual(edges.GetOutput().GetNumberOfLines(), 16 * rims)

    def test_channel_covers_its_period(self):
        self.solve(CHANNEL)
        grid, (x, y, z) = self.read()
        assert_allclose(sizes_of_cells(grid, "Area").sum(), 6 * np.pi)
        assert_allclose(vtk_to_numpy(grid.GetPointData().GetVectors()).T, [x, y, np.sin(z)], atol=1e-12)

    def test_series_lists_its_snapshots_and_replaces_an_earlier_one(self):
        self.solve(CYLINDER, "output.every=0.25")
        self.solve(CYLINDER, "output.every=0.5")
        snapshots = ElementTree.parse(self.folder / "out/solution.pvd").findall("Collection/DataSet")
        self.assertEqual([float(one.attrib["timestep"]) for one in snapshots], [0, 0.5, 1])
        self.assertEqual(len(list((self.folder / "out").rglob("*.vtu"))), 3)
        grid, (x, y, z) = self.read(snapshots[1].attrib["file"])
        assert_allclose(vtk_to_numpy(grid.GetPointData().GetScalars()), 1.5 * (x * y + z + x), atol=1e-11)


class MatrixMarket(Run):
    def solve_and_read(self, deck, *assignments):
        result = self.solve(deck, "output={formats: [matrix-market], condition: true}", *assignments)
        return result, [scipy.io.mmread(self.folder / "out" / name).toarray() for name in ("stiffness.mtx", "mass.mtx")]

    def test_matrices_have_the_true_eigenvalues_and_the_reported_condition(self):
        for basis in ("gauss-lobatto", "jacobi-galerkin", "ultraspherical", "chebyshev-tau"):
            result, (stiffness, mass) = self.solve_and_read(
                PLATE, *(f"discretization.{axis}={{basis: {basis}, n: 14}}" for axis in "xy"))
            lowest = sorted(scipy.linalg.eigvals(stiffness, mass), key=abs)[:3]
            assert_allclose(lowest, np.array([1, 2, 4]) + 0.5j, atol=1e-6)
            assert_allclose(result["condition"], np.linalg.cond(stiffness), rtol=1e-6)


unittest.main()
