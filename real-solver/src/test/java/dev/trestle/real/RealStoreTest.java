package dev.trestle.real;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.kernel.Engine;
import dev.trestle.kernel.Limits;
import dev.trestle.kernel.LinearForm;
import dev.trestle.kernel.Relation;
import dev.trestle.kernel.Verdict;
import dev.trestle.number.Rational;
import dev.trestle.real.interval.Interval;
import dev.trestle.real.interval.Power;
import dev.trestle.real.nonlinear.FunctionGraph;
import dev.trestle.real.nonlinear.Multiplication;
import dev.trestle.real.search.Isolator;
import dev.trestle.real.search.Witness;
import dev.trestle.real.search.WitnessSearch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

class RealStoreTest {
  private final Engine engine = new Engine(Limits.none());
  private final RealStore store = new RealStore(engine, false);
  private final List<RealVariable> x = Stream.generate(store::newVariable).limit(4).toList();
  private final Random random = new Random(1);

  private LinearForm<RealVariable> form() {
    LinearForm.Builder<RealVariable> form =
        new LinearForm.Builder<RealVariable>()
            .add(Rational.of(random.nextInt(3) == 0 ? 0 : random.nextInt(9) - 4));
    x.forEach(
        variable ->
            form.add(variable, Rational.of(random.nextBoolean() ? 0 : random.nextInt(5) - 2)));
    return form.build();
  }

  /** The least value of a form by ojAlgo: NaN if there is no solution. Strictness is ignored. */
  private double oracle(List<LinearConstraint> system, LinearForm<RealVariable> objective) {
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    x.forEach(
        variable ->
            model
                .addVariable()
                .lower(-50)
                .upper(50)
                .weight(objective.coefficientOf(variable).doubleValue()));
    for (LinearConstraint constraint : system) {
      Expression row = model.addExpression();
      constraint
          .form()
          .addends()
          .forEach(
              addend -> row.set(addend.variable().index(), addend.coefficient().doubleValue()));
      double bound = -constraint.form().constant().doubleValue();
      if (!constraint.relation().holds(1)) {
        row.upper(bound);
      }
      if (!constraint.relation().holds(-1)) {
        row.lower(bound);
      }
    }
    Optimisation.Result result = model.minimise();
    return result.getState().isFeasible()
        ? result.getValue() + objective.constant().doubleValue()
        : Double.NaN;
  }

  @Test
  void agreesWithOjAlgoAcrossBacktracking() {
    x.forEach(variable -> assertTrue(store.assume(variable, new Interval(-50, 50))));
    assertTrue(engine.propagate());
    List<LinearConstraint> system = new ArrayList<>();
    Deque<Long> marks = new ArrayDeque<>();
    for (int step = 0; step < 1500; step++) {
      LinearForm<RealVariable> form = form();
      if (form.isConstant()) {
        continue;
      }
      Relation relation =
          List.of(Relation.LE, Relation.GE, Relation.LE, Relation.GE, Relation.EQ)
              .get(random.nextInt(5));
      marks.push(engine.mark());
      system.add(new LinearConstraint(form, relation));
      boolean consistent =
          store.post(form.times(Rational.of(10).pow(random.nextInt(41) - 20)), relation)
              && engine.propagate();
      assertEquals(consistent, !Double.isNaN(oracle(system, form)));
      for (boolean undo = !consistent;
          !marks.isEmpty() && (undo || random.nextInt(4) == 0);
          undo = false) {
        engine.undoTo(marks.pop());
        system.remove(system.size() - 1);
      }
      LinearForm<RealVariable> objective = form();
      assertEquals(oracle(system, objective), store.infimum(objective).doubleValue(), 1e-6);
      for (RealVariable variable : x) {
        assertEquals(
            store.infimum(LinearForm.of(variable)).equals(store.supremum(LinearForm.of(variable))),
            variable.isFixed());
      }
    }
  }

  @Test
  void strictInequalitiesAndDisequalitiesFailOnlyWhenTheyMust() {
    for (int trial = 0; trial < 1500; trial++) {
      long mark = engine.mark();
      List<LinearConstraint> system = new ArrayList<>();
      for (boolean consistent = true; consistent && system.size() < 12; ) {
        LinearConstraint next = new LinearConstraint(form(), Relation.values()[random.nextInt(6)]);
        Rational low = store.infimum(next.form());
        Rational high = store.supremum(next.form());
        boolean room =
            (next.relation().holds(-1) && (low == null || low.signum() < 0))
                || (next.relation().holds(1) && (high == null || high.signum() > 0));
        consistent = store.post(next.form(), next.relation()) && engine.propagate();
        if (!next.relation().holds(0)) {
          assertEquals(room, consistent);
        }
        system.add(next);
        Witness witness = consistent ? WitnessSearch.find(store) : null;
        assertTrue(
            !consistent
                || system.stream()
                    .allMatch(
                        constraint ->
                            constraint
                                .relation()
                                .holds(witness.valueOf(constraint.form()).low().signum())));
      }
      engine.undoTo(mark);
    }
  }

  @Test
  void aSystemWithAPlantedSolutionIsNeverRefuted() {
    int proved = 0;
    for (int trial = 0; trial < 150; trial++) {
      long mark = engine.mark();
      List<Rational> planted =
          Stream.generate(() -> Rational.of(random.nextInt(41) - 20, 7)).limit(4).toList();
      for (int equation = 0; equation < 3; equation++) {
        int i = random.nextInt(4);
        int j = random.nextInt(4);
        int k = random.nextInt(4);
        RealVariable z = store.newVariable();
        if (i == j) {
          assertTrue(FunctionGraph.post(Power.SQUARE, x.get(i), z));
        } else {
          store.post(new Multiplication(x.get(i), x.get(j), z));
        }
        Rational total = planted.get(i).multiply(planted.get(j)).add(planted.get(k));
        assertTrue(
            store.post(
                    LinearForm.of(z).plus(LinearForm.of(x.get(k))).plus(total.negate()),
                    Relation.EQ)
                && engine.propagate());
      }
      Verdict verdict = WitnessSearch.find(store).verdict();
      assertNotEquals(Verdict.REFUTED, verdict);
      proved += verdict == Verdict.PROVED ? 1 : 0;
      assertTrue(Isolator.tighten(store));
      for (int i = 0; i < 4; i++) {
        assertTrue(
            store.post(LinearForm.of(x.get(i)).plus(planted.get(i).negate()), Relation.EQ)
                && engine.propagate());
      }
      engine.undoTo(mark);
    }
    assertTrue(proved > 120, proved + " proved");
  }
}
