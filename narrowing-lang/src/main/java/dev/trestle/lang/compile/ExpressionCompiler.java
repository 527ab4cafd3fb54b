package dev.trestle.lang.compile;

import static java.util.Objects.requireNonNull;

import dev.trestle.herbrand.Compound;
import dev.trestle.kernel.Relation;
import dev.trestle.lang.library.Primitives;
import dev.trestle.lang.machine.Application;
import dev.trestle.lang.machine.Arithmetic;
import dev.trestle.lang.machine.Assumption;
import dev.trestle.lang.machine.Build;
import dev.trestle.lang.machine.Call;
import dev.trestle.lang.machine.Code;
import dev.trestle.lang.machine.Compare;
import dev.trestle.lang.machine.Fail;
import dev.trestle.lang.machine.Force;
import dev.trestle.lang.machine.Let;
import dev.trestle.lang.machine.LongOp;
import dev.trestle.lang.machine.Primitive;
import dev.trestle.lang.machine.PrimitiveCall;
import dev.trestle.lang.machine.Return;
import dev.trestle.lang.machine.Switch;
import dev.trestle.lang.machine.Trace;
import dev.trestle.lang.source.Place;
import dev.trestle.lang.types.Constructor;
import dev.trestle.lang.types.Core;
import dev.trestle.lang.types.DataType;
import dev.trestle.lang.types.Entity;
import dev.trestle.lang.types.FunctionDefinition;
import dev.trestle.lang.types.Type;
import dev.trestle.model.expr.Sort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the expressions whose value is needed now. Each method is given the code that follows,
 * and returns the code that comes before it.
 */
final class ExpressionCompiler {
  private final Frames frame;
  private final Map<Core.Local, Integer> slots;
  private final Delays delays;

  ExpressionCompiler(Frames frame, Map<Core.Local, Integer> slots) {
    this.frame = frame;
    this.slots = new HashMap<>(slots);
    this.delays = new Delays(frame, this.slots);
  }

  /** The body of a constructor or a primitive that is used as a function value. */
  static Code wrapper(Frames frame, Entity entity) {
    Build[] arguments =
        IntStream.range(0, entity.arity()).mapToObj(Build::slot).toArray(Build[]::new);
    if (entity instanceof Constructor constructor) {
      return new Return(Build.compound(constructor.symbol(), arguments));
    }
    ExpressionCompiler expressions = new ExpressionCompiler(frame, Map.of());
    int target = frame.allocate(1);
    List<Type> types = List.copyOf(entity.scheme().variables());
    return expressions
        .primitive(entity.name(), types, null, target, new Return(Build.slot(target)))
        .instruction
        .apply(arguments);
  }

  UnaryOperator<Code> bind(Core.Local local, Build value) {
    int slot = frame.allocate(1);
    slots.put(local, slot);
    boolean isNamed =
        frame.procedures.keepsNames
            && !local.place().file().isLibrary()
            && holdsNumbers(local.type());
    return next ->
        new Let(
            slot,
            value,
            !isNamed
                ? next
                : new Trace(
                    IntStream.of(slot),
                    -1,
                    (machine, terms) ->
                        machine.context().names().addStructure(local.name(), terms[slot]),
                    next));
  }

  private static boolean holdsNumbers(Type type) {
    return type.resolve() instanceof Type.Applied applied
        && !type.is(DataType.FUNCTION)
        && !applied.arguments().isEmpty()
        && !applied.arguments().get(0).is(DataType.CHAR);
  }

  /** A pattern is matched only when one of its variables is needed. */
  List<UnaryOperator<Code>> bind(Core.Binding binding) {
    Build value = delays.delay(binding.value());
    if (binding.pattern() instanceof Core.Local local) {
      return List.of(bind(local, value));
    }
    int whole = frame.allocate(1);
    List<UnaryOperator<Code>> steps = new ArrayList<>();
    steps.add(next -> new Let(whole, value, next));
    for (Core.Local local : binding.pattern().freeVariables()) {
      steps.add(
          bind(
              local,
              Build.thunk(
                  delays.lift("where", List.of(binding.pattern()), local), Build.slot(whole))));
    }
    return steps;
  }

  Code result(Core given) {
    Core core = conditional(frame.plain(given));
    if (delays.isData(core)) {
      return new Return(delays.delay(core));
    }
    if (core instanceof Core.If choice) {
      return test(
          choice.condition(),
          result(choice.then()),
          choice.otherwise() == null ? Fail.INSTANCE : result(choice.otherwise()));
    }
    return frame.scoped(
        () -> {
          int target = frame.allocate(1);
          return into(core, target, new Return(Build.slot(target)));
        });
  }

