package dev.trestle.lang.gui;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.trestle.kernel.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Serves one page to this machine. The secret in its address keeps out other users and other pages.
 * The check of Host defeats DNS rebinding, and that of Origin defeats a page that has learnt the
 * secret.
 */
final class Server implements AutoCloseable {
  private static final int MAX_BODY = 64 << 10;
  private static final int THREADS = 32;
  private static final Duration POLL = Duration.ofSeconds(15);
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  static {
    // The server sends the head and the body of a reply apart. With Nagle's algorithm the body
    // waits
    // some 40 ms for the head to be acknowledged. The property is read once, by the first server.
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private record Reply(int status, String type, String body) {
    Reply(int status, String body) {
      this(status, "text/plain", body);
    }
  }

  private final Screen screen;
  private final HttpServer http;
  private final ExecutorService threads;
  private final String prefix;

  Server(Screen screen) {
    this.screen = screen;
    byte[] secret = new byte[16];
    new SecureRandom().nextBytes(secret);
    prefix = "/" + HexFormat.of().formatHex(secret) + "/";
    try {
      http =
          HttpServer.create(
              new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    } catch (IOException problem) {
      throw new Refusal("cannot serve the page: " + problem.getMessage());
    }
    threads =
        Executors.newFixedThreadPool(
            THREADS,
            task -> {
              Thread thread = new Thread(task, "trestle-page");
              thread.setDaemon(true);
              return thread;
            });
    http.setExecutor(threads);
    http.createContext("/", this::handle);
    http.start();
  }

  String address() {
    return "http://127.0.0.1:" + http.getAddress().getPort() + prefix;
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = reply(exchange);
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.type + "; charset=utf-8");
      headers.set("Content-Security-Policy", POLICY);
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Referrer-Policy", "same-origin");
      headers.set("Cache-Control", "no-store");
      byte[] body = reply.body.getBytes(StandardCharsets.UTF_8);
      boolean isHead = exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(reply.status, isHead ? -1 : body.length);
      if (!isHead) {
        exchange.getResponseBody().write(body);
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private Reply reply(HttpExchange exchange) throws IOException, InterruptedException {
    String host = String.join(",", exchange.getRequestHeaders().getOrDefault("Host", List.of()));
    String origin = exchange.getRequestHeaders().getFirst("Origin");
    int port = http.getAddress().getPort();
    if (!host.equals("127.0.0.1:" + port) && !host.equals("localhost:" + port)) {
      return new Reply(403, "This page is served only as 127.0.0.1 or localhost.");
    }
    if (origin == null
        ? !exchange.getRequestMethod().equals("GET")
        : !origin.equals("http://" + host)) {
      return new Reply(403, "Only the page itself may ask for this.");
    }
    String path = String.valueOf(exchange.getRequestURI().getRawPath());
    if (path.length() < prefix.length()
        || !MessageDigest.isEqual(
            path.substring(0, prefix.length()).getBytes(StandardCharsets.UTF_8),
            prefix.getBytes(StandardCharsets.UTF_8))) {
      return new Reply(403, "Use the whole address that Trestle has printed.");
    }
    byte[] body = exchange.getRequestBody().readNBytes(MAX_BODY + 1);
    if (body.length > MAX_BODY) {
      return new Reply(413, "A request may have " + MAX_BODY + " bytes.");
    }
    try {
      return route(
          exchange.getRequestMethod() + " " + path.substring(prefix.length()),
          exchange.getRequestURI().getRawQuery(),
          new String(body, StandardCharsets.UTF_8));
    } catch (IllegalArgumentException malformed) {
      return new Reply(400, "This request is malformed.");
    }
  }

  private Reply route(String request, @Nullable String query, String body)
      throws IOException, InterruptedException {
    return switch (request) {
      case "GET " -> resource("page.html", "text/html");
      case "GET page.css" -> resource("page.css", "text/css");
      case "GET page.js" -> resource("page.js", "text/javascript");
      case "GET view" ->
          new Reply(
              200,
              "application/json",
              screen.json(query == null ? 0 : Long.parseLong(field(query, "after")), POLL));
      case "POST change" -> change(body);
      case "POST stop" -> {
        screen.stop();
        yield new Reply(200, "Stopped.");
      }
      default -> new Reply(404, "There is no such page.");
    };
  }

  private Reply change(String form) {
    List<Integer> path =
        Pattern.compile("\\.")
            .splitAsStream(field(form, "path"))
            .filter(part -> !part.isEmpty())
            .map(Integer::valueOf)
            .toList();
    long number =
        path.stream().anyMatch(position -> position < 0)
            ? -1
            : screen.offer(path, field(form, "label"), field(form, "value"));
    return number < 0
        ? new Reply(409, "That change came too late, or too many are waiting.")
        : new Reply(200, Long.toString(number));
  }

  private static String field(String form, String name) {
    return Pattern.compile("&")
        .splitAsStream(form)
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> URLDecoder.decode(pair.substring(name.length() + 1), StandardCharsets.UTF_8))
        .findFirst()
        .orElseThrow(IllegalArgumentException::new);
  }

  private static Reply resource(String name, String type) throws IOException {
    try (InputStream in = requireNonNull(Server.class.getResourceAsStream(name))) {
      return new Reply(200, type, new String(in.readAllBytes(), StandardCharsets.UTF_8));
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    http.stop(0);
  }
}
