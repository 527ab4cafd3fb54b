package dev.trestle.search.local;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.fd.domain.IntegerSet;
import dev.trestle.herbrand.Numeral;
import dev.trestle.herbrand.TermNode;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.model.constraint.Catalogue;
import dev.trestle.model.constraint.Global;
import dev.trestle.model.expr.Exprs;
import dev.trestle.model.expr.Formulas;
import dev.trestle.model.expr.Operation;
import dev.trestle.model.expr.Sort;
import dev.trestle.model.expr.Unknown;
import dev.trestle.number.Rational;
import dev.trestle.real.program.Range;
import dev.trestle.search.problem.Booleans;
import dev.trestle.search.problem.Problem;
import dev.trestle.search.problem.ProblemBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares networks with the exact meaning of small random problems, at each of their points. */
class NetworkTest {
  private static final int INTEGERS = 4;
  private static final int BOOLEANS = 3;

  private Random random = new Random(0);
  private ProblemBuilder builder = new ProblemBuilder();

  @Test
  void aSumWhoseTermsVanishBesideItsConstantIsThatConstant() {
    NetworkBuilder network = new NetworkBuilder();
    Cell sum = network.terms().plus(1e20).add(1, network.newCell(false, 0, 1)).toCell();
    assertTrue(sum.isFixed());
    assertEquals(1e20, sum.low);
    assertEquals(List.of(), network.constraints);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "all_different:l",
        "all_different_except:cl",
        "element:ili",
        "element:iki",
        "element:ibc",
        "exactly:cli",
        "exactly:ili",
        "global_cardinality:lkl",
        "table:lkkkkk",
        "regular:lckkkkkkk",
        "assignment:ll",
        "circuit:l",
        "subcircuit:l",
        "lex_less:ll",
        "lex_leq:ll",
        "serialized:ll",
        "serialized_optional:llb",
        "cumulative:llli",
        "cumulative_optional:lklbi",
        "diffn:lllk",
        "bin_packing:lkl",
        "nvalue:li",
        "value_precede:kl",
        "minimum_of:li",
        "maximum_of:li"
      })
  void aGlobalIsViolatedExactlyWhereItFails(String nameAndShape) {
    String[] parts = nameAndShape.split(":", 2);
    for (int seed = 0; seed < 5; seed++) {
      begin(seed);
      List<List<TermNode>> rows = parts[1].chars().mapToObj(this::row).toList();
      builder.addFormula(Global.of(requireNonNull(Catalogue.named(parts[0])), rows));
      compare();
    }
  }

  @Test
  void rowsGuardsAndClausesKeepTheirSolutions() {
    for (int seed = 0; seed < 200; seed++) {
      begin(seed);
      if (random.nextBoolean()) {
        builder.addValueTest(INTEGERS, random.nextInt(INTEGERS), 2);
      }
      for (int i = random.nextInt(4); i >= 0; i--) {
        Relation relation = Relation.values()[random.nextInt(Relation.values().length)];
        builder.addRow(random.nextInt(3) == 0 ? literal() : Booleans.TRUE, form(), relation, false);
      }
      for (int c = random.nextInt(3); c > 0; c--) {
        builder.addClause(literal(), literal());
      }
      builder.setObjective(form(), null);
      compare();
    }
  }

  @Test
  void formulasKeepTheirSolutions() {
    Operation[] operations = {
      Operation.TIMES,
      Operation.MIN,
      Operation.MAX,
      Operation.DIV,
      Operation.MOD,
      Operation.QUOTIENT,
      Operation.REMAINDER
    };
    for (int seed = 0; seed < 28; seed++) {
      begin(seed);
      Operation operation = operations[seed % operations.length];
      TermNode result = Exprs.apply(operation, Sort.INT, operand(), operand());
      builder.addFormula(Formulas.compare(Sort.INT, result, Relation.EQ, operand()));
      TermNode size =
          Exprs.apply(Operation.ABS, Sort.INT, Exprs.subtract(Sort.INT, operand(), operand()));
      TermNode near = Formulas.compare(Sort.INT, size, Relation.LT, operand());
      TermNode apart = Formulas.compare(Sort.INT, operand(), Relation.NE, operand());
      builder.addFormula(seed % 2 == 0 ? Formulas.iff(near, apart) : Formulas.implies(apart, near));
      compare();
    }
  }

  private void begin(int seed) {
    random = new Random(seed * 7919L);
    builder = new ProblemBuilder();
    for (int j = 0; j < INTEGERS; j++) {
      builder.newVariable(Sort.INT, new Range(Rational.of(random.nextInt(2)), Rational.of(3)));
    }
    for (int j = 0; j < BOOLEANS; j++) {
      builder.newVariable(Sort.INT, ProblemBuilder.BOOLEAN);
    }
    if (random.nextInt(3) == 0) {
      builder.restrict(random.nextInt(INTEGERS), IntegerSet.range(2, 2).complement());
    }
  }

  private TermNode operand() {
    TermNode variable = builder.unknown(random.nextInt(INTEGERS));
    return random.nextInt(4) > 0 ? variable : Exprs.add(Sort.INT, variable, Numeral.of(-1));
  }

  /** One operand (i) or constant (c), or a list of operands (l), constants (k) or Booleans (b). */
  private List<TermNode> row(int kind) {
    Supplier<TermNode> entry =
        switch (kind) {
          case 'i', 'l' -> this::operand;
          case 'b' -> () -> builder.unknown(INTEGERS + random.nextInt(BOOLEANS));
          default -> () -> Numeral.of(random.nextInt(3));
        };
    return Stream.generate(entry).limit(kind == 'i' || kind == 'c' ? 1 : 3).toList();
  }

  private int literal() {
    return Booleans.literal(INTEGERS + random.nextInt(BOOLEANS), random.nextBoolean());
  }

  private LinearForm<Unknown> form() {
    LinearForm.Builder<Unknown> form = new LinearForm.Builder<>();
    for (int k = 0; k < 3; k++) {
      Unknown variable = builder.unknown(random.nextInt(INTEGERS + BOOLEANS));
      form.add(variable, Rational.of(random.nextInt(5) - 2));
    }
    form.add(Rational.of(random.nextInt(5) - 2));
    return form.build();
  }

  private void compare() {
    Problem problem = builder.build();
    for (int kind = 0; kind < 2 && !problem.isRefuted(); kind++) {
      Network network = new Network(problem, kind == 0, work -> {});
      Walker walker = new Walker(network, new SplittableRandom(1), LocalSearchOptions.DEFAULT);
      visit(problem, walker.assignment, new double[INTEGERS + BOOLEANS], 0);
      walk(walker);
    }
  }

  private static void visit(Problem problem, Assignment assignment, double[] point, int j) {
    if (j < point.length) {
      for (int value = 0; value <= 3; value++) {
        point[j] = value;
        if (problem.variables().contains(j, value)) {
          visit(problem, assignment, point, j + 1);
        }
      }
      return;
    }
    assignment.load(point);
    double[] followed = assignment.values(point.length);
    assertTrue(assignment.violations() > 0 || CheckingContext.holds(problem, followed));
    if (CheckingContext.holds(problem, point)) {
      assertEquals(0, assignment.violations(), Arrays.toString(point));
      assertTrue(problem.objectiveAt(followed) <= problem.objectiveAt(point));
    }
  }

  /** Moves, probes and roll-backs must leave what an evaluation from scratch gives. */
  private static void walk(Walker walker) {
    Assignment assignment = walker.assignment;
    int cells = walker.network.cells.length;
    for (int step = 0; step < 30 && walker.network.decisions.length > 0; step++) {
      walker.chains.tryAny(step % 3);
      double[] values = assignment.values(cells);
      int violations = assignment.violations();
      assignment.refresh();
      assertArrayEquals(values, assignment.values(cells), 1e-9);
      assertEquals(violations, assignment.violations());
    }
  }
}