  Code equal(int left, int right, Code ifEqual, Code otherwise) {
    int target = frame.allocate(1);
    return primitive("==", List.of(), null, target, Switch.onBoolean(target, ifEqual, otherwise))
        .instruction
        .apply(new Build[] {Build.slot(left), Build.slot(right)});
  }

  Code test(Core core, Code ifTrue, Code ifFalse) {
    return with(core, slot -> Switch.onBoolean(slot, ifTrue, ifFalse));
  }

  /** Puts an expression in a slot, evaluated unless it is a variable. */
  private Code with(Core core, IntFunction<Code> user) {
    if (frame.plain(core) instanceof Core.Local local) {
      return user.apply(requireNonNull(slots.get(local)));
    }
    return frame.scoped(
        () -> {
          int slot = frame.allocate(1);
          return into(core, slot, user.apply(slot));
        });
  }

  /** The library's sequential connectives are conditionals, and are compiled as such. */
  private static Core conditional(Core core) {
    if (!(core instanceof Core.Global call)
        || !(call.entity() instanceof FunctionDefinition function)
        || !function.isLibrary()
        || call.arguments().size() != function.arity()) {
      return core;
    }
    Core yes = new Core.Literal(Compound.TRUE);
    Core no = new Core.Literal(Compound.FALSE);
    return switch (function.name()) {
      case "/\\" -> new Core.If(call.arguments().get(0), call.arguments().get(1), no);
      case "\\/" -> new Core.If(call.arguments().get(0), yes, call.arguments().get(1));
      case "not" -> new Core.If(call.arguments().get(0), no, yes);
      default -> core;
    };
  }

  /** Evaluates into a slot. A variable is only copied, since whatever reads a slot forces it. */
  private Code into(Core given, int target, Code next) {
    Core core = conditional(frame.plain(given));
    if (delays.isData(core)) {
      Build value = delays.delay(core);
      Code skipped =
          value.constant() == Compound.TRUE || value.constant() == Compound.FALSE
              ? Switch.skip(next, target, (Compound) requireNonNull(value.constant()))
              : next;
      return skipped != next ? skipped : new Let(target, value, next);
    }
    if (core instanceof Core.If choice) {
      return test(
          choice.condition(),
          into(choice.then(), target, next),
          choice.otherwise() == null ? Fail.INSTANCE : into(choice.otherwise(), target, next));
    }
    if (core instanceof Core.Coerced coerced) {
      return primitive("toReal", List.of(), null, target, next).on(List.of(coerced.value()));
    }
    if (core instanceof Core.Application application) {
      return with(
          application.function(),
          slot ->
              new Application(
                  application.place().file().isLibrary() ? null : application.place(),
                  slot,
                  delays.all(application.arguments()),
                  target,
                  next));
    }
    if (core instanceof Core.LocalCall local) {
      return new Call(
          frame.lift(local.function()).procedure(), delays.arguments(local), null, target, next);
    }
    return call((Core.Global) core, target, next);
  }

  private Code call(Core.Global call, int target, Code next) {
    FunctionDefinition function = (FunctionDefinition) call.entity();
    List<Core> arguments = call.arguments();
    if (arguments.size() > function.arity()) {
      Core head =
          new Core.Global(
              call.place(), function, call.types(), arguments.subList(0, function.arity()));
      return into(
          new Core.Application(
              call.place(), head, arguments.subList(function.arity(), arguments.size())),
          target,
          next);
    }
    Place place = function.isLibrary() && !call.place().file().isLibrary() ? call.place() : null;
    Code code =
        function.isPrimitive()
            ? primitive(
                    function.name(),
                    requireNonNull(call.types()),
                    place,
                    target,
                    checked(function, place, target, next))
                .on(arguments)
            : invoke(function, call, place, target, next);
    Predicate<Place> isEnforced = frame.procedures.isEnforced;
    if (isEnforced == null || place == null || !Primitives.isConstraint(function)) {
      return code;
    }
    PrimitiveCall.Site ignored =
        new PrimitiveCall.Site(
            function.name(),
            new Primitive("n".repeat(arguments.size()), unused -> Compound.TRUE),
            Sort.INT,
            null,
            place);
    return new Assumption(
        place,
        isEnforced,
        code,
        new PrimitiveCall(ignored, delays.all(arguments), target, next),
        target,
        next);
  }

