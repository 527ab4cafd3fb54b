package dev.trestle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.trestle.lang.Options;
import dev.trestle.lang.Program;
import dev.trestle.lang.Query;
import dev.trestle.lang.Surroundings;
import java.io.Reader;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** A goal that serves a page, in this process. */
final class Served implements AutoCloseable {
  final URI address;
  private final Query query;
  private final CompletableFuture<Query.Step> end;

  Served(Program program) throws Exception {
    this(program, "main", Path.of(""));
  }

  Served(Program program, String goal, Path folder) throws Exception {
    StringWriter output = new StringWriter();
    query =
        program.query(goal, Options.DEFAULT, new Surroundings(Reader.nullReader(), output, folder));
    end = CompletableFuture.supplyAsync(query::next, task -> new Thread(task).start());
    Browser.await(
        "the address", () -> output.toString().contains("\n") || end.getNow(null) != null);
    address = URI.create(output.toString().split(" ")[1]);
  }

  @Override
  public void close() {
    query.cancel();
    assertEquals(Query.Step.ANSWER, end.join());
  }
}
