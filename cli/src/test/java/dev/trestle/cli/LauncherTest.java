package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the launcher as if it were installed, beside a jar that points to the classes under test.
 */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LauncherTest {
  @TempDir static Path home;

  @BeforeAll
  static void install() throws IOException {
    Files.copy(Path.of("../trestle"), home.resolve("trestle"));
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
    attributes.put(
        Attributes.Name.CLASS_PATH,
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(home.resolve("trestle.jar")), manifest).close();
  }

  private static Process start(String javaOptions, String... arguments) throws IOException {
    ProcessBuilder builder = new ProcessBuilder("sh", home.resolve("trestle").toString());
    builder.command().addAll(List.of(arguments));
    builder.environment().put("TRESTLE_JAVA_OPTS", javaOptions);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return builder.start();
  }

  private static Call finish(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    return new Call(process.waitFor(), out, err);
  }

  @Test
  void onlyAProofEndsWithStatusOne() throws IOException, InterruptedException {
    assertEquals(new Call(1, "no\n", ""), finish(start("", "-g", "1 > 2")));
    for (String options : List.of("-Xmx8gb", "-Xmx1k", "-Xmx8gb")) {
      Call call = finish(start(options, "-g", "true"));
      assertEquals(2, call.status());
      assertEquals("", call.out());
      assertTrue(call.err().contains("Java could not start") && call.err().contains(options));
    }
  }

  /** The option clashes only with the tuning of solve, and only under the parallel collector. */
  @Test
  void theTrialStartHasEveryOption() throws IOException, InterruptedException {
    String option = "-XX:InitialTenuringThreshold=7";
    assertEquals(new Call(0, "yes\n", ""), finish(start(option, "-g", "true")));
    assertEquals(0, finish(start(option, "solve", "-p", "1", "-h")).status());
    Call call = finish(start(option, "solve", "-p", "2", "-h"));
    assertEquals(2, call.status());
    assertTrue(call.err().contains("MaxTenuringThreshold"), call.err());
  }

  @Test
  void aLargeMachineKeepsCompressedPointers() throws IOException, InterruptedException {
    String out = finish(start("-XX:MaxRAM=256g -XX:+PrintFlagsFinal", "solve", "-h")).out();
    assertTrue(out.matches("(?s).* UseCompressedOops += true.*"), out);
  }

  @Test
  void theHeapIsAShareOfTheMachine() throws IOException, InterruptedException {
    String out = finish(start("-XX:MaxRAM=16g -XX:+PrintCommandLineFlags", "solve", "-h")).out();
    assertTrue(out.contains("-XX:MaxHeapSize=" + (12L << 30)), out);
  }

  /** SIGTERM takes the same way as Ctrl-C, and is not ignored in a background job. */
  @Test
  void aSignalEndsAnOptimisationWithItsBestSolution() throws IOException, InterruptedException {
    // Twenty different values cannot stay below 20, but search alone takes ages to see it.
    Path program =
        Files.writeString(
            home.resolve("pigeons.toy"),
            """
            height M :- L == freshList 20, domain L 1 20, all_different L,
              andL (map (#<= M) L), domain [M] 1 20, labeling [toMinimize M] (L ++ [M])
            """);
    Process process = start("", program.toString(), "-g", "(M == 0) // height M");
    assertEquals("{ M -> 0 }", process.inputReader().readLine());
    Duration before = cpuTime(process);
    while (cpuTime(process).minus(before).toSeconds() < 2) {
      Thread.sleep(50);
    }
    process.toHandle().destroy();
    String best = process.inputReader().readLine();
    assertTrue(best.startsWith("conditional: { M -> 20 }"), best);
    assertEquals(
        "The goal was interrupted: there may be more answers.", process.errorReader().readLine());
    assertEquals(0, process.waitFor());
  }

  /** Unlike the clock, this says how far a process has come on a busy machine too. */
  private static Duration cpuTime(Process process) {
    return process.info().totalCpuDuration().orElseThrow();
  }

  @Test
  void theTimeLimitHoldsWhileAGoalWaitsForInput() throws IOException, InterruptedException {
    assertEquals(
        new Call(3, "", "The time limit was reached before any answer.\n"),
        finish(start("", "--time-limit", "0.1", "-g", "getLine")));
  }

  @Test
  void theTimeLimitHoldsWhileAFileIsStillArriving() throws IOException, InterruptedException {
    Process process = start("", "solve", "--time-limit", "0.1", "/dev/stdin");
    try (OutputStream neverEnding = process.getOutputStream()) {
      neverEnding.write("Minimize\n".getBytes(StandardCharsets.UTF_8));
      neverEnding.flush();
      assertEquals(new Call(3, "status:    unknown\n", ""), finish(process));
    }
  }
}
