package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.trestle.lang.Program;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the server of a page lets in. */
class PageServerTest {
  private static final Program COUNTER =
      Program.parse(
          "counter.toy",
          """
      include "gui.toy"
      main = gui "Counter" 0 (\\N -> row [button "More" (+ 1), label ("at " ++ show N), intSlider "Set" 0 9 N const])
      """);

  private static String send(Served page, String request, String headers, String body)
      throws IOException {
    try (Socket socket = new Socket(page.address.getHost(), page.address.getPort())) {
      socket
          .getOutputStream()
          .write(
              (request
                      + " HTTP/1.1\r\n"
                      + headers
                      + "Connection: close\r\nContent-Length: "
                      + body.length()
                      + "\r\n\r\n"
                      + body)
                  .getBytes(StandardCharsets.UTF_8));
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static String status(Served page, String request, String headers, String body)
      throws IOException {
    return send(page, request, headers, body).split(" ")[1];
  }

  @Test
  void onlyThePageItselfCanReadOrChangeTheState() throws Exception {
    try (Served page = new Served(COUNTER);
        Served other = new Served(COUNTER)) {
      String root = page.address.getPath();
      String host = "Host: " + page.address.getAuthority() + "\r\n";
      String own = host + "Origin: http://" + page.address.getAuthority() + "\r\n";
      String post = "POST " + root + "change";
      String click = "path=.0&label=More&value=";
      assertEquals("127.0.0.1", page.address.getHost());
      assertTrue(Boolean.getBoolean("sun.net.httpserver.nodelay"));
      Browser.await(
          "the view", () -> send(page, "GET " + root + "view", host, "").contains("at 0"));
      assertTrue(send(page, "GET " + root, host, "").contains("default-src 'none'"));
      for (String path : List.of("/", "/view", other.address.getPath(), root.substring(0, 20))) {
        assertEquals("403", status(page, "GET " + path, host, ""), path);
      }
      assertEquals(
          "403",
          status(page, "GET " + root, "Host: other.test:" + page.address.getPort() + "\r\n", ""));
      assertEquals("403", status(page, "GET " + root, "", ""));
      for (String origin :
          List.of(
              "", "Origin: null\r\n", "Origin: http://" + other.address.getAuthority() + "\r\n")) {
        assertEquals("403", status(page, post, host + origin, click), origin);
      }
      assertEquals("404", status(page, "GET " + root + "../gui.toy", host, ""));
      assertEquals("404", status(page, "GET " + root + "change?" + click, host, ""));
      assertEquals("413", status(page, post, own, click + "x".repeat(65_537 - click.length())));
      for (String form : List.of("", "path=x&label=&value=", click + "%")) {
        assertEquals("400", status(page, post, own, form), form);
      }
      for (String path : List.of(".1", ".7", ".-1", ".2", "")) {
        assertEquals("409", status(page, post, own, "path=" + path + "&label=More&value="), path);
      }
      assertEquals("200", status(page, post, own, click));
      assertEquals("200", status(page, post, own, click));
      Browser.await(
          "both clicks, and no other",
          () -> send(page, "GET " + root + "view", host, "").contains("at 2"));
      assertEquals("200", status(page, post, own, "path=.2&label=Set&value=1000"));
      Browser.await(
          "the end of the slider",
          () -> send(page, "GET " + root + "view", host, "").contains("at 9\""));
    }
  }

  @Test
  void aStateWithAnUnknownIsRefused() {
    Call call = Call.of("include \"gui.toy\"\ngui \"t\" [X] (const (label \"\"))\n");
    assertTrue(call.status() == 2 && call.err().contains("must have no unknowns"), call.err());
  }
}
