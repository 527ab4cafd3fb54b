package dev.trestle.formats.flatzinc;

import dev.trestle.RealExpr;
import dev.trestle.formats.text.Source;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the items of FlatZinc mean, in either of its syntaxes. One that makes no sense throws an
 * {@link IllegalArgumentException}, for the reader to add the place.
 */
final class Items {
  enum Base {
    BOOL,
    INT,
    FLOAT,
    SET
  }

  record VariableType(Base base, boolean isVariable, Value.@Nullable Ranges domain) {}

  final FlatZinc file;
  final SetSearch setSearch = new SetSearch();

  Items(FloatRelations floats) {
    file = new FlatZinc(floats);
  }

  Value variable(String name, VariableType type) {
    if (type.base == Base.BOOL) {
      return new Value.Whole(file.model.intVar(name, 0, 1), null, true);
    }
    if (type.base == Base.INT) {
      return new Value.Whole(file.model.intVar(name), null, false);
    }
    RealExpr real = file.model.realVar(name);
    file.reals.add(real);
    List<Integer> signs =
        type.domain == null
            ? List.of(-1, 1)
            : type.domain.ends().stream().map(Items::sign).toList();
    return new Value.Real(real, !signs.contains(-1) ? 1 : signs.contains(1) ? 0 : -1);
  }

  private static int sign(Value end) {
    if (end instanceof Value.Infinity infinity) {
      return infinity.sign();
    }
    return end instanceof Value.Decimal known ? known.value().signum() : 0;
  }

  /** Checks that a value is of a type, and posts that it is in the type's domain. */
  Value constrain(String name, Value value, VariableType type) {
    if (value instanceof Value.Infinity
        && type.base == Base.FLOAT
        && type.domain == null
        && !type.isVariable) {
      // An array of floats may hold the ends of a domain.
      return value;
    }
    boolean isKnown =
        !(value instanceof Value.Real)
            && !(value instanceof Value.Whole whole && whole.known() == null);
    boolean fits =
        switch (type.base) {
          case BOOL, INT ->
              value instanceof Value.Whole whole && whole.isBoolean() == (type.base == Base.BOOL);
          case FLOAT ->
              value instanceof Value.Real
                  || value instanceof Value.Decimal
                  || (isKnown && value instanceof Value.Whole);
          case SET -> value instanceof Value.Ranges;
        };
    if (!fits || !(isKnown || type.isVariable)) {
      throw new IllegalArgumentException("its value is not of its type");
    }
    Arguments pair =
        new Arguments(
            List.of(value, type.domain == null ? value : type.domain), List.of(), file.floats);
    if (type.domain != null) {
      file.model.post(
          "the domain of " + name,
          type.base != Base.FLOAT && value instanceof Value.Whole
              ? RangePredicates.ofInteger(pair.ends(1))
              : RangePredicates.ofFloat(pair.ends(1)));
    }
    return type.base == Base.FLOAT ? pair.number(0) : value;
  }

  void show(String name, List<Value> elements, List<Value.Call> annotations, boolean isArray) {
    for (Value.Call annotation : annotations) {
      if (!annotation.name().equals(isArray ? "output_array" : "output_var")) {
        continue;
      }
      List<Long> ends = new ArrayList<>();
      double cells = 1;
      if (annotation.arguments().size() == 1
          && annotation.arguments().get(0) instanceof Value.Array sets) {
        for (int k = 0; k < sets.elements().size(); k++) {
          long[] range = new Arguments(sets.elements(), List.of(), file.floats).ends(k).knowns(k);
          ends.addAll(
              range.length == 0 ? List.of(1L, 0L) : List.of(range[0], range[range.length - 1]));
          cells *=
              range.length == 0
                  ? 0
                  : Math.max(0, (double) range[range.length - 1] - (double) range[0] + 1);
        }
      }
      if (cells != elements.size() || ends.isEmpty() == isArray) {
        throw new IllegalArgumentException(
            "the index sets of its output do not fit its " + elements.size() + " elements");
      }
      if (elements.stream().anyMatch(Value.Ranges.class::isInstance)) {
        throw new IllegalArgumentException(FlatZincReader.NO_SETS);
      }
      file.outputs.add(new Output(name, ends, elements));
    }
  }

  void post(String name, int line, List<Value> values, List<Value.Call> annotations) {
    Arguments arguments = new Arguments(values, annotations, file.floats);
    file.model.post(name + " on line " + line, Predicates.call(name, arguments));
    if (name.equals("float_lin_eq")) {
      FloatPredicates.noteDefinition(arguments);
    }
  }

  /** Takes the annotations of the solve item, which is at a place. */
  void search(List<Value.Call> annotations, String place) {
    Set<String> ignored = new LinkedHashSet<>();
    SearchAnnotations search = new SearchAnnotations(file.warmStart, ignored::add);
    annotations.forEach(search::read);
    file.goalPlace = place;
    file.phases.addAll(search.phases);
    file.annotations = search.annotations();
    file.searchesSets = annotations.stream().anyMatch(setSearch::isIn);
    ignored.forEach(
        name ->
            file.warnings.add(
                place + "warning: the annotation " + Source.printable(name) + " is ignored"));
  }

  static boolean isNumber(Value value) {
    return value instanceof Value.Whole
        || value instanceof Value.Real
        || value instanceof Value.Decimal;
  }
}
