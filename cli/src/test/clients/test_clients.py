"""Calls the launcher from the real modelling tools. Run it with .ci/clients. A tool that is missing is skipped."""
import contextlib
import datetime
import importlib
import io
import json
import math
import os
import random
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[3]
os.environ["PATH"] = f"{ROOT}{os.pathsep}{os.environ['PATH']}"
os.environ["MZN_SOLVER_PATH"] = str(ROOT / "formats/minizinc")

# A market split problem. Any choice is a solution, and no solver proves the best one in seconds.
WEIGHTS = [random.Random(row).choices(range(100), k=50) for row in range(6)]
# Shares of a whole, whose doubles do not add up to exactly 1.
SHARES = [root / sum(map(math.sqrt, (2, 3, 5))) for root in map(math.sqrt, (2, 3, 5))]


def needs(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        raise unittest.SkipTest(f"{module} is not installed") from None


class Pulp(unittest.TestCase):
    def setUp(self):
        self.pulp = needs("pulp")
        self.model = self.pulp.LpProblem("test", self.pulp.LpMaximize)

    def solve(self, **options):
        return self.pulp.LpStatus[self.model.solve(self.pulp.COIN_CMD(path="trestle", msg=False, threads=1, **options))]

    def products(self, kind):
        x, y = (self.pulp.LpVariable(name, 0, cat=kind) for name in "xy")
        self.model += 5 * x + 4 * y
        self.model += 6 * x + 4 * y <= 24, "wood"
        self.model += x + 2 * y <= 6, "time"
        self.model += y <= 2, "demand"
        return x, y

    def test_mip_its_relaxation_and_a_start_from_that(self):
        x, y = self.products("Integer")
        self.assertEqual(("Optimal", 3, 1.5), (self.solve(mip=False), x.value(), y.value()))
        self.assertEqual(("Optimal", 4, 0), (self.solve(warmStart=True), x.value(), y.value()))

    def test_duals(self):
        self.products("Continuous")
        idle = self.pulp.LpVariable("idle", 0)
        self.model.objective -= 2 * idle
        self.assertEqual("Optimal", self.solve())
        rows = [(row.pi, row.slack) for row in self.model.constraints.values()]
        self.assertEqual(([(0.75, 0), (0.5, 0), (0, 0.5)], -2), (rows, idle.dj))

    def test_rounded_numbers(self):
        picks = [self.pulp.LpVariable(f"pick{k}", cat="Binary") for k in range(3)]
        self.model += sum(picks)
        self.model += sum(pick * (1 / 3) for pick in picks) >= 1
        self.model += sum(pick * share for pick, share in zip(picks, SHARES)) == 1
        self.assertEqual(("Optimal", 3), (self.solve(), self.model.objective.value()))

    def test_stopped_run_is_not_optimal(self):
        picks = [self.pulp.LpVariable(f"pick{k}", cat="Binary") for k in range(50)]
        left = [sum(row) // 2 - self.pulp.lpDot(row, picks) for row in WEIGHTS]
        self.model += -sum(left)
        for each in left:
            self.model += each >= 0
        self.assertEqual("Not Solved", self.solve(timeLimit=1))
        self.assertEqual("Not Solved", self.solve(options=["work_limit 2e6"]))
        self.assertTrue(self.model.valid() and any(pick.value() for pick in picks))

    def test_infeasible(self):
        x, y = self.products("Integer")
        self.model += 2 * x + 2 * y == 3
        self.assertEqual("Infeasible", self.solve())

    def test_unbounded(self):
        x, y = (self.pulp.LpVariable(name, 0) for name in "xy")
        self.model += x + y
        self.model += x - y <= 1
        self.assertEqual("Unbounded", self.solve())


class Pyomo(unittest.TestCase):
    def setUp(self):
        self.pyo = needs("pyomo.environ")
        self.model = self.pyo.ConcreteModel()
        self.model.rows = self.pyo.ConstraintList()

    def solve(self, objective, *rows, **options):
        self.model.objective = self.pyo.Objective(expr=objective, sense=self.pyo.maximize)
        for row in rows:
            self.model.rows.add(row)
        solver = self.pyo.SolverFactory("trestle")
        result = solver.solve(self.model, options={"threads": 1, **options}, load_solutions=False)
        if str(result.solver.termination_condition) == "optimal":
            self.model.solutions.load_from(result)
        return str(result.solver.termination_condition)

    def variables(self, count, **domain):
        self.model.x = self.pyo.Var(range(count), **domain)
        return list(self.model.x.values())

    def test_mip(self):
        x, y = self.variables(2, domain=self.pyo.NonNegativeIntegers)
        self.assertEqual("optimal", self.solve(5 * x + 4 * y, 6 * x + 4 * y <= 24, x + 2 * y <= 6))
        self.assertEqual((4, 0), (x.value, y.value))

    def test_minlp_with_a_named_expression(self):
        n, r = self.variables(2, bounds=(1, 9))
        n.domain = self.pyo.Integers
        self.model.area = self.pyo.Expression(expr=n * r**2)
        self.assertEqual("optimal", self.solve(self.pyo.log(self.model.area) + n, self.model.area + n**2 <= 31))
        self.assertEqual(5, n.value)
        self.assertAlmostEqual(math.sqrt(1.2), r.value, 6)

    def test_duals(self):
        x, y = self.variables(2, bounds=(0, None))
        self.model.dual = self.pyo.Suffix(direction=self.pyo.Suffix.IMPORT)
        self.assertEqual("optimal", self.solve(5 * x + 4 * y, 6 * x + 4 * y <= 24, x + 2 * y <= 6, y <= 2))
        self.assertEqual([0.75, 0.5, 0], [self.model.dual[row] for row in self.model.rows.values()])

    def test_rounded_numbers(self):
        picks = self.variables(3, domain=self.pyo.Binary)
        whole = sum(pick * share for pick, share in zip(picks, SHARES))
        self.assertEqual("optimal", self.solve(sum(picks), sum(pick / 3 for pick in picks) >= 1, whole == 1))

    def test_ordered_set(self):
        xs = self.variables(4, bounds=(0, 1))
        self.model.set = self.pyo.SOSConstraint(var=self.model.x, sos=2)
        self.assertEqual("optimal", self.solve(5 * xs[0] + xs[1] + 3 * xs[2] + 4 * xs[3], sum(xs) >= 1))
        self.assertEqual([0, 0, 1, 1], [x.value for x in xs])

    def test_time_limit(self):
        picks = self.variables(50, domain=self.pyo.Binary)
        left = [sum(row) // 2 - sum(w * pick for w, pick in zip(row, picks)) for row in WEIGHTS]
        self.assertEqual("maxIterations", self.solve(-sum(left), *(each >= 0 for each in left), time_limit=1))

    def test_infeasible(self):
        x, y = self.variables(2, domain=self.pyo.Integers)
        self.assertEqual("infeasible", self.solve(x, 2 * x + 2 * y == 3, x <= 9))

    def test_unbounded(self):
        x, y = self.variables(2, bounds=(0, None))
        self.assertEqual("unbounded", self.solve(x + y, x - y <= 1))


class MiniZinc(unittest.TestCase):
    def solve(self, text, **options):
        minizinc = needs("minizinc")
        instance = minizinc.Instance(minizinc.Solver.lookup("trestle"))
        instance.add_string(text)
        return instance.solve(**options)

    def test_mip(self):
        result = self.solve("var 0..9: x; var 0..9: y; constraint 6*x + 4*y <= 24 /\\ x + 2*y <= 6; solve maximize 5*x + 4*y;")
        self.assertEqual(("OPTIMAL_SOLUTION", 4, 0), (result.status.name, result["x"], result["y"]))

    def test_minlp(self):
        result = self.solve("var 1..9: n; var 1.0..9.0: r; constraint n*r*r + n*n <= 31; solve maximize ln(n*r*r) + n;")
        self.assertEqual(("OPTIMAL_SOLUTION", 5), (result.status.name, result["n"]))
        self.assertAlmostEqual(math.sqrt(1.2), result["r"], 6)

    def test_time_limit(self):
        left = [f"({sum(row) // 2} - sum(k in 1..50)({row}[k] * x[k]))" for row in WEIGHTS]
        rows = "".join(f"constraint {each} >= 0;" for each in left)
        limit = datetime.timedelta(seconds=2)
        result = self.solve(f"array[1..50] of var 0..1: x; {rows} solve minimize {'+'.join(left)};", time_limit=limit)
        self.assertIn(result.status.name, ("SATISFIED", "UNKNOWN"))

    def test_infeasible(self):
        text = "var 0..9: x; var 0..9: y; constraint x * x + y * y = 7; solve satisfy;"
        self.assertEqual("UNSATISFIABLE", self.solve(text).status.name)

    def test_unbounded(self):
        text = "var float: x; var float: y; constraint x - y <= 1; solve maximize x + y;"
        self.assertEqual("UNBOUNDED", self.solve(text).status.name)


class AmplSolverLibrary(unittest.TestCase):
    """The library writes each model in binary, reads our answer to that, and evaluates the model there."""

    @classmethod
    def setUpClass(cls):
        headers = "/usr/include/ampl-netlib-solvers"
        if not os.path.isdir(headers):
            raise unittest.SkipTest("libamplsolver-dev is not installed")
        cls.folder = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.folder)
        cls.judge = cls.folder / "read_back"
        subprocess.run(["cc", f"-I{headers}", HERE / "read_back.c", "-o", cls.judge, "-lamplsolver", "-lm", "-ldl"], check=True)

    def solve(self, name, options=""):
        stub = self.folder / name
        subprocess.run([self.judge, HERE.parent / "resources/ampl" / name, stub], check=True)
        self.assertEqual(b"b", stub.with_suffix(".nl").read_bytes()[:1])
        environment = {**os.environ, "trestle_options": f"threads=1 {options}"}
        subprocess.run(["trestle", stub, "-AMPL"], env=environment, check=True, stdout=subprocess.DEVNULL)
        answer = json.loads(subprocess.check_output([self.judge, stub]))
        # The library, unlike AMPL, reads no further than the counts if there are no values.
        return answer if answer["values"] else {**answer, "code": int(stub.with_suffix(".sol").read_text().split()[-1])}

    def test_mip(self):
        answer = self.solve("products")
        self.assertEqual((0, [4, 0], 20, 0), (answer["code"], answer["values"], answer["objective"], answer["miss"]))

    def test_duals(self):
        self.assertEqual([0.75, 0.5], self.solve("products", "relax 1")["duals"])

    def test_minlp(self):
        answer = self.solve("discs")
        self.assertEqual(0, answer["code"])
        self.assertAlmostEqual(5 + math.log(6), answer["objective"], 7)
        self.assertLess(answer["miss"], 1e-12)

    def test_time_limit(self):
        self.assertEqual({"code": 470, "values": [], "duals": []}, self.solve("discs", "time_limit=0"))

    def test_infeasible(self):
        self.assertEqual({"code": 200, "values": [], "duals": []}, self.solve("infeasible"))

    def test_unbounded(self):
        self.assertEqual(300, self.solve("unbounded")["code"])


class Manual(unittest.TestCase):
    """Runs the Python of a section. A comment after a call of print is what that must print."""

    def replay(self, page, heading, module):
        needs(module)
        section = (ROOT / page).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
        code = "".join(re.findall(r"```python\n(.*?)```", section, re.S))
        expected = re.findall(r"^print\(.*\)  # (.*)$", code, re.M)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, {})
        self.assertTrue(expected)
        self.assertEqual(expected, printed.getvalue().splitlines())

    def test_readme(self):
        self.replay("README.md", "Python", "pulp")

    def test_pyomo(self):
        self.replay("docs/python.md", "Pyomo", "pyomo")

    def test_pulp(self):
        self.replay("docs/python.md", "PuLP", "pulp")

    def test_minizinc(self):
        self.replay("docs/python.md", "MiniZinc", "minizinc")
