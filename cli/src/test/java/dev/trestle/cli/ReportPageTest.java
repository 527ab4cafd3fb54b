package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes reports with the command, and opens them in Chromium if that is installed. */
class ReportPageTest {
  private static final String GOAL =
      "X #== RX, RX > 4.3, X #< 7, indomain X, T == \"</code><script>document.title='run'</script><img src=x>\"";

  @TempDir Path folder;

  private Path report() {
    Path page = folder.resolve("page.html");
    assertEquals(0, Call.of("", "-g", GOAL, "--report", page.toString(), "--compare").status());
    return page;
  }

  private String browse(Path page, String... options) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                "chromium",
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + Files.createTempDirectory(folder, "profile")));
    // Chromium cannot start its sandbox as root.
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    command.addAll(List.of(options));
    command.add(page.toUri().toString());
    Process process;
    try {
      process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException notInstalled) {
      return org.junit.jupiter.api.Assumptions.abort("Chromium is not installed");
    }
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor());
    return output;
  }

  @Test
  void theBrowserSeesBothRunsAndTheUsersTextAsText() throws IOException, InterruptedException {
    String document = browse(report(), "--dump-dom");
    for (String part :
        List.of(
            "Projection on: complete",
            "Projection off: complete",
            "<details open",
            "&lt;goal&gt;:1",
            "X &gt;= 5",
            "&lt;script&gt;")) {
      assertTrue(document.contains(part), part);
    }
    assertFalse(
        Pattern.compile("<(script|img|link|iframe)|url\\(|https?:").matcher(document).find());
  }

  @Test
  void thePageFollowsTheColourScheme() throws IOException, InterruptedException {
    Path page = report();
    List<Integer> brightness = new ArrayList<>();
    for (int scheme = 0; scheme < 2; scheme++) {
      Path picture = folder.resolve(scheme + ".png");
      browse(page, "--screenshot=" + picture, "--blink-settings=preferredColorScheme=" + scheme);
      brightness.add(ImageIO.read(picture.toFile()).getRGB(2, 2) & 0xFF);
    }
    assertTrue(brightness.get(0) < 50 && brightness.get(1) > 240, brightness.toString());
  }

  @Test
  void theReplAndSolveWriteReportsToo() throws IOException {
    Path page = folder.resolve("page.html");
    assertEquals(
        new Call(0, "{ X -> 1 }\nWrote " + page + ".\n", ""),
        Call.of("X #= 1\n/report --compare " + page + "\n"));
    assertTrue(Files.readString(page).contains("Projection off: complete"));
    assertEquals(
        0,
        Call.of("", "solve", "../examples/files/fleet.lp", "--compare", "--report", page.toString())
            .status());
    assertEquals(
        2, Pattern.compile("best 624.8").matcher(Files.readString(page)).results().count());
  }

  @Test
  void aReportThatCannotBeWrittenIsRefusedBeforeTheSearch() {
    for (Call call :
        List.of(
            Call.of("", "-g", "1", "--report", folder.resolve("none/page.html").toString()),
            Call.of("", "-g", "1", "--compare"),
            Call.of("/report\n"))) {
      assertEquals(2, call.status());
      assertEquals("", call.out());
    }
  }
}
