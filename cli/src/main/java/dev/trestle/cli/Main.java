package dev.trestle.cli;

import dev.trestle.lang.DeepStack;
import dev.trestle.lang.ProgramException;
import dev.trestle.mediator.parallel.ExecutorFailure;

/** The entry point of the {@code trestle} command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments, ExecutorFactory.THREADS));
  }

  /** Runs a command on the standard streams, and returns its exit status. */
  public static int run(String[] arguments, ExecutorFactory executors) {
    return run(arguments, Console.standard(), executors);
  }

  static int run(String[] arguments, Console console) {
    return run(arguments, console, ExecutorFactory.THREADS);
  }

  private static int run(String[] arguments, Console console, ExecutorFactory executors) {
    try {
      return DeepStack.call(() -> Command.execute(arguments, console, executors)).code;
    } catch (ProgramException fault) {
      console.error(String.valueOf(fault.getMessage()));
    } catch (ExecutorFailure failure) {
      console.error("trestle: " + failure.getMessage());
    } catch (OutOfMemoryError full) {
      console.error(
          "out of memory: "
              + (Runtime.getRuntime().maxMemory() >> 20)
              + " MB were not enough; to allow more, set -Xmx in TRESTLE_JAVA_OPTS");
    } catch (RuntimeException | Error bug) {
      // Left to the JVM, it would end with status 1, which is a claim about the problem.
      console.error("internal error, please report it: " + bug);
    } finally {
      console.out().flush();
    }
    return Exit.ERROR.code;
  }
}
