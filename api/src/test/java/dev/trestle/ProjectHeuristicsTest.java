package dev.trestle;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cumulative resources and rectangles, in the forms that users write them. */
class ProjectHeuristicsTest {
  private static final String LISTS = "activity lists";
  private static final String PACKING = "skyline packing";

  private final Random random = new Random(5);
  private final Model model = new Model();
  private final List<Object> decisions = new ArrayList<>();
  private final List<IntervalVar> tasks = new ArrayList<>();
  private final IntVar span = model.intVar("span", 0, 100_000);

  private IntVar decision(long min, long max) {
    IntVar variable = model.intVar("x" + decisions.size(), min, max);
    decisions.add(variable);
    return variable;
  }

  private void addTask(IntExpr duration) {
    IntervalVar task = IntervalVar.of(decision(0, 100_000), duration);
    if (tasks.size() > 2 && random.nextBoolean()) {
      model.post(tasks.get(random.nextInt(tasks.size())).endsBefore(task));
    }
    model.post(task.end().le(span));
    tasks.add(task);
  }

  private void addProject(int size) {
    random.longs(size, 0, 9).forEach(duration -> addTask(IntExpr.of(duration)));
    for (int resource = 0; resource < 2; resource++) {
      List<IntExpr> demands = IntExpr.listOf(random.longs(tasks.size(), 0, 7).toArray());
      model.post(Globals.cumulative(tasks, demands, IntExpr.of(9)));
    }
  }

  @Test
  void aProjectWithAFixedTaskAndADeadline() {
    tasks.add(IntervalVar.of(IntExpr.of(6), 4));
    addProject(14);
    model.post(tasks.get(2).end().le(12));
    new SchedulingRun(model, span.toReal(), decisions).assertOptimal(LISTS);
  }

  @Test
  void modesWithANonRenewableResource() {
    List<IntExpr> demands = new ArrayList<>();
    List<IntExpr> prices = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      IntVar mode = decision(1, 3);
      IntVar duration = model.intVar("duration" + i, 1, 20);
      IntVar demand = model.intVar("demand" + i, 1, 20);
      long base = 2 + random.nextInt(4);
      model.post(Globals.element(mode, IntExpr.listOf(3 * base, 2 * base, base), duration));
      model.post(Globals.element(mode, IntExpr.listOf(2, 3, 4 + i % 3), demand));
      addTask(duration);
      demands.add(demand);
      prices.add(mode.times(base));
    }
    model.post(Globals.cumulative(tasks, demands, IntExpr.of(9)));
    model.post(IntExpr.sum(prices).le(55));
    new SchedulingRun(model, span.toReal(), decisions).assertOptimal(LISTS);
  }

  @Test
  void thousandsOfTasksGetAGoodFirstSolutionFromAnActivityList() {
    addProject(2000);
    List<String> log = new ArrayList<>();
    model.setLog(log::add);
    model.setSolutionLimit(1);
    Result first = model.minimize(span);
    // Each resource has about 2000 * 4 * 3 / 9 = 2667 units of work.
    assertTrue(first.value(span) < 3500);
    assertTrue(log.stream().anyMatch(line -> line.strip().endsWith(LISTS)), log::toString);
    assertEquals(List.of(), model.violations(first.solution().orElseThrow()));
  }

  /** Cuts a sheet into pieces, so that they fill a strip of its height exactly. */
  private void cut(long width, long height, int depth, List<long[]> pieces) {
    if (depth == 0) {
      pieces.add(new long[] {width, height});
    } else if (width > height) {
      long part = width / 3 + random.nextLong(width / 3);
      cut(part, height, depth - 1, pieces);
      cut(width - part, height, depth - 1, pieces);
    } else {
      long part = height / 3 + random.nextLong(height / 3);
      cut(width, part, depth - 1, pieces);
      cut(width, height - part, depth - 1, pieces);
    }
  }

  private List<long[]> pieces() {
    List<long[]> pieces = new ArrayList<>(List.of(new long[] {7, 40}));
    cut(53, 40, 4, pieces);
    return pieces;
  }

  @ParameterizedTest
  @ValueSource(strings = {"strip", "sheet", "turned"})
  void rectanglesInADiffn(String form) {
    List<List<IntExpr>> lists =
        List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (long[] piece : pieces()) {
      IntExpr turned = form.equals("turned") ? decision(0, 1) : IntExpr.of(0);
      IntExpr width = turned.times(piece[1] - piece[0]).plus(piece[0]);
      IntExpr height = turned.times(piece[0] - piece[1]).plus(piece[1]);
      IntVar x = decision(0, 300);
      IntVar y = decision(0, 300);
      model.post(x.plus(width).le(form.equals("sheet") ? IntExpr.of(60) : span));
      model.post(y.plus(height).le(40));
      List<IntExpr> operands = List.of(y, x, height, width);
      for (int k = 0; k < 4; k++) {
        lists.get(k).add(operands.get(k));
      }
    }
    model.post(Globals.diffn(lists.get(0), lists.get(1), lists.get(2), lists.get(3)));
    boolean isSheet = form.equals("sheet");
    new SchedulingRun(model, isSheet ? null : span.toReal(), decisions)
        .assertReaches(PACKING, isSheet ? 0 : 60);
  }

  @Test
  void rectanglesWithRealSidesInDisjunctions() {
    RealVar length = model.realVar("length", 0, 100);
    List<RealExpr[]> boxes = new ArrayList<>();
    for (long[] piece : pieces()) {
      RealVar x = model.realVar("x" + boxes.size(), 0, 100);
      RealVar y = model.realVar("y" + boxes.size(), 0, 100);
      RealExpr[] box = {x, x.plus((double) piece[0] / 10), y, y.plus((double) piece[1] / 10)};
      model.post(box[1].le(length).and(box[3].le(4)));
      for (RealExpr[] other : boxes) {
        model.post(
            box[1].le(other[0]).or(other[1].le(x)).or(box[3].le(other[2])).or(other[3].le(y)));
      }
      boxes.add(box);
      decisions.add(x);
      decisions.add(y);
    }
    new SchedulingRun(model, length, decisions).assertReaches(PACKING, 6);
  }
}
