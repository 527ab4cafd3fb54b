package dev.trestle.cli;

import dev.trestle.lang.DeepStack;
import dev.trestle.lang.ProgramException;

/** The entry point of the {@code trestle} command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(run(arguments, Console.standard()));
  }

  static int run(String[] arguments, Console console) {
    try {
      return DeepStack.call(() -> Command.execute(arguments, console)).code;
    } catch (ProgramException fault) {
      console.error(String.valueOf(fault.getMessage()));
    } catch (OutOfMemoryError full) {
      console.error("out of memory: set TRESTLE_JAVA_OPTS=-Xmx8g, or as much as you have");
    } catch (RuntimeException | StackOverflowError bug) {
      console.error("internal error, please report it: " + bug);
    } finally {
      console.out().flush();
    }
    return Exit.ERROR.code;
  }
}
