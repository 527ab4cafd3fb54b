package dev.trestle.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command, in a process of its own. */
class SubmitTest {
  @TempDir Path folder;

  /** The exit status, the output and the errors. */
  private List<String> submit(String master, String... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "-XX:TieredStopAtLevel=1",
                "-Dspark.master=" + master,
                "-Dspark.ui.enabled=false",
                "-Dspark.trestle.warmUp=0ms",
                "-Dspark.trestle.patience=3s",
                "-cp",
                System.getProperty("java.class.path"),
                Submit.class.getName()));
    command.addAll(List.of(arguments));
    Path errors = folder.resolve("errors");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectError(errors.toFile())
            .start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int status = process.waitFor();
    return List.of(String.valueOf(status), out.strip(), Files.readString(errors));
  }

  @Test
  void aProgramWithAnIncludeIsCounted() throws IOException, InterruptedException {
    Files.writeString(folder.resolve("digits.toy"), "digits Xs :- domain Xs 0 9, all_different Xs");
    Files.writeString(
        folder.resolve("main.toy"), "include \"digits.toy\"\ncode Xs :- digits Xs, labeling [] Xs");
    assertEquals(
        List.of("0", "5040"),
        submit("local[2]", "main.toy", "-g", "code [A,B,C,D]", "--count").subList(0, 2));
  }

  @Test
  void aFileIsSolved() throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("model.fzn"),
        """
        var 1..50: x :: output_var;
        var 1..50: y :: output_var;
        var 1..1000: z :: output_var;
        constraint int_times(x, y, z);
        constraint int_lin_eq([1, -1], [x, y], 7);
        solve maximize z;
        """);
    assertEquals(
        List.of("0", "x = 35;\ny = 28;\nz = 980;\n----------\n=========="),
        submit("local[2]", "solve", "model.fzn").subList(0, 2));
  }

  @Test
  void aGoalThatDoesOutputIsRefused() throws IOException, InterruptedException {
    List<String> result = submit("local[2]", "-g", "putStrLn \"once\"");
    assertEquals(List.of("2", ""), result.subList(0, 2));
    assertTrue(
        result.get(2).contains("this goal does input or output, so it cannot be split"),
        result.get(2));
  }

  @Test
  void aMasterThatDoesNotAnswerIsNamed() throws IOException, InterruptedException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String master = "spark://127.0.0.1:" + silent.getLocalPort();
      List<String> result = submit(master, "-g", "true");
      assertEquals(List.of("2", ""), result.subList(0, 2));
      assertTrue(
          result.get(2).contains("cannot use the Spark master '" + master + "': it did not answer"),
          result.get(2));
    }
  }
}
