package dev.trestle.lang.library;

import static java.util.Objects.requireNonNull;

import dev.trestle.kernel.Relation;
import dev.trestle.lang.machine.LongOp;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.types.FunctionDefinition;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the Java code behind a signature of the library that has no rules. */
public final class Primitives {
  private Primitives() {}

  /** The arithmetic that the compiler turns into an instruction, or null for any other name. */
  public static @Nullable LongOp arithmetic(String name) {
    return switch (name) {
      case "+", "#+" -> LongOp.ADD;
      case "-", "#-" -> LongOp.SUBTRACT;
      case "*", "#*" -> LongOp.MULTIPLY;
      case "div" -> LongOp.DIV;
      case "mod" -> LongOp.MOD;
      case "#/" -> LongOp.QUOTIENT;
      case "#&" -> LongOp.REMAINDER;
      default -> null;
    };
  }

  /** Likewise for comparisons. Equality and disequality are such only on numbers. */
  public static @Nullable Relation comparison(String name) {
    return switch (name) {
      case "==", "#=" -> Relation.EQ;
      case "/=", "#\\=" -> Relation.NE;
      case "<", "#<" -> Relation.LT;
      case "<=", "#<=" -> Relation.LE;
      case ">", "#>" -> Relation.GT;
      case ">=", "#>=" -> Relation.GE;
      default -> null;
    };
  }

  /** Whether a primitive computes a number from numbers. */
  public static boolean isArithmetic(String name) {
    return arithmetic(name) != null || NumericFunctions.named(name) != null;
  }

  /** Whether a library function states a constraint, and does not search or run other code. */
  public static boolean isConstraint(FunctionDefinition function) {
    String name = function.name();
    return comparison(name) != null
        || Constraints.named(name) != null
        || Set.of("sum", "scalar_product", "count", "lex_chain", "inRange").contains(name);
  }

  /** Like {@link #named}, where the arguments are not known to be numbers. */
  public static Primitive onAnyType(String name) {
    Relation relation =
        name.equals("min") ? Relation.LE : name.equals("max") ? Relation.GT : comparison(name);
    return relation == null || relation == Relation.EQ || relation == Relation.NE
        ? named(name)
        : Ordering.primitive(relation, comparison(name) == null);
  }

  public static Primitive named(String name) {
    Primitive primitive = Control.named(name);
    primitive = primitive != null ? primitive : Constraints.named(name);
    primitive = primitive != null ? primitive : Searches.named(name);
    primitive = primitive != null ? primitive : NumericFunctions.named(name);
    primitive = primitive != null ? primitive : Reflection.named(name);
    primitive = primitive != null ? primitive : GlassBox.named(name);
    primitive = primitive != null ? primitive : InputOutput.named(name);
    primitive = primitive != null ? primitive : Texts.named(name);
    primitive = primitive != null ? primitive : Tables.named(name);
    return requireNonNull(primitive != null ? primitive : Interaction.named(name), name);
  }
}