  private Code invoke(
      FunctionDefinition function, Core.Global call, @Nullable Place place, int target, Code next) {
    List<Core> arguments = call.arguments();
    IntPredicate accumulates =
        i ->
            function == frame.owner
                && next instanceof Return
                && accumulates(function, i, arguments.get(i));
    return operands(
        arguments,
        Strictness.leadingDemands(function),
        accumulates,
        builds ->
            traced(
                function,
                call.place(),
                new Call(frame.procedure(call), builds, place, target, next)));
  }

  /** While calls are traced, shows the tracer each result of arithmetic. */
  private Code checked(FunctionDefinition function, @Nullable Place place, int target, Code next) {
    Tracer tracer = frame.procedures.tracer;
    return tracer == null || !Primitives.isArithmetic(function.name())
        ? next
        : new Trace(
            IntStream.of(target),
            -1,
            (machine, terms) -> tracer.computed(machine, place, terms[target]),
            next);
  }

  private Code traced(FunctionDefinition function, Place place, Code call) {
    Tracer tracer = frame.procedures.tracer;
    return tracer == null || place.file().isLibrary()
        ? call
        : new Trace(
            IntStream.empty(), -1, (machine, terms) -> tracer.called(function, place), call);
  }

  /** An instruction that waits for its operands, of which it evaluates these in order. */
  private final class Operator {
    final List<Integer> strict;
    final Function<Build[], Code> instruction;

    Operator(List<Integer> strict, Function<Build[], Code> instruction) {
      this.strict = strict;
      this.instruction = instruction;
    }

    Code on(List<Core> arguments) {
      return operands(arguments, strict, i -> false, instruction);
    }
  }

  private Operator primitive(
      String name, List<Type> types, @Nullable Place place, int target, Code next) {
    Type type = types.isEmpty() ? null : types.get(0);
    Sort sort = type == null ? Sort.INT : frame.sortOf(type);
    LongOp operation = Primitives.arithmetic(name);
    Relation relation = Primitives.comparison(name);
    if (sort != null && operation != null) {
      return new Operator(
          List.of(0, 1),
          builds -> new Arithmetic(operation, builds[0], builds[1], sort, place, target, next));
    }
    if (sort != null && relation != null && (type != null || name.startsWith("#"))) {
      return new Operator(
          List.of(0, 1),
          builds -> new Compare(relation, builds[0], builds[1], sort, place, target, next));
    }
    Primitive primitive = sort == null ? Primitives.onAnyType(name) : Primitives.named(name);
    PrimitiveCall.Site site =
        new PrimitiveCall.Site(name, primitive, sort == null ? Sort.INT : sort, type, place);
    List<Integer> strict =
        IntStream.range(0, primitive.modes().length())
            .takeWhile(i -> primitive.modes().charAt(i) == 'h')
            .boxed()
            .toList();
    return new Operator(strict, builds -> new PrimitiveCall(site, builds, target, next));
  }

  /** Evaluates the strict arguments in order, delays the others, and then runs the instruction. */
  private Code operands(
      List<Core> arguments,
      List<Integer> strict,
      IntPredicate accumulates,
      Function<Build[], Code> instruction) {
    return frame.scoped(
        () -> {
          Build[] builds = new Build[arguments.size()];
          for (int i = 0; i < builds.length; i++) {
            Core argument = arguments.get(i);
            if (strict.contains(i) && !delays.isData(argument)) {
              builds[i] = Build.slot(frame.allocate(1));
            } else {
              builds[i] =
                  accumulates.test(i)
                      ? Build.speculative(delays.delay(argument))
                      : delays.delay(argument);
            }
          }
          Code code = instruction.apply(builds);
          boolean workFollows = false;
          for (int k = strict.size() - 1; k >= 0; k--) {
            Core argument = arguments.get(strict.get(k));
            Build build = builds[strict.get(k)];
            if (workFollows
                && build.isSlot()
                && (delays.isData(argument)
                    || conditional(frame.plain(argument)) instanceof Core.If)) {
              code = new Force(build.slot(), code);
            }
            if (!delays.isData(argument)) {
              code = into(argument, build.slot(), code);
              workFollows = true;
            }
          }
          return code;
        });
  }

  /** Whether the argument of a loop is computed from the parameter that it replaces. */
  private boolean accumulates(FunctionDefinition function, int position, Core argument) {
    Set<Core.Local> inputs = delays.isData(argument) ? Set.of() : argument.freeVariables();
    return !inputs.isEmpty()
        && function.rules().stream()
            .anyMatch(rule -> inputs.contains(rule.patterns().get(position)));
  }
}
