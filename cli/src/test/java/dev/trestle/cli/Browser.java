package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Headless Chromium, driven by its DevTools protocol. Without Chromium, the test is skipped. */
final class Browser implements WebSocket.Listener {
  private static final long PATIENCE_SECONDS = 120;

  private final Process process;
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private WebSocket socket;
  private int calls;

  private Browser(Process process) {
    this.process = process;
  }

  static Browser start(Path profile) throws Exception {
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
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile,
                "about:blank"));
    // Chromium cannot start its sandbox as root.
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    Browser browser;
    try {
      browser =
          new Browser(
              new ProcessBuilder(command)
                  .redirectErrorStream(true)
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .start());
    } catch (IOException notInstalled) {
      return Assumptions.abort("Chromium is not installed");
    }
    try {
      browser.connect(profile.resolve("DevToolsActivePort"));
    } catch (Exception | AssertionError problem) {
      browser.quit();
      throw problem;
    }
    return browser;
  }

  private void connect(Path portFile) throws Exception {
    await(
        "the port of Chromium",
        () -> Files.exists(portFile) && Files.readAllLines(portFile).size() == 2);
    HttpClient client =
        HttpClient.newBuilder()
            .proxy(HttpClient.Builder.NO_PROXY)
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    URI create =
        URI.create("http://127.0.0.1:" + Files.readAllLines(portFile).get(0) + "/json/new");
    String page =
        client
            .send(
                HttpRequest.newBuilder(create).PUT(HttpRequest.BodyPublishers.noBody()).build(),
                HttpResponse.BodyHandlers.ofString())
            .body();
    socket =
        client
            .newWebSocketBuilder()
            .buildAsync(URI.create(field(page, "webSocketDebuggerUrl")), this)
            .join();
    call("Emulation.setFocusEmulationEnabled", "{\"enabled\":true}");
  }

  static void await(String what, java.util.concurrent.Callable<Boolean> condition)
      throws Exception {
    for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
        !condition.call();
        Thread.sleep(25)) {
      assertTrue(System.nanoTime() < end, "waited in vain for " + what);
    }
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      messages.add(partial.toString());
      partial.setLength(0);
    }
    from.request(1);
    return null;
  }

  private String call(String method, String parameters) throws InterruptedException {
    String id = "{\"id\":" + ++calls + ",";
    socket
        .sendText(id + "\"method\":\"" + method + "\",\"params\":" + parameters + "}", true)
        .join();
    while (true) {
      String message = messages.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      assertNotNull(message, method);
      if (message.startsWith(id)) {
        return message;
      }
    }
  }

  /** A string without escapes in a JSON object. */
  private static String field(String json, String name) {
    Matcher value = Pattern.compile("\"" + name + "\": ?\"([^\"]*)\"").matcher(json);
    assertTrue(value.find(), json);
    return value.group(1);
  }

  /** The value of a script, or its error, as text. */
  String evaluate(String script) throws InterruptedException {
    String wrapped =
        "try { encodeURIComponent(" + script + ") } catch (error) { encodeURIComponent(error) }";
    String reply = call("Runtime.evaluate", "{\"expression\":" + Json.quote(wrapped) + "}");
    return reply.contains("\"error\"")
        ? ""
        : URLDecoder.decode(field(reply, "value"), StandardCharsets.UTF_8);
  }

  void waitUntil(String script) throws Exception {
    await(script, () -> evaluate(script).equals("true"));
  }

  void open(String address, int width, int height) throws Exception {
    call(
        "Emulation.setDeviceMetricsOverride",
        "{\"width\":"
            + width
            + ",\"height\":"
            + height
            + ",\"deviceScaleFactor\":1,\"mobile\":false}");
    call("Page.navigate", "{\"url\":" + Json.quote(address) + "}");
    waitUntil("location.protocol !== 'about:' && document.readyState === 'complete'");
  }

  /** Presses keys that are named as in the DOM. */
  void press(String... keys) throws InterruptedException {
    Map<String, Integer> codes =
        Map.of(
            "Backspace",
            8,
            "Tab",
            9,
            "Enter",
            13,
            " ",
            32,
            "End",
            35,
            "Home",
            36,
            "ArrowLeft",
            37,
            "ArrowRight",
            39,
            "ArrowDown",
            40);
    for (String key : keys) {
      String text = key.equals("Enter") ? "\r" : key.equals(" ") ? key : "";
      for (String type : List.of("keyDown", "keyUp")) {
        call(
            "Input.dispatchKeyEvent",
            "{\"type\":\""
                + type
                + "\",\"key\":\""
                + key
                + "\",\"windowsVirtualKeyCode\":"
                + codes.get(key)
                + ",\"text\":"
                + Json.quote(text)
                + "}");
      }
    }
  }

  /** Types over what the focused field holds. */
  void type(String text) throws InterruptedException {
    evaluate("document.activeElement.select()");
    call("Input.insertText", "{\"text\":" + Json.quote(text) + "}");
  }

  /** Leaves a light and a dark screenshot in target/screenshots, and checks that they are so. */
  void photograph(String name) throws Exception {
    for (String scheme : List.of("dark", "light")) {
      call(
          "Emulation.setEmulatedMedia",
          "{\"features\":[{\"name\":\"prefers-color-scheme\",\"value\":\"" + scheme + "\"}]}");
      Path file =
          Files.createDirectories(Path.of("target/screenshots"))
              .resolve(name + "-" + scheme + ".png");
      Files.write(
          file, Base64.getDecoder().decode(field(call("Page.captureScreenshot", "{}"), "data")));
      int blue = javax.imageio.ImageIO.read(file.toFile()).getRGB(2, 2) & 0xFF;
      assertTrue(
          scheme.equals("dark") ? blue < 50 : blue > 240, file + " has the brightness " + blue);
    }
  }

  /** Waits for all its processes, so that the profile can be deleted. */
  void quit() throws InterruptedException {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    if (socket != null) {
      socket.sendText("{\"id\":0,\"method\":\"Browser.close\"}", true);
      process.waitFor(10, TimeUnit.SECONDS);
    }
    all.forEach(ProcessHandle::destroyForcibly);
    all.forEach(
        handle -> handle.onExit().completeOnTimeout(handle, 200, TimeUnit.MILLISECONDS).join());
  }
}
